// Where a unit runs: in a copy under .terragrunt-cache if it has a source, else in its own folder.
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import type { StateConfig } from '../../config/index.js';
import { diagnosticError } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { isDirectory, isFile, readIfExists, writeFileAtomic } from '../../host/files.js';
import { remembered } from '../../host/remembered.js';
import { cacheFolderName, cacheLayout, type CacheLayout } from '../../source/layout.js';
import { overrideSource } from '../../source/override.js';
import type { Session } from '../session.js';

export interface Place {
  readonly layout: CacheLayout;
  /** Where TF runs. */
  readonly workingDir: string;
  readonly inPlace: boolean;
  /** Pairs of a state file in the unit's folder and Terragrunt's identical copy of it. */
  readonly twins: readonly (readonly [own: string, cached: string])[];
}

/** What a context or an edition adds to a unit's config. */
export interface Deployment {
  readonly deployment?: {
    /** Below the download dir. */
    readonly folder: string;
    readonly workspace: string;
    /** What all workspaces of the context start with. */
    readonly workspacePrefix: string;
  };
}

export function placeOf(session: Session, config: StateConfig & Deployment): Place {
  const { source: flag, sourceMap, downloadDir } = session.loader.options;
  let source: string | undefined;
  let layout: CacheLayout;
  try {
    source = overrideSource(config.terraform.source, { source: flag, sourceMap, manyUnits: session.options.manyUnits });
    const location = { unitDir: config.dir, source, downloadDir: join(downloadDir ?? (config.downloadDir || cacheFolderName), config.deployment?.folder ?? '') };
    layout = remembered(session.layouts, Object.values(location).join('\0'), () => cacheLayout(location));
  } catch (error) {
    throw error instanceof TfoError && !flag ? diagnosticError('Invalid module source', error.message, config.terraform.sourceRange) : error;
  }
  const cached: Place = { layout, workingDir: layout.workingDir, inPlace: false, twins: [] };
  if (source) return cached;

  // Terragrunt 1 runs even this kind of unit in the cache, and a local state that it left there is the real one.
  const left = isDirectory(layout.workingDir) ? stateFilesIn(layout.workingDir, config) : [];
  const twins = left.map((name) => [join(config.dir, name), join(layout.workingDir, name)] as const).filter(([own]) => isFile(own));
  for (const [own, copy] of twins) {
    if (readIfExists(own)!.equals(readIfExists(copy)!)) continue;
    throw new TfoError(`This unit has two local states that differ:\n  ${own}\n  ${copy}\nKeep the one that is right, move the other away, and run again.`);
  }
  return twins.length < left.length ? cached : { layout, workingDir: config.dir, inPlace: true, twins };
}

/** Keeps both copies of a state equal. The spare one is set aside while `change` runs, so that a crash cannot leave two that differ. */
export async function withTwinsUpdated<Result>({ twins, inPlace }: Place, change: () => Promise<Result>): Promise<Result> {
  const pairs = inPlace ? twins : [];
  for (const [, cached] of pairs) if (isFile(cached)) renameSync(cached, `${cached}.0.backup`);
  try {
    return await change();
  } finally {
    for (const [own, cached] of pairs) if (isFile(own)) writeFileAtomic(cached, readFileSync(own), 0o600);
  }
}

/** Local states in the unit's other cache folders, left by an earlier source or an earlier place of the repository. */
export function strandedStates({ layout, workingDir }: Place, config: StateConfig): string[] {
  if (stateFilesIn(workingDir, config).length > 0) return [];
  const ownCache = resolve(layout.unitCacheDir, '..') === join(config.dir, cacheFolderName);
  const unitCaches = ownCache ? foldersIn(join(layout.unitCacheDir, '..')) : [layout.unitCacheDir];
  const workingDirs = unitCaches.flatMap(foldersIn).flatMap((copyDir) => [...new Set([copyDir, join(copyDir, layout.address.subdir)])]);
  return workingDirs.flatMap((dir) => stateFilesIn(dir, config).map((name) => join(dir, name)));
}

/** Relative to `dir`. */
function stateFilesIn(dir: string, { remoteState }: StateConfig): string[] {
  if (remoteState && remoteState.backend !== 'local') return [];
  const [path, workspaces] = ['path', 'workspace_dir'].map((name) => remoteState?.config.get(name)).map((value) => (value?.kind === 'string' ? value.value : undefined));
  const workspaceDir = workspaces ?? 'terraform.tfstate.d';
  const named = isDirectory(resolve(dir, workspaceDir)) ? readdirSync(resolve(dir, workspaceDir)).map((name) => join(workspaceDir, name, 'terraform.tfstate')) : [];
  return [path ?? 'terraform.tfstate', ...named].filter((name) => !isAbsolute(name) && (readIfExists(join(dir, name))?.length ?? 0) > 0);
}

function foldersIn(dir: string): string[] {
  return isDirectory(dir) ? readdirSync(dir).map((name) => join(dir, name)).filter(isDirectory) : [];
}
