import { basename, dirname, join, relative } from 'node:path';
import { isFile } from '../../host/files.js';
import { isInside, relativePosix } from '../../host/paths.js';
import { loadWithoutParents } from '../parents.js';
import { UnitGraph, type GraphNode } from '../unit-graph.js';
import { checkOut, type Checkout } from './checkout.js';
import type { Comparison } from './compare.js';
import type { Git } from './git.js';

/** The units that a change deleted, as they were at its base. */
export interface Removal {
  readonly base: string;
  readonly baseName: string;
  readonly checkout: Checkout;
  /** The working directory's units at the base. */
  readonly graph: UnitGraph;
  readonly nodes: readonly GraphNode[];
}

export async function findRemoval(graph: UnitGraph, git: Git, { base, baseName, mergeBase, changes }: Comparison): Promise<Removal | undefined> {
  const { configNames, log } = graph.scope;
  const workingDir = changes.realPath(graph.scope.workingDir);
  const isGone = (path: string): boolean => configNames.includes(basename(path)) && !configNames.some((name) => isFile(join(dirname(path), name)));
  let gone = changes.all.filter(({ path, status }) => status === 'deleted' && isInside(workingDir, path) && isGone(path)).map(({ path }) => path);
  if (gone.length > 0 && mergeBase !== base) {
    // A unit that the base gained after this branch left it is missing here too, but nobody removed it.
    if (mergeBase === undefined) log.warn(`Cannot tell which units were removed. ${await git.whyNoMergeBase(baseName)}`);
    const shared = new Set(mergeBase === undefined ? [] : await git.fields(['ls-tree', '-r', '--name-only', '-z', mergeBase]));
    gone = gone.filter((path) => shared.has(relativePosix(git.root, path)));
  }
  if (gone.length === 0) return undefined;
  const checkout = await checkOut(git, base);
  const inCheckout = (path: string): string => join(checkout.root, relative(git.root, path));
  const old = new UnitGraph({ ...graph.scope, workingDir: inCheckout(workingDir) }, base);
  const configs = new Set(gone.map(inCheckout));
  const nodes = await loadWithoutParents(old, old.found.filter((node) => configs.has(node.configPath)));
  return { base, baseName, checkout, graph: old, nodes };
}

export function removalNotice({ baseName }: Removal, node: GraphNode): string {
  return `${node.name} was removed since ${baseName}, but its resources stay. To destroy them, plan and apply this selection with --filter-allow-destroy.`;
}
