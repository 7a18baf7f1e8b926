// TF's plugin cache is not safe to share: init rewrites a package that other units are running. So each init gets a
// private cache of links to the stored packages that it will accept, and what it downloads is stored afterwards.
import { lstatSync, mkdirSync, readlinkSync, realpathSync, rmSync, symlinkSync, unlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { markNeeded } from '../../host/cache-folder.js';
import type { Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { isDirectory, readIfExists, writeFileAtomic } from '../../host/files.js';
import { isInside } from '../../host/paths.js';
import { installedProvidersDir, providerFolders } from './folders.js';
import { addHashes, readLockFile, removeEntry } from './lock-file.js';
import { listPackages, packageFor, storePackage, type StoredPackage } from './packages.js';

export interface Staging {
  readonly store: string;
  /** The same for every init of one working dir, and on the store's file system. */
  readonly folder: string;
  readonly workingDir: string;
  readonly env: Environment;
  readonly mayEditLockFile: boolean;
}

/** Returns the environment for `init`. */
export async function openStaging(staging: Staging): Promise<Environment> {
  const { folder, workingDir } = staging;
  // If the last init was killed, its lock file may still lack hashes.
  await closeStaging(staging);
  rmSync(folder, { recursive: true, force: true });
  const cache = join(folder, 'cache');
  mkdirSync(cache, { recursive: true });

  const packages = listPackages(staging.store);
  const entries = readLockFile(workingDir);
  const unlocked = packages.filter((stored) => !entries.some(({ provider, version }) => provider === stored.provider && version === stored.version));
  // Two builds of one version leave the choice to a new download.
  const offered = unlocked.filter((stored) => unlocked.every((other) => other === stored || placeOf(other) !== placeOf(stored)));
  for (const stored of offered) link(stored.files, join(cache, placeOf(stored)));
  for (const entry of entries) {
    const stored = packageFor(entry, packages);
    if (!stored || (!staging.mayEditLockFile && !entry.hashes.includes(stored.hash))) continue;
    // TF would add this hash after a download.
    addHashes(workingDir, entry.provider, [stored.hash]);
    link(stored.files, join(cache, placeOf(stored)));
  }
  writeFileAtomic(join(folder, 'offered.json'), JSON.stringify(offered));
  // This lets TF take a cached package that has no lock entry. It then records one hash; `closeStaging` adds the rest.
  return { ...staging.env, TF_PLUGIN_CACHE_DIR: cache, ...(offered.length > 0 && { TF_PLUGIN_CACHE_MAY_BREAK_DEPENDENCY_LOCK_FILE: 'true' }) };
}

export async function closeStaging({ store, folder, workingDir, env }: Staging): Promise<void> {
  const offered = readIfExists(join(folder, 'offered.json'))?.toString();
  if (!offered) return;
  const cache = join(folder, 'cache');
  const entries = readLockFile(workingDir);
  const installedDir = installedProvidersDir(workingDir, env);
  const damaged: StoredPackage[] = [];
  for (const stored of JSON.parse(offered) as StoredPackage[]) {
    const entry = entries.find(({ provider, version }) => provider === stored.provider && version === stored.version);
    if (entry?.hashes.includes(stored.hash)) addHashes(workingDir, entry.provider, stored.hashes);
    else if (entry && linksInto(join(installedDir, placeOf(stored)), stored.files)) damaged.push(stored);
  }

  // Versions of TF that write no lock file install elsewhere, and go on using the private cache.
  let stillNeeded = !isDirectory(installedDir) && isDirectory(join(dirname(installedDir), 'plugins'));
  const staged = providerFolders(cache);
  for (const installed of providerFolders(installedDir)) {
    const isSame = (other: { provider: string; version: string }): boolean => other.provider === installed.provider && other.version === installed.version;
    const [source, entry] = [staged.find((other) => isSame(other) && other.name === installed.name), entries.find(isSame)];
    if (!source || !isDirectory(source.path)) continue;
    const pointsHere = installed.isLink && isInside(cache, readlinkSync(installed.path));
    const files = source.isLink ? realpathSync(source.path) : entry && (await storePackage(store, source, entry));
    if (files && pointsHere) link(files, installed.path);
    if (files && isInside(store, files)) markNeeded(dirname(files));
    stillNeeded ||= pointsHere && !files;
  }
  for (const stored of damaged) {
    removeEntry(workingDir, stored.provider);
    rmSync(dirname(stored.files), { recursive: true, force: true });
  }
  rmSync(stillNeeded ? join(folder, 'offered.json') : folder, { recursive: true, force: true });
  if (damaged[0]) throw new TfoError(`The cached provider ${damaged[0].provider} ${damaged[0].version} had been altered, and is now removed. Run init again.`);
}

function placeOf({ provider, version, platform }: StoredPackage): string {
  return join(provider, version, platform);
}

function linksInto(path: string, target: string): boolean {
  return isDirectory(path) && isDirectory(target) && realpathSync(path) === realpathSync(target);
}

function link(target: string, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  if (lstatSync(path, { throwIfNoEntry: false })) unlinkSync(path);
  symlinkSync(target, path, 'junction');
}
