import { basename, join, resolve } from 'node:path';
import { isDirectory, writeFileAtomic } from '../host/files.js';
import { refuse } from './errors.js';
import { taskfileAt } from './taskfile/find.js';

const starter = `version: '3'

tasks:
  default:
    desc: Show where the task runs; try it with tfo task --all
    cmds:
      - pwd
`;

/** Writes a first Taskfile and returns its path. The target is a folder, a file, or only an extension such as ".yaml". */
export function initTaskfile(dir: string, target = '.'): string {
  const given = resolve(dir, target);
  const path =
    isDirectory(given) ? join(given, 'Taskfile.yml') : /^\.\w+$/.test(basename(given)) ? join(given, '..', `Taskfile${basename(given)}`) : given;
  const existing = taskfileAt(given) ?? taskfileAt(path);
  if (existing) refuse('taskfileExists', `${existing} already exists.`);
  writeFileAtomic(path, starter);
  return path;
}
