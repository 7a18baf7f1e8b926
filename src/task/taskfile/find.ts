import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isDirectory, isFile } from '../../host/files.js';
import { refuse } from '../errors.js';

const fileNames =
  ['', '.dist'].flatMap((dist) => ['yml', 'yaml'].flatMap((extension) => [`Taskfile${dist}.${extension}`, `taskfile${dist}.${extension}`]));

/** The file itself, or the Taskfile in the folder. */
export function taskfileAt(path: string): string | undefined {
  return (isDirectory(path) ? fileNames.map((name) => join(path, name)) : [path]).find(isFile);
}

/** Looks upwards, but not into another user's folder: whoever can write there could run commands as this user. */
export function nearestTaskfile(start: string): string {
  for (let dir = start; isDirectory(dir); dir = dirname(dir)) {
    const found = taskfileAt(dir);
    if (found) return found;
    if (dirname(dir) === dir || statSync(dirname(dir)).uid !== statSync(start).uid) break;
  }
  return refuse('noTaskfile', `There is no Taskfile in ${start} or in a folder above it with the same owner. tfo task --init creates one.`);
}
