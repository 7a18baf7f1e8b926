import { readdirSync, renameSync, rmdirSync, rmSync, unlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isFile } from '../../host/files.js';
import { acquireLock, isLocked } from '../../host/lock.js';
import { holdsState, isStatePath } from '../state-files.js';
import { forgetCopy } from '../working-dir/record.js';
import { dropTerragruntVersion } from '../working-dir/terragrunt-records.js';
import { diskUse, type CacheItem } from './inventory.js';

export interface Removal {
  readonly freedBytes: number;
  readonly keptStateFiles: readonly string[];
  /** Items left alone because another tfo process is working in them. */
  readonly busy: readonly string[];
}

export async function removeItems(items: readonly CacheItem[]): Promise<Removal> {
  const [keptStateFiles, busy]: [string[], string[]] = [[], []];
  let freedBytes = 0;
  for (const { kind, path, lockDir } of items) {
    if (lockDir && isLocked(lockDir)) {
      busy.push(path);
      continue;
    }
    const lock = lockDir ? await acquireLock(lockDir) : undefined;
    try {
      const before = diskUse(path);
      if (kind === 'units') {
        forgetCopy(path);
        dropTerragruntVersion(path);
        removeAllButState(path, '', keptStateFiles);
      } else if (isFile(path)) {
        rmSync(path, { force: true });
      } else {
        removeWhole(path);
      }
      freedBytes += before - diskUse(path);
    } finally {
      lock?.release();
    }
    if (kind === 'units' && removeIfEmpty(dirname(path))) removeIfEmpty(dirname(dirname(path)));
  }
  return { freedBytes, keptStateFiles, busy };
}

/** It leaves its name first, so that a removal cut short leaves nothing that looks complete. */
function removeWhole(path: string): void {
  const doomed = `${path}.removed-${process.pid}`;
  renameSync(path, doomed);
  // A provider package is known by this file, whatever its folder is called.
  rmSync(join(doomed, 'package.json'), { force: true });
  rmSync(doomed, { recursive: true });
}

function removeAllButState(folder: string, prefix: string, kept: string[]): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const [path, name] = [join(folder, entry.name), prefix + entry.name];
    // These two say which state the unit uses: its backend settings and its selected workspace.
    if (/(^|\/)\.terraform\/(terraform\.tfstate|environment)$/.test(name)) continue;
    if (entry.isDirectory()) removeAllButState(path, `${name}/`, kept);
    else if (isStatePath(name) || (entry.isFile() && holdsState(path))) kept.push(path);
    else unlinkSync(path);
  }
  // An empty folder in terraform.tfstate.d is a workspace.
  if (!isStatePath(prefix)) removeIfEmpty(folder);
}

function removeIfEmpty(folder: string): boolean {
  const empty = readdirSync(folder).length === 0;
  if (empty) rmdirSync(folder);
  return empty;
}
