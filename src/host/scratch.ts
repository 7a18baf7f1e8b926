// Private temporary files. They may hold secrets, so they go when tfo exits, or with the next run if it was killed.
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorCode } from './errors.js';

let root: string | undefined;
let count = 0;

/** A path that nothing uses yet, in a folder that only this user can read. */
export function scratchPath(name: string): string {
  root ??= createRoot();
  return join(root, `${++count}-${name}`);
}

export function scratchDir(name: string): string {
  const path = scratchPath(name);
  mkdirSync(path);
  return path;
}

export function removeScratch(path: string): void {
  rmSync(path, { recursive: true, force: true });
}

function createRoot(): string {
  // Containers can share a temporary folder without sharing process ids.
  const prefix = `tfo-run-${hostname().replace(/\W/g, '_')}-`;
  sweep(prefix);
  const created = mkdtempSync(join(tmpdir(), `${prefix}${process.pid}-`));
  process.once('exit', () => removeScratch(created));
  return created;
}

function sweep(prefix: string): void {
  for (const name of readdirSync(tmpdir())) {
    if (!name.startsWith(prefix) || !hasEnded(Number.parseInt(name.slice(prefix.length), 10))) continue;
    try {
      removeScratch(join(tmpdir(), name));
    } catch {
      // It is another user's.
    }
  }
}

function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}
