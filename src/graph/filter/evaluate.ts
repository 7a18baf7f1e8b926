import { basename, isAbsolute, posix } from 'node:path';
import { relativePosix, toPosix } from '../../host/paths.js';
import type { ChangeFinder } from '../affected/change-finder.js';
import { inParallel } from '../in-parallel.js';
import { dependenciesOf, dependentsOf, repositoryRoot, type Chosen } from '../traverse.js';
import type { GraphNode, UnitGraph } from '../unit-graph.js';
import { compileGlob } from './glob.js';
import type { GraphTerm, Query, Term } from './syntax.js';

export interface FilterContext {
  readonly graph: UnitGraph;
  /** Encloses graph terms that name no boundary of their own. */
  readonly boundary: string | undefined;
  /** Whether the user has excluded the node by name or path. */
  isIgnored(node: GraphNode): boolean;
  changes(): Promise<ChangeFinder>;
}

type Named = Pick<GraphNode, 'type' | 'external' | 'dir' | 'name'>;

interface Step extends FilterContext {
  /** Under a negation a doubt must not match, so that the unit stays selected. */
  readonly negated: boolean;
  /** A folder from which relative paths are also tried. */
  readonly otherBase: string | undefined;
}

/** Refines `nodes` term by term. Graph and git terms may add nodes. */
export async function evaluateQuery(query: Query, nodes: Chosen, context: FilterContext): Promise<Chosen> {
  // Next to a git range, Terragrunt's paths start at the repository's root.
  const hasRange = (term: Term): boolean => term.kind === 'git' || (term.kind === 'graph' && hasRange(term.target));
  const step = { ...context, negated: false, otherBase: query.some(hasRange) ? repositoryRoot(context.graph.scope.workingDir) : undefined };
  let current = nodes;
  for (const term of query) current = await evaluateTerm(term, current, step, term === query[0]);
  return current;
}

/** A test for terms that need no config to be read. */
export function plainTest(term: Term, workingDir: string, otherBase?: string): ((node: Named) => boolean) | undefined {
  if (term.kind === 'type') return (node) => node.type === term.value;
  if (term.kind === 'external') return (node) => String(node.external) === term.value;
  if (term.kind !== 'name' && term.kind !== 'path') return undefined;
  const matches = compileGlob(term.kind === 'name' ? term.value : cleanGlob(term.value));
  if (term.kind === 'name') return (node) => matches(basename(node.dir));
  const from = (base: string, node: Named): boolean => matches(posix.join(base, node.name));
  if (isAbsolute(term.value)) return (node) => from(toPosix(workingDir), node);
  const route = otherBase === undefined ? undefined : relativePosix(otherBase, workingDir);
  return (node) => matches(node.name) || (route !== undefined && from(route, node));
}

export function cleanGlob(glob: string): string {
  return posix.normalize(toPosix(glob)).replace(/(?<=.)\/$/, '');
}

async function evaluateTerm(term: Term, nodes: Chosen, step: Step, isFirst: boolean): Promise<Chosen> {
  switch (term.kind) {
    case 'not': {
      // `!...db` removes db's dependents whether or not db itself is selected.
      const pool = term.term.kind === 'graph' ? new Map([...everything(step.graph.found), ...nodes]) : nodes;
      const matched = await evaluateTerm(term.term, pool, { ...step, negated: !step.negated }, false);
      return new Map([...nodes].filter(([node]) => !matched.has(node)));
    }
    case 'graph':
      return traverse(term, await evaluateTerm(term.target, nodes, step, isFirst), step);
    case 'git': {
      const changes = await step.changes();
      const affected = await changes.affected(term, [...nodes.keys()].filter((node) => !step.isIgnored(node)), step.negated);
      return isFirst ? new Map([...affected, ...(await changes.removed(term))]) : affected;
    }
    case 'reading':
      return (await step.changes()).reading(cleanGlob(term.value), [...nodes.keys()].filter((node) => !step.isIgnored(node)), step.negated);
    case 'source':
      return withSource(compileGlob(term.value), nodes, step.graph);
    default: {
      const test = plainTest(term, step.graph.scope.workingDir, step.otherBase)!;
      return new Map([...nodes].filter(([node]) => test(node)).map(([node, why]) => [node, why || `matches ${term.value}`]));
    }
  }
}

export function everything(nodes: readonly GraphNode[]): Chosen {
  return new Map(nodes.map((node) => [node, '']));
}

async function traverse(term: GraphTerm, targets: Chosen, step: Step): Promise<Chosen> {
  const { graph, boundary } = step;
  const reached: Chosen[] = [];
  if (term.dependencies) reached.push(await dependenciesOf(graph, targets.keys(), { ...term.dependencies, boundary: term.dependencies.boundary ?? boundary }));
  if (term.dependents) {
    reached.push(await dependentsOf(graph, targets.keys(), { ...term.dependents, boundary: term.dependents.boundary ?? boundary }, step.isIgnored));
  }
  return new Map([...reached, ...(term.withoutTarget ? [] : [targets])].flatMap((nodes) => [...nodes]));
}

async function withSource(matches: (text: string) => boolean, nodes: Chosen, graph: UnitGraph): Promise<Chosen> {
  const loader = await graph.scope.loader();
  const result: Chosen = new Map();
  await inParallel([...nodes.keys()].filter((node) => node.type === 'unit'), async (node) => {
    const { source } = await loader.reads(node.configPath);
    if (source !== undefined && matches(source)) result.set(node, nodes.get(node) || `its source is ${source}`);
  });
  return result;
}
