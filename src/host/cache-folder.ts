import { accessSync, constants, mkdirSync, utimesSync } from 'node:fs';
import { errorCode, errorMessage } from './errors.js';

/** Creates a folder of the user's cache. If it cannot be written, as in a container with a read-only home, returns why. */
export function whyUnwritable(folder: string): string | undefined {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return undefined;
  } catch (error) {
    if (!['EACCES', 'EROFS', 'EPERM', 'ENOTDIR', 'ENOENT'].includes(errorCode(error) ?? '')) throw error;
    return `${errorMessage(error)}. Set TFO_CACHE_DIR to a folder that tfo can write.`;
  }
}

/** An entry's time tells `cache prune` when it was last needed. */
export function markNeeded(entry: string): void {
  try {
    utimesSync(entry, new Date(), new Date());
  } catch {
    // Another user's entry is still good to read.
  }
}
