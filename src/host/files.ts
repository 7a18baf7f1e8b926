import { lstatSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync, type Stats } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorCode } from './errors.js';

const absentCodes = new Set(['ENOENT', 'ENOTDIR']);

export function isAbsentError(error: unknown): boolean {
  return absentCodes.has(errorCode(error) ?? '');
}

/** Follows links. Undefined when nothing is there; any other fault is thrown. */
export function statIfExists(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (isAbsentError(error) || errorCode(error) === 'ELOOP') return undefined;
    throw error;
  }
}

/** Like `statIfExists`, but of a link itself. */
export function lstatIfExists(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (isAbsentError(error)) return undefined;
    throw error;
  }
}

export function isFile(path: string): boolean {
  return statIfExists(path)?.isFile() ?? false;
}

export function isDirectory(path: string): boolean {
  return statIfExists(path)?.isDirectory() ?? false;
}

export function readIfExists(path: string): Buffer | undefined {
  // Asking first is much cheaper than building the error for a missing file.
  return statIfExists(path) && readFileSync(path);
}

/** Readers see the old content or the new, never a part, even if tfo is killed or the disk fills. Creates the folder. */
export function writeFileAtomic(path: string, content: string | Uint8Array, mode?: number): void {
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}.tfo-draft`);
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, content, { mode: mode ?? statIfExists(path)?.mode });
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    // Node names the draft, or on a full disk no file at all.
    if (error instanceof Error) error.message = `Cannot write ${path}: ${error.message}`;
    throw error;
  }
}
