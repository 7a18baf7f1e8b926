// Removes generated folders, but never state.
import { closeSync, lstatSync, openSync, readdirSync, readSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stackFolderName } from '../../config/stack/index.js';
import { isDirectory } from '../../host/files.js';
import type { Logger } from '../../host/logger.js';
import { relativePosix } from '../../host/paths.js';
import { isStatePath } from '../../source/state-files.js';
import { entriesOf, workFolders } from '../walk.js';
import { withStackLock } from './lock.js';

/** Removes every `.terragrunt-stack` in and below `dir`, and returns them. */
export async function cleanStacks(dir: string, logger: Logger): Promise<string[]> {
  const folders = stackFoldersIn(dir, logger);
  for (const path of folders) await withStackLock(dirname(path), logger, () => sweepFolder(path, new Set(), logger));
  return folders;
}

function stackFoldersIn(dir: string, logger: Logger): string[] {
  return entriesOf(dir, logger).flatMap((entry) => {
    if (!entry.isDirectory() || workFolders.has(entry.name)) return [];
    return entry.name === stackFolderName ? [join(dir, entry.name)] : stackFoldersIn(join(dir, entry.name), logger);
  });
}

/** Removes all in `root` but state and the `declared` folders, and `root` itself if nothing is left. Links are not followed. */
export function sweepFolder(root: string, declared: ReadonlySet<string>, logger: Logger): void {
  if (!isDirectory(root) || lstatSync(root).isSymbolicLink()) return;
  const leadsToDeclared = new Set<string>();
  for (const dir of declared) for (let path = dir; path.length > root.length; path = dirname(path)) leadsToDeclared.add(path);
  const sweep = (dir: string): void => {
    if (declared.has(dir)) return;
    for (const entry of entriesOf(dir)) {
      const path = join(dir, entry.name);
      if (entry.isDirectory()) sweep(path);
      else if (entry.isFile() && holdsState(path, relativePosix(root, path))) logger.warn(`Kept ${path}: it is a state file.`);
      else if (!leadsToDeclared.has(path)) rmSync(path, { force: true });
    }
    if (!leadsToDeclared.has(dir) && readdirSync(dir).length === 0) rmdirSync(dir);
  };
  sweep(root);
}

function holdsState(path: string, name: string): boolean {
  // What `init` installs, and its note of the backend's settings, only look like state.
  if (/(^|\/)\.terraform\/(terraform\.tfstate$|modules\/|providers\/)/.test(name)) return false;
  if (isStatePath(name)) return true;
  // The local backend takes any file name.
  const head = Buffer.alloc(512);
  const file = openSync(path, 'r');
  try {
    const text = head.toString('latin1', 0, readSync(file, head));
    return /^\s*\{/.test(text) && /"serial"\s*:/.test(text) && /"lineage"\s*:/.test(text);
  } finally {
    closeSync(file);
  }
}
