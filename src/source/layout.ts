// Where a unit runs. The folders are Terragrunt's, so that both tools find the same local state.
import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import { parseSource, type SourceAddress } from './address.js';

export const cacheFolderName = '.terragrunt-cache';

/** In the cache folder. It has a folder for each context, and in that a cache folder for each edition. */
export const instancesFolderName = 'instances';

export interface UnitLocation {
  /** Absolute. */
  readonly unitDir: string;
  /** After `overrideSource`. A unit without one is its own source. */
  readonly source?: string | undefined;
  /** `download_dir` or `--download-dir`; a relative one starts from the unit. By default the unit's `.terragrunt-cache`. */
  readonly downloadDir?: string | undefined;
}

export interface CacheLayout {
  readonly unitDir: string;
  readonly address: SourceAddress;
  /** Holds one `copyDir` for each source that the unit has had. */
  readonly unitCacheDir: string;
  /** Where the source's root is copied to. */
  readonly copyDir: string;
  /** Where TF runs: `copyDir` and the source's subfolder. */
  readonly workingDir: string;
}

/** Creates and fetches nothing. Throws a TfoError for a malformed source. */
export function cacheLayout(unit: UnitLocation): CacheLayout {
  const unitDir = resolve(unit.unitDir);
  const address = parseSource(unit.source || '.', unitDir);
  const unitCacheDir = join(resolve(unitDir, unit.downloadDir || cacheFolderName), shortHash(unitDir));
  const copyDir = join(unitCacheDir, shortHash(address.canonical));
  return { unitDir, address, unitCacheDir, copyDir, workingDir: join(copyDir, address.subdir) };
}

/** The lock of whoever works in a unit's cache folder. */
export function unitLockDir(unitCacheDir: string): string {
  return join(unitCacheDir, '.tfo-lock');
}

/** 27 characters that are safe in a file name. */
export function shortHash(text: string | Uint8Array): string {
  return createHash('sha1').update(text).digest('base64url');
}
