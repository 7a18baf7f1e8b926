import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { TfoError } from '../host/errors.js';
import { isDirectory } from '../host/files.js';
import { isInside } from '../host/paths.js';
import type { Reach } from './filter/syntax.js';
import { loadWithoutParents } from './parents.js';
import { byName, type GraphNode, type UnitGraph } from './unit-graph.js';

/** Nodes, each with why it was chosen. */
export type Chosen = Map<GraphNode, string>;

/** What the nodes depend on, at any distance. A starting node is among them only if another leads to it. */
export async function dependenciesOf(graph: UnitGraph, nodes: Iterable<GraphNode>, reach: Reach = {}): Promise<Chosen> {
  const reached = await spread(nodes, reach, 'needed by', async (frontier) => {
    await graph.load(frontier);
    return (node) => graph.factsOf(node).dependencies;
  });
  const boundary = boundaryOf(graph, reach);
  return boundary === undefined ? reached : new Map([...reached].filter(([node]) => isInside(boundary, node.dir)));
}

/** What depends on the nodes, anywhere in the repository. Units that `isIgnored` may be broken without a warning. */
export async function dependentsOf(graph: UnitGraph, nodes: Iterable<GraphNode>, reach: Reach, isIgnored: (node: GraphNode) => boolean): Promise<Chosen> {
  const starts = [...nodes];
  if (starts.length === 0) return new Map();
  const { workingDir } = graph.scope;
  const candidates = await loadWithoutParents(graph, graph.below(boundaryOf(graph, reach) ?? repositoryRoot(workingDir) ?? workingDir));
  warnUnreadable(graph, candidates.filter((node) => !isIgnored(node)));
  const dependents = new Map<GraphNode, GraphNode[]>();
  for (const node of candidates) {
    for (const dependency of graph.factsOf(node).dependencies) {
      if (!dependents.get(dependency)?.push(node)) dependents.set(dependency, [node]);
    }
  }
  return spread(starts, reach, 'depends on', async () => (node) => dependents.get(node) ?? []);
}

export function warnUnreadable(graph: UnitGraph, nodes: readonly GraphNode[]): void {
  const [first, ...more] = nodes.filter((node) => graph.factsOf(node).error).sort(byName);
  if (!first) return;
  const others = more.length > 0 ? ` and ${more.length} more (--log-level debug names them)` : '';
  graph.scope.log.warn(`Cannot read the dependencies of ${first.name}${others}:\n${graph.factsOf(first).error!.message}`);
  for (const node of more) graph.scope.log.debug(`Cannot read the dependencies of ${node.name}:\n${graph.factsOf(node).error!.message}`);
}

/** The closest folder with a `.git`, spelt as `dir` is even if that passes through a link. */
export function repositoryRoot(dir: string): string | undefined {
  for (let folder = dir; ; folder = dirname(folder)) {
    if (existsSync(join(folder, '.git'))) return folder;
    if (dirname(folder) === folder) return undefined;
  }
}

type Neighbours = (node: GraphNode) => readonly GraphNode[];

async function spread(nodes: Iterable<GraphNode>, reach: Reach, relation: string, prepare: (frontier: GraphNode[]) => Promise<Neighbours>): Promise<Chosen> {
  const reached: Chosen = new Map();
  const visited = new Set(nodes);
  for (let [frontier, distance] = [[...visited], 0]; frontier.length > 0 && distance < (reach.depth ?? Infinity); distance++) {
    const neighboursOf = await prepare(frontier);
    const next: GraphNode[] = [];
    for (const node of frontier) {
      for (const neighbour of neighboursOf(node)) {
        if (!reached.has(neighbour)) reached.set(neighbour, `${relation} ${node.name}`);
        if (!visited.has(neighbour)) next.push(neighbour);
        visited.add(neighbour);
      }
    }
    frontier = next;
  }
  return reached;
}

function boundaryOf(graph: UnitGraph, { boundary }: Reach): string | undefined {
  if (boundary === undefined) return undefined;
  const dir = resolve(graph.scope.workingDir, boundary);
  if (!isDirectory(dir)) throw new TfoError(`The graph boundary ${dir} is not a folder.`);
  return dir;
}
