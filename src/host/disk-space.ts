import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { isAbsentError } from './files.js';

/** How many bytes can still be written at `path`, which need not exist. Infinite if its file system does not tell. */
export function freeBytes(path: string): number {
  try {
    const { blocks, bavail, bfree, bsize } = statfsSync(path);
    return blocks === 0 ? Infinity : (process.getuid?.() === 0 ? bfree : bavail) * bsize;
  } catch (error) {
    return isAbsentError(error) && dirname(path) !== path ? freeBytes(dirname(path)) : Infinity;
  }
}
