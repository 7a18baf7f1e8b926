import { dirname } from 'node:path';
import { diagnosticError, formatDiagnostic, type SourceRange } from '../hcl/diagnostics.js';
import { TfoError } from '../host/errors.js';
import { isDirectory } from '../host/files.js';
import { didYouMean } from '../host/suggest.js';
import { sortOrCycle } from './dag.js';
import { dependenciesOf } from './traverse.js';
import { byName, type Edge, type GraphNode, type UnitGraph } from './unit-graph.js';

interface CycleStep {
  readonly name: string;
  readonly range: SourceRange;
}

/** Keys come dependencies first. */
export type Ordering = ReadonlyMap<GraphNode, readonly GraphNode[]>;

/** The order among the nodes, through every unit that lies between two of them. A cycle is an error, unless `tolerant` lets it be cut. */
export async function orderNodes(graph: UnitGraph, nodes: readonly GraphNode[], tolerant = false): Promise<Ordering> {
  const selected = new Set(nodes);
  const reached = await dependenciesOf(graph, nodes);
  const precedence = new Map([...nodes, ...reached.keys()].map((node) => [node, graph.factsOf(node).dependencies]));
  let result = sortOrCycle(precedence);
  while ('cycle' in result) {
    if (!tolerant) throw cycleError(stepsOf(graph, result.cycle));
    for (const node of result.cycle) precedence.set(node, []);
    result = sortOrCycle(precedence);
  }
  const ordering = new Map<GraphNode, readonly GraphNode[]>();
  for (const node of result.sorted) {
    const earlier = precedence.get(node)!.filter((other) => ordering.has(other));
    if (selected.has(node) || earlier.length > 0) ordering.set(node, earlier);
  }
  return ordering;
}

/** For each node, the length of the longest chain of `counted` nodes that come before it, or after it if `reversed`. */
export function levelsOf<Node>(ordering: ReadonlyMap<Node, readonly Node[]>, counted: ReadonlySet<Node>, reversed = false): Map<Node, number> {
  const levels = new Map([...ordering.keys()].map((node) => [node, 0]));
  const raise = (node: Node, after: Node): void => void levels.set(node, Math.max(levels.get(node)!, levels.get(after)! + Number(counted.has(after))));
  for (const [node, earlier] of reversed ? [...ordering].reverse() : ordering) {
    for (const other of earlier) {
      if (reversed) raise(other, node);
      else raise(node, other);
    }
  }
  return levels;
}

/** Raises the first fault that keeps a node's dependencies from being known or found. */
export function assertSound(graph: UnitGraph, nodes: readonly GraphNode[]): void {
  for (const node of nodes.toSorted(byName)) {
    const { error, edges } = graph.factsOf(node);
    if (error) throw error;
    const missing = edges.find(({ target }) => target.kind === 'missing');
    if (missing) throw missingError(graph, node, missing);
  }
}

function missingError(graph: UnitGraph, node: GraphNode, { target }: Edge): TfoError {
  const dir = dirname(target.configPath);
  const name = graph.nameOf(dir);
  const cause = isDirectory(dir) ? `that folder has no ${graph.scope.configNames[0]}` : 'that folder does not exist';
  const hint = didYouMean(name, graph.found.map((other) => other.name).filter((other) => other !== node.name));
  return diagnosticError('Missing dependency', `${node.name} depends on ${name}, but ${cause}.${hint}`, target.range);
}

/** Each step depends on the next, and the last on the first, by the expression at its `range`. */
export function cycleError(found: readonly CycleStep[]): TfoError {
  const start = found.indexOf(found.toSorted(byName)[0]!);
  const cycle = [...found.slice(start), ...found.slice(0, start)];
  const names = [...cycle, cycle[0]!].map(({ name }) => name);
  const edges = cycle.map(({ name, range }, index) => formatDiagnostic({ summary: `${name} depends on ${names[index + 1]}`, detail: '', range }));
  return new TfoError([`Dependency cycle: ${names.join(' -> ')}`, ...edges].join('\n'));
}

function stepsOf(graph: UnitGraph, cycle: readonly GraphNode[]): CycleStep[] {
  return cycle.map((node, index) => {
    const edge = graph.factsOf(node).edges.find(({ nodes }) => nodes.includes(cycle[(index + 1) % cycle.length]!))!;
    return { name: node.name, range: edge.target.range };
  });
}
