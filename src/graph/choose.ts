import { TfoError } from '../host/errors.js';
import { didYouMean } from '../host/suggest.js';
import type { ChangeFinder } from './affected/change-finder.js';
import { evaluateQuery, everything, plainTest, type FilterContext } from './filter/evaluate.js';
import { gatherQueries } from './filter/gather.js';
import type { Query } from './filter/syntax.js';
import type { SelectionOptions } from './selection.js';
import { dependenciesOf, dependentsOf, type Chosen } from './traverse.js';
import type { GraphNode, UnitGraph } from './unit-graph.js';

export interface Choice {
  readonly chosen: Chosen;
  /** What an exclusion took out again. */
  readonly excluded: ReadonlySet<GraphNode>;
  /** There if a git range or `reading=` was asked for. */
  readonly changes: ChangeFinder | undefined;
}

/** Applies the flags and filters, reading configs only where they ask for it. The caller disposes of `changes`. */
export async function choose(graph: UnitGraph, options: SelectionOptions): Promise<Choice> {
  const { including, excluding } = gatherQueries(graph.scope.workingDir, options);
  const inExcludedDir = await anyFolderTest(graph, options.excludeDirs);
  const ignoring = [inExcludedDir, ...excluding.map((query) => plainExclusion(query, graph))];
  let changes: ChangeFinder | undefined;
  const context: FilterContext = {
    graph,
    boundary: options.boundary,
    isIgnored: (node) => ignoring.some((test) => test(node)),
    changes: async () => (changes ??= new (await import('./affected/change-finder.js')).ChangeFinder(graph, await graph.scope.loader())),
  };
  const excluded = new Set<GraphNode>();
  const exclude = async (nodes: Chosen): Promise<Chosen> => {
    let kept = new Map([...nodes].filter(([node]) => !inExcludedDir(node)));
    for (const query of excluding) kept = await evaluateQuery(query, kept, context);
    for (const node of nodes.keys()) if (!kept.has(node)) excluded.add(node);
    return kept;
  };
  try {
    const pool = options.graph ? await unitAndDependents(context) : everything(graph.found);
    const results = including.length === 0 ? [pool] : [];
    for (const query of including) results.push(await evaluateQuery(query, pool, context));
    const matched = await inIncludedDirs(graph, join(results), [...pool.keys()], options.includeDirs ?? []);
    const chosen = await exclude(matched);
    const added = await widen(chosen, options, context);
    return { chosen: added.length === 0 ? chosen : join([chosen, await exclude(join(added))]), excluded, changes };
  } catch (error) {
    changes?.dispose();
    throw error;
  }
}

/** The first reason given for a node stays. */
function join(results: readonly Chosen[]): Chosen {
  return results.length === 1 ? results[0]! : new Map(results.toReversed().flatMap((nodes) => [...nodes]));
}

async function widen(chosen: Chosen, options: SelectionOptions, { graph, boundary, isIgnored }: FilterContext): Promise<Chosen[]> {
  const added: Chosen[] = [];
  if (options.withDependents) added.push(await dependentsOf(graph, chosen.keys(), { boundary }, isIgnored));
  if (options.withDependencies || options.external) {
    const dependencies = await dependenciesOf(graph, chosen.keys(), { boundary });
    added.push(new Map([...dependencies].filter(([node]) => options.withDependencies || node.external)));
  }
  return added;
}

async function unitAndDependents({ graph, boundary, isIgnored }: FilterContext): Promise<Chosen> {
  const unit = graph.found.find((node) => node.name === '.' && node.type === 'unit');
  if (!unit) throw new TfoError(`--graph starts from a unit, but ${graph.scope.workingDir} has no ${graph.scope.configNames[0]}.`);
  return join([everything([unit]), await dependentsOf(graph, [unit], { boundary }, isIgnored)]);
}

async function inIncludedDirs(graph: UnitGraph, nodes: Chosen, pool: readonly GraphNode[], globs: readonly string[]): Promise<Chosen> {
  if (globs.length === 0) return nodes;
  for (const glob of globs) {
    const covers = await anyFolderTest(graph, [glob]);
    if (pool.some(covers) || [...nodes.keys()].some(covers)) continue;
    const folders = pool.flatMap(({ name }) => name.split('/').map((_, index, parts) => parts.slice(0, index + 1).join('/')));
    throw new TfoError(`--include-dir "${glob}" matches no unit in ${graph.scope.workingDir}.${didYouMean(glob, new Set(folders))}`);
  }
  const covers = await anyFolderTest(graph, globs);
  return new Map([...nodes].filter(([node]) => covers(node)).map(([node, why]) => [node, why || 'matches --include-dir']));
}

async function anyFolderTest(graph: UnitGraph, globs: readonly string[] = []): Promise<(node: GraphNode) => boolean> {
  if (globs.length === 0) return () => false;
  const { inOrBelow } = await import('./folder-globs.js');
  const tests = globs.map((glob) => inOrBelow(glob, graph.scope.workingDir));
  return (node) => tests.some((test) => test(node));
}

/** What a query of negations is sure to remove, as far as names and paths tell. */
function plainExclusion(query: Query, graph: UnitGraph): (node: GraphNode) => boolean {
  const tests = query.map((term) => (term.kind === 'not' ? plainTest(term.term, graph.scope.workingDir) : undefined));
  return (node) => tests.some((test) => test?.(node));
}
