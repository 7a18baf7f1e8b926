// The only writes to a unit's cache folder. None of them loses state or touches what `init` has installed.
import { chmodSync, constants, copyFileSync, lstatSync, mkdirSync, readFileSync, readlinkSync, rmdirSync, statSync, symlinkSync, unlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode } from '../../host/errors.js';
import { lstatIfExists, writeFileAtomic } from '../../host/files.js';
import { holdsState, isStatePath } from '../state-files.js';

export interface PlaceOptions {
  /** Copy a link as a link. */
  readonly keepLinks?: boolean;
  /** The content of a state file that may be replaced, because it is only an earlier copy of `from`. */
  readonly isOwnCopy?: (content: Buffer) => boolean;
}

/** Makes `path` below `copyDir` a copy of `from`. Returns whether that took a change. */
export function placeFile(from: string, copyDir: string, path: string, options: PlaceOptions = {}): boolean {
  const target = join(copyDir, path);
  const original = options.keepLinks ? lstatSync(from) : statSync(from);
  const existing = lstatIfExists(target);
  const mode = (original.mode & 0o777) | 0o200;
  if (isStatePath(path) || isInstalled(path) || (existing?.isFile() && holdsState(target))) {
    if (existing && !(existing.isFile() && options.isOwnCopy?.(readFileSync(target)))) return false;
    writeFileAtomic(target, readFileSync(from), mode);
    return true;
  }
  if (existing?.isFile() && original.isFile() && existing.size === original.size && (existing.mode & 0o777) === mode) {
    if (readFileSync(from).equals(readFileSync(target))) return false;
  }
  // Never write into an existing file: Terragrunt's are hard links into its store.
  if (existing?.isDirectory()) rmdirSync(target);
  else if (existing) unlinkSync(target);
  else mkdirSync(dirname(target), { recursive: true });
  if (original.isSymbolicLink()) {
    symlinkSync(readlinkSync(from), target);
  } else {
    copyFileSync(from, target, constants.COPYFILE_FICLONE);
    if ((original.mode & 0o200) === 0) chmodSync(target, mode);
  }
  return true;
}

/** Also removes the folders that this leaves empty. Returns whether there was a file. */
export function removeFile(copyDir: string, path: string): boolean {
  const target = join(copyDir, path);
  const existing = lstatIfExists(target);
  if (!existing || existing.isDirectory() || isStatePath(path) || isInstalled(path) || (existing.isFile() && holdsState(target))) return false;
  unlinkSync(target);
  try {
    for (let folder = dirname(target); folder.length > copyDir.length; folder = dirname(folder)) rmdirSync(folder);
  } catch (error) {
    if (!['ENOTEMPTY', 'EEXIST', 'ENOTDIR', 'EBUSY'].includes(errorCode(error) ?? '')) throw error;
  }
  return true;
}

function isInstalled(path: string): boolean {
  return /(^|\/)\.terraform\//.test(path);
}
