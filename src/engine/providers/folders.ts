// TF keeps providers, in a plugin cache and in `.terraform`, as host/namespace/type/version/platform.
import { readdirSync, readlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { markNeeded } from '../../host/cache-folder.js';
import { userCacheDir, type Environment } from '../../host/environment.js';
import { isDirectory, isFile } from '../../host/files.js';

export interface ProviderFolder {
  readonly provider: string;
  readonly version: string;
  /** The last part of the path, which TF makes the platform. */
  readonly name: string;
  readonly path: string;
  readonly isLink: boolean;
}

export function providerStoreDir(env: Environment, chosen?: string): string {
  return join(chosen ? join(chosen, 'tfo') : join(userCacheDir(env), 'providers'), 'v1');
}

export function installedProvidersDir(workingDir: string, env: Environment): string {
  return resolve(workingDir, env['TF_DATA_DIR'] || '.terraform', 'providers');
}

export function providerFolders(root: string, above: readonly string[] = []): ProviderFolder[] {
  if (!isDirectory(root)) return [];
  return readdirSync(root, { withFileTypes: true }).flatMap((entry) => {
    const path = join(root, entry.name);
    if (entry.isFile()) return [];
    if (above.length < 4) return providerFolders(path, [...above, entry.name]);
    return [{ provider: above.slice(0, 3).join('/'), version: above[3]!, name: entry.name, path, isLink: entry.isSymbolicLink() }];
  });
}

/** False when a provider that the unit links to has left the cache, so that it needs `init`. The others are marked as in use. */
export function providersIntact(workingDir: string, env: Environment): boolean {
  return providerFolders(installedProvidersDir(workingDir, env)).every(({ path, isLink }) => {
    if (!isLink) return true;
    const entry = dirname(resolve(dirname(path), readlinkSync(path)));
    if (isFile(join(entry, 'package.json'))) markNeeded(entry);
    return isDirectory(path);
  });
}
