// The shared provider packages. One appears by a single rename and never changes, so any number of units can read it.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileDigest } from '../../host/archive/unpack.js';
import { isDirectory, isFile, readIfExists } from '../../host/files.js';
import { toPosix } from '../../host/paths.js';
import { providerFolders, type ProviderFolder } from './folders.js';
import type { LockEntry } from './lock-file.js';

export interface StoredPackage extends LockEntry {
  readonly platform: string;
  /** The "h1:" hash of these files. `hashes` is what TF put in the lock file when it downloaded and verified them. */
  readonly hash: string;
  readonly files: string;
}

export function listPackages(store: string): StoredPackage[] {
  return providerFolders(store).flatMap(({ provider, version, path }) => {
    const text = readIfExists(join(path, 'package.json'))?.toString();
    return text ? [{ ...(JSON.parse(text) as StoredPackage), provider, version, files: join(path, 'files') }] : [];
  });
}

/** The package that a lock entry asks for. One made on another platform names it only by the hash of its zip. */
export function packageFor(entry: LockEntry, packages: readonly StoredPackage[]): StoredPackage | undefined {
  const candidates = packages.filter(({ provider, version }) => provider === entry.provider && version === entry.version);
  const hasSameZips = ({ hashes }: StoredPackage): boolean => {
    const zips = hashes.filter((hash) => hash.startsWith('zh:'));
    return zips.length > 0 && zips.every((hash) => entry.hashes.includes(hash));
  };
  return candidates.find(({ hash }) => entry.hashes.includes(hash)) ?? candidates.find(hasSameZips);
}

/** Moves what TF downloaded into the store and returns its new place, unless the lock entry does not vouch for it. */
export async function storePackage(store: string, download: ProviderFolder, entry: LockEntry): Promise<string | undefined> {
  const digest = await contentDigest(download.path);
  const hash = `h1:${digest.toString('base64')}`;
  if (!entry.hashes.includes(hash)) return undefined;
  const folder = join(store, download.provider, download.version, `${download.name}-${digest.toString('hex', 0, 8)}`);
  const draft = `${download.path}.draft`;
  mkdirSync(draft, { recursive: true });
  writeFileSync(join(draft, 'package.json'), JSON.stringify({ platform: download.name, hash, hashes: entry.hashes }));
  renameSync(download.path, join(draft, 'files'));
  mkdirSync(dirname(folder), { recursive: true });
  try {
    renameSync(draft, folder);
  } catch (error) {
    // Another init was first with the same files.
    if (!isDirectory(folder)) throw error;
    rmSync(draft, { recursive: true });
  }
  return join(folder, 'files');
}

/** The lock file's "h1" scheme: the hash of a sha256sum listing of the files. */
async function contentDigest(folder: string): Promise<Buffer> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => isFile(join(folder, name)));
  const listing = createHash('sha256');
  for (const name of names.map(toPosix).sort()) listing.update(`${await fileDigest(join(folder, name), 'sha256')}  ${name}\n`);
  return listing.digest();
}
