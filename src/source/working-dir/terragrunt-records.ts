// Terragrunt's notes in a cache folder. tfo reads and writes them, so that each tool removes the files that the other copied.
import { lstatSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readIfExists, statIfExists } from '../../host/files.js';
import { isInside, relativePosix } from '../../host/paths.js';
import { shortHash, type CacheLayout } from '../layout.js';
import { isStatePath } from '../state-files.js';
import { spellQuery } from '../url-text.js';
import { listTree } from './list-files.js';
import { decodeManifest, encodeManifest } from './manifest.js';
import { stamp, type CopyRecord } from './record.js';

const versionName = '.terragrunt-source-version';
const sourceManifestName = '.terragrunt-source-manifest';
const unitManifestName = '.terragrunt-module-manifest';

/** Changes whenever Terragrunt has prepared the folder. */
export function terragruntStamp({ copyDir, workingDir }: CacheLayout): string {
  return `${stamp(statIfExists(join(copyDir, versionName)))} ${stamp(statIfExists(join(workingDir, unitManifestName)))}`;
}

/** The paths, from the copy's root, that Terragrunt has put there. */
export function filesOfTerragrunt(layout: CacheLayout): string[] {
  const { copyDir, workingDir } = layout;
  const listed = [...readManifests(copyDir, sourceManifestName), ...readManifests(workingDir, unitManifestName)];
  const paths = listed.filter((path) => isInside(copyDir, path)).map((path) => relativePosix(copyDir, path));
  if (layout.address.kind === 'local' || !statIfExists(join(copyDir, versionName))) return paths;
  // A download has no list. Its files are read-only links into Terragrunt's store, or at least no code may stay behind.
  const downloaded = (path: string): boolean => /\.(tf|tofu|tfvars)(\.json)?$/.test(path) || (lstatSync(join(copyDir, path)).mode & 0o200) === 0;
  return [...paths, ...listTree(copyDir, (name) => name !== '.terraform' && name !== '.git').filter(downloaded)];
}

/** Until `writeTerragruntRecords` is called, Terragrunt takes the folder for unfinished. */
export function dropTerragruntVersion(copyDir: string): void {
  rmSync(join(copyDir, versionName), { force: true });
}

export function writeTerragruntRecords(layout: CacheLayout, record: CopyRecord): void {
  const { address, copyDir, workingDir } = layout;
  const write = (file: string, paths: Iterable<string>): void => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, encodeManifest([...paths].filter((path) => !isStatePath(path)).map((path) => join(copyDir, path))));
  };
  if (address.kind === 'local') write(join(copyDir, sourceManifestName), record.module.keys());
  write(join(workingDir, unitManifestName), record.unit.keys());
  // Terragrunt's version of a local source depends on file times; any other text makes it copy afresh.
  writeFileSync(join(copyDir, versionName), address.kind === 'local' ? 'tfo' : shortHash(spellQuery(address.query)));
}

/** Each listed folder has a manifest of its own, which is returned as one of the files. */
export function readManifests(folder: string, name: string): string[] {
  const bytes = readIfExists(join(folder, name));
  return (bytes ? decodeManifest(bytes) : []).flatMap(({ path, isDir }) => {
    if (!isDir) return [path];
    return dirname(path) === folder && isInside(folder, path) ? [join(path, name), ...readManifests(path, name)] : [];
  });
}
