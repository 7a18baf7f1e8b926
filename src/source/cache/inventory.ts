// What tfo keeps on disk: shared downloads in the user's cache, and each unit's working copies.
import { lstatSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { installedBinariesDir } from '../../engine/install.js';
import { providerFolders, providerStoreDir } from '../../engine/providers/folders.js';
import { userCacheDir, type Environment } from '../../host/environment.js';
import { isDirectory, isFile } from '../../host/files.js';
import { cacheFolderName, instancesFolderName, shortHash, unitLockDir } from '../layout.js';
import { sourceStoreDir } from '../store.js';

export const cacheKinds = ['sources', 'providers', 'opentofu', 'runs', 'scaffold', 'units'] as const;

export interface CacheItem {
  readonly kind: (typeof cacheKinds)[number];
  readonly path: string;
  /** Held by whoever is writing the item. */
  readonly lockDir?: string;
  /** Since when nothing has needed it, in milliseconds; 0 for a leftover, undefined for what is current. */
  readonly idleSince: number | undefined;
}

export interface CachePlaces {
  readonly env: Environment;
  /** Units' cache folders are looked for below it. */
  readonly workingDir: string;
  readonly providerCacheDir?: string | undefined;
}

const hashName = /^[\w-]{27}$/;

export function listCache({ env, workingDir, providerCacheDir }: CachePlaces): CacheItem[] {
  const [sources, providers] = [sourceStoreDir(env), providerStoreDir(env, providerCacheDir)];
  const used = (kind: CacheItem['kind'], path: string): CacheItem => ({ kind, path, idleSince: statSync(path).mtimeMs });
  const sourceLock = (path: string): string => join(sources, 'locks', basename(path));
  const isBinary = (path: string): boolean => !/\.(lock|draft)$/.test(path);
  return [
    ...folders(join(sources, 'entries')).map((path) => ({ ...used('sources', path), lockDir: sourceLock(path) })),
    ...folders(join(sources, 'drafts')).map((path): CacheItem => ({ kind: 'sources', path, idleSince: 0, lockDir: sourceLock(path) })),
    ...folders(join(providers, 'packages')).flatMap((store) => providerFolders(store).map(({ path }) => used('providers', path))),
    ...folders(join(providers, 'staging')).map((path) => ({ ...used('providers', path), lockDir: join(providers, 'locks', basename(path)) })),
    ...folders(installedBinariesDir(env)).filter(isBinary).map((path): CacheItem => ({ kind: 'opentofu', path, idleSince: undefined })),
    ...files(join(userCacheDir(env), 'runs')).map((path) => used('runs', path)),
    // An update may need one of these years later, and nothing can make it again.
    ...files(join(userCacheDir(env), 'scaffold', 'v1')).map((path): CacheItem => ({ kind: 'scaffold', path, idleSince: undefined })),
    ...unitCacheFolders(workingDir).flatMap(workingCopies),
  ];
}

/** Links count as themselves, so a shared provider counts once. */
export function diskUse(path: string): number {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  return stats?.isDirectory() ? readdirSync(path).reduce((sum, name) => sum + diskUse(join(path, name)), 0) : (stats?.size ?? 0);
}

function unitCacheFolders(folder: string): string[] {
  return folders(folder).flatMap((path) => {
    if (basename(path) === cacheFolderName) return [path];
    return ['.git', '.terraform', 'node_modules'].includes(basename(path)) ? [] : unitCacheFolders(path);
  });
}

/** A unit has one copy for each source and each place that it has had; only the latest of its present place is current. */
function workingCopies(cacheDir: string): CacheItem[] {
  const unitDir = dirname(cacheDir);
  const isUnit = readdirSync(unitDir).some((name) => /\.hcl(\.json)?$/.test(name) && !name.startsWith('.') && isFile(join(unitDir, name)));
  const editionDirs = folders(join(cacheDir, instancesFolderName)).flatMap((contextDir) => folders(contextDir));
  return [cacheDir, ...editionDirs].flatMap((dir) => folders(dir, hashName)).flatMap((unitCacheDir) => {
    const copies = folders(unitCacheDir, hashName).map((path) => ({ path, time: statSync(path).mtimeMs }));
    const latest = isUnit && basename(unitCacheDir) === shortHash(unitDir) ? Math.max(...copies.map(({ time }) => time)) : undefined;
    return copies.map(({ path, time }): CacheItem => ({ kind: 'units', path, lockDir: unitLockDir(unitCacheDir), idleSince: time === latest ? undefined : time }));
  });
}

function files(parent: string): string[] {
  return (isDirectory(parent) ? readdirSync(parent) : []).map((name) => join(parent, name)).filter(isFile);
}

/** Links are not followed. */
function folders(parent: string, pattern = /^/): string[] {
  const entries = isDirectory(parent) ? readdirSync(parent, { withFileTypes: true }) : [];
  return entries.filter((entry) => entry.isDirectory() && pattern.test(entry.name)).map(({ name }) => join(parent, name));
}
