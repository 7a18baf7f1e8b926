// Functions that say where the unit, its includes and its repository are.
import { basename, dirname } from 'node:path';
import { defineFunction, param } from '../../hcl/functions/index.js';
import { STRING, ValueError, type CallContext, type HclFunction, type Value } from '../../hcl/index.js';
import { isInside, relativePosix, toPosix } from '../../host/paths.js';
import { VARIES_BY_PARENT, VARIES_BY_UNIT } from '../cells.js';
import type { Include } from '../includes.js';
import type { LayerScope } from '../scope.js';
import type { Unit } from '../unit.js';
import { defaultConfigNames } from '../workspace.js';
import { runOf, scopeOf, unitOf } from './caller.js';
import { workingDir } from './working-dir.js';

type Location = (scope: LayerScope, label?: string) => string;

const parentDir: Location = (scope, label) => toPosix(includedDir(scope, label));
const relativeToInclude: Location = (scope, label) => relativePosix(includedDir(scope, label), scope.layer.unit.dir);
const relativeFromInclude: Location = (scope, label) => relativePosix(scope.layer.unit.dir, includedDir(scope, label));

/** `include.parent` and its kin. */
export const includeLocations: ReadonlyMap<string, Location> = new Map([
  ['parent', parentDir],
  ['child', (scope) => toPosix(scope.layer.unit.dir)],
  ['relative', relativeToInclude],
  ['relative_reverse', relativeFromInclude],
]);

export function locationFunctions(): Record<string, HclFunction> {
  const plain = (body: (context: CallContext) => string | Value): HclFunction =>
    defineFunction({ params: [], result: STRING, body: (_, context) => body(context) });
  const ofInclude = (location: Location): HclFunction =>
    defineFunction({
      params: [param.optional(param.string('name'))],
      result: STRING,
      body: ([label], context) => location(scopeOf(context), label),
    });
  const ofRepository = (location: (root: string, dir: string) => string): HclFunction =>
    plain((context) => location(requireRepositoryRoot(unitOf(context)), unitOf(context).dir));
  return {
    find_in_parent_folders: defineFunction({
      params: [param.optional(param.string('name')), param.optional(param.string('fallback'))],
      result: STRING,
      body: ([name, fallback], context) => findInParentFolders(name, fallback, context),
    }),
    path_relative_to_include: ofInclude(relativeToInclude),
    path_relative_from_include: ofInclude(relativeFromInclude),
    get_parent_terragrunt_dir: ofInclude(parentDir),
    get_terragrunt_dir: plain((context) => toPosix(unitOf(context).dir)),
    get_original_terragrunt_dir: plain((context) => toPosix(runOf(context).unit.dir)),
    get_repo_root: ofRepository(toPosix),
    get_path_from_repo_root: ofRepository((root, dir) => relativePosix(root, dir)),
    get_path_to_repo_root: ofRepository((root, dir) => relativePosix(dir, root)),
    get_working_dir: plain(workingDir),
  };
}

/** The top of the git work tree, with links resolved as git reports it. */
export function repositoryRoot({ dir, evaluation }: Unit): string | undefined {
  const { disk } = evaluation.workspace;
  const marker = disk.search(disk.realPath(dir), '.git').found;
  return marker && dirname(marker);
}

function requireRepositoryRoot(unit: Unit): string {
  const root = repositoryRoot(unit);
  if (root === undefined) throw new ValueError(`${unit.dir} is not in a git repository`);
  return root;
}

function findInParentFolders(name: string | undefined, fallback: string | undefined, context: CallContext): string {
  const { layer, forInclude } = scopeOf(context);
  const { dir, evaluation } = layer.unit;
  evaluation.varies(VARIES_BY_PARENT);
  const searchFrom = (below: string, wanted: string): string | undefined => {
    const parent = dirname(below);
    if (parent === below) return undefined;
    const search = evaluation.workspace.disk.search(parent, wanted);
    evaluation.record(search);
    // An included file that includes the next one of its own name must not find itself, or one below it.
    const isOwn =
      forInclude &&
      !layer.isRoot &&
      search.found !== undefined &&
      basename(layer.file.path) === wanted &&
      isInside(layer.file.dir, search.found);
    return isOwn ? searchFrom(layer.file.dir, wanted) : search.found;
  };
  const found = name
    ? searchFrom(dir, name)
    : defaultConfigNames
        .map((each) => searchFrom(dir, each))
        .reduce((a, b) => (b && dirname(b).length > (a ? dirname(a).length : -1) ? b : a));
  if (found !== undefined) return toPosix(found);
  if (fallback !== undefined) return fallback;
  throw new ValueError(`there is no ${name || 'terragrunt.hcl'} in any folder above ${dir}`);
}

/**
 * In an included file, its own folder, however deep it is included. In the unit's file, that of the outermost include with this
 * label, or of the outermost of all. So moving the root include behind another changes no path.
 */
function includedDir({ layer, forInclude }: LayerScope, label: string | undefined): string {
  layer.evaluation.varies(VARIES_BY_UNIT);
  if (!layer.isRoot || forInclude) return layer.file.dir;
  // Building the tree first refuses a cycle, which the walks below would follow for ever.
  layer.unit.tree();
  let labelled: Include | undefined;
  for (
    let level = layer.includes();
    label !== undefined && level.length > 0;
    level = [...new Set(level.flatMap((each) => each.layer.includes()))]
  ) {
    labelled = level.findLast((include) => include.label === label) ?? labelled;
  }
  if (labelled) return labelled.layer.file.dir;
  let outermost = layer;
  for (let level = layer.includes(); level.length > 0; level = outermost.includes()) {
    if (level.length > 1) {
      const labels = level.map((include) => JSON.stringify(include.label)).join(', ');
      throw new ValueError(`${outermost.file.path} has several includes, so the call must name one of them: ${labels}`);
    }
    outermost = level[0]!.layer;
  }
  return outermost.file.dir;
}
