// An init that may download a provider goes alone, so that the next finds it stored. All others run side by side.
import { createHash } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { whyUnwritable } from '../../host/cache-folder.js';
import type { Environment } from '../../host/environment.js';
import { isDirectory } from '../../host/files.js';
import { acquireLock, type Lock } from '../../host/lock.js';
import type { Logger } from '../../host/logger.js';
import { readCliConfig } from '../cli-config.js';
import { installedProvidersDir, providerFolders, providerStoreDir } from './folders.js';
import { readLockFile, type LockEntry } from './lock-file.js';
import type { ProviderNeeds } from './needs.js';
import { listPackages, packageFor } from './packages.js';
import { closeStaging, openStaging } from './staging.js';

export interface SharedInit {
  readonly logger: Logger;
  readonly dir?: string | undefined;
  readonly disabled?: boolean | undefined;
  readonly workingDir: string;
  readonly env: Environment;
  readonly args: readonly string[];
  readonly signal?: AbortSignal | undefined;
  readonly needs: ProviderNeeds;
  /** The situations in which an init of this run has already left nothing to download. */
  readonly settled: Set<string>;
}

export async function sharedInit<Result>(init: SharedInit, run: (env: Environment) => Promise<Result>): Promise<Result> {
  const { workingDir, env, needs, settled } = init;
  const config = readCliConfig(env);
  const words = [env['TF_CLI_ARGS'], env['TF_CLI_ARGS_init'], ...init.args].join(' ');
  const given = (flag: string): boolean => new RegExp(`(^|\\s)--?${flag}(?!=false)\\b`).test(words);
  const root = given('plugin-dir') || (init.disabled && !config.hasPluginCache) ? undefined : usableStore(init);
  if (!root) return run(env);

  // What a mirror serves under a name may differ from what the registry serves.
  const store = join(root, 'packages', digest(config.installation));
  const entries = readLockFile(workingDir);
  const situation = digest(JSON.stringify([needs.signature, entries, given('upgrade'), store, config.hasPluginCache, env['TF_PLUGIN_CACHE_DIR']]));

  function mayDownload(): string[] {
    if (settled.has(situation)) return [];
    const absent = config.hasPluginCache || given('upgrade') ? entries : absentEntries(entries, store, workingDir, env);
    const unlocked = needs.types.filter((type) => !entries.some((entry) => typeOf(entry) === type));
    const types = [...new Set([...absent.map(typeOf), ...unlocked])].sort();
    return types.length === 0 && entries.length === 0 ? [situation] : types;
  }

  const locks: Lock[] = [];
  const releaseAll = (): void => locks.splice(0).forEach((lock) => lock.release());
  try {
    const onWait = (): void => init.logger.info('Waiting for another tfo process to download providers');
    for (const name of mayDownload()) locks.push(await acquireLock(join(root, 'locks', digest(name)), { onWait, signal: init.signal }));
    if (locks.length > 0 && mayDownload().length === 0) releaseAll();

    if (config.hasPluginCache) {
      const result = await run(env);
      // TF rewrites a cached package whenever the lock file does not name it, and then the lock file changes.
      const after = readLockFile(workingDir);
      if (JSON.stringify(after) === JSON.stringify(entries) && isComplete(init, after, store)) settled.add(situation);
      return result;
    }
    const staging = { store, folder: join(root, 'staging', digest(workingDir)), workingDir, env, mayEditLockFile: !given('lockfile[= ]readonly') };
    locks.push(await acquireLock(join(root, 'locks', digest(workingDir)), { signal: init.signal }));
    const stagedEnv = await openStaging(staging);
    const result = await run(stagedEnv).finally(() => closeStaging(staging));
    if (isComplete(init, readLockFile(workingDir), store)) settled.add(situation);
    return result;
  } finally {
    releaseAll();
  }
}

/** Whether the init got as far as installing what the module needs. */
function isComplete({ needs, workingDir, env }: SharedInit, entries: readonly LockEntry[], store: string): boolean {
  const fetchedModules = !needs.mayNeedMore || isDirectory(join(installedProvidersDir(workingDir, env), '..', 'modules'));
  return fetchedModules && needs.types.every((type) => entries.some((entry) => typeOf(entry) === type)) && absentEntries(entries, store, workingDir, env).length === 0;
}

function absentEntries(entries: readonly LockEntry[], store: string, workingDir: string, env: Environment): LockEntry[] {
  const packages = listPackages(store);
  const installed = providerFolders(installedProvidersDir(workingDir, env)).filter(({ path }) => isDirectory(path));
  const isInstalled = (entry: LockEntry): boolean => installed.some(({ provider, version }) => provider === entry.provider && version === entry.version);
  return entries.filter((entry) => !packageFor(entry, packages) && !isInstalled(entry));
}

/** Undefined, with one warning, where the cache cannot be written. */
function usableStore({ env, dir, logger, settled }: SharedInit): string | undefined {
  const root = providerStoreDir(env, dir);
  const fault = whyUnwritable(root);
  if (!fault) return realpathSync(root);
  if (!settled.has(root)) logger.warn(`Each unit downloads its own providers: ${fault}`);
  settled.add(root);
  return undefined;
}

function typeOf(entry: LockEntry): string {
  return entry.provider.slice(entry.provider.lastIndexOf('/') + 1);
}

function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}
