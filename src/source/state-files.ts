// How tfo recognises state, which it never deletes or overwrites in a cache folder.
import { closeSync, openSync, readSync } from 'node:fs';

/** Whether a path (with `/`) is, or lies in, something with one of TF's names for state. */
export function isStatePath(path: string): boolean {
  return /\.tfstate(\.(\d+\.)?backup|\.d)?(\/|$)/.test(path);
}

/** Whether a file starts like state, plain or encrypted. The local backend's `path` can give it any name. */
export function holdsState(file: string): boolean {
  const head = Buffer.alloc(512);
  const descriptor = openSync(file, 'r');
  try {
    const text = head.toString('latin1', 0, readSync(descriptor, head));
    return /^\s*\{/.test(text) && /"serial"\s*:\s*\d/.test(text) && /"lineage"\s*:/.test(text);
  } finally {
    closeSync(descriptor);
  }
}
