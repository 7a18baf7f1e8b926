import { basename, dirname, join } from 'node:path';
import { stackFileName } from '../../config/stack/names.js';
import { isFile } from '../../host/files.js';
import { isInside, relativePosix } from '../../host/paths.js';
import { loadWithoutParents } from '../parents.js';
import type { GraphNode, UnitGraph } from '../unit-graph.js';
import type { Base } from './base.js';
import { originalOf } from './checkout.js';
import type { Comparison } from './compare.js';
import type { Git } from './git.js';
import type { StackOrigins } from './stack-origins.js';

export interface RemovalSearch {
  readonly graph: UnitGraph;
  readonly git: Git;
  readonly comparison: Comparison;
  readonly origins: StackOrigins;
  base(): Promise<Base>;
}

/** The units that a change deleted, or took out of a stack, as they were at its base. */
export async function findRemoved(search: RemovalSearch): Promise<GraphNode[]> {
  const { graph, comparison: { changes } } = search;
  const deleted = await deletedConfigs(search);
  const hasStacks = graph.found.some(({ type }) => type === 'stack') || changes.all.some(({ path }) => basename(path) === stackFileName);
  if (deleted.length === 0 && (!hasStacks || changes.all.length === 0)) return [];
  const base = await search.base();
  const configs = new Set(deleted.map(base.pathOf));
  const nodes = new Set([...base.graph.found.filter((node) => configs.has(node.configPath)), ...(await undeclaredUnits(search, base))]);
  return loadWithoutParents(base.graph, [...nodes]);
}

export function removalNotice(base: Base, node: GraphNode): string {
  return `${node.name} was removed since ${base.name}, but its resources stay. To destroy them, plan and apply this selection with --filter-allow-destroy.`;
}

// What the base gained after this branch left it is missing here too, but nobody removed it. Both searches guard against that.

async function deletedConfigs({ graph, git, comparison: { base, baseName, mergeBase, changes } }: RemovalSearch): Promise<string[]> {
  const { configNames, log } = graph.scope;
  const workingDir = changes.realPath(graph.scope.workingDir);
  const isGone = (path: string): boolean => configNames.includes(basename(path)) && !configNames.some((name) => isFile(join(dirname(path), name)));
  const gone = changes.all.filter(({ path, status }) => status === 'deleted' && isInside(workingDir, path) && isGone(path)).map(({ path }) => path);
  if (gone.length === 0 || mergeBase === base) return gone;
  if (mergeBase === undefined) log.warn(`Cannot tell which units were removed. ${await git.whyNoMergeBase(baseName)}`);
  const shared = new Set(mergeBase === undefined ? [] : await git.fields(['ls-tree', '-r', '--name-only', '-z', mergeBase]));
  return gone.filter((path) => shared.has(relativePosix(git.root, path)));
}

async function undeclaredUnits({ graph, git, origins, comparison }: RemovalSearch, { graph: old, checkout }: Base): Promise<GraphNode[]> {
  const { base, baseName, mergeBase, changes } = comparison;
  const gone: GraphNode[] = [];
  for (const node of old.found) {
    const becamePlain = changes.at(originalOf(checkout, node.configPath))?.status === 'added';
    if (node.type === 'unit' && !becamePlain && (await origins.isGone(await origins.of(node.dir), checkout))) gone.push(node);
  }
  if (gone.length === 0 || mergeBase === base) return gone;
  const gained = mergeBase && (await git.fields(['diff', '--name-only', '--no-renames', '-z', mergeBase, base, '--']));
  if (gained && !gained.some((name) => basename(name) === stackFileName)) return gone;
  const names = gone.map(({ name }) => name).join(', ');
  graph.scope.log.warn(`${baseName} has moved on, so only --affected can tell whether these units of its stacks were removed: ${names}`);
  return [];
}
