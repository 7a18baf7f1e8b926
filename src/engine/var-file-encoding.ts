// TF reads var files only as UTF-8, and JSON ones only without a byte-order mark.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { TfoError } from '../host/errors.js';
import { isFile } from '../host/files.js';
import { scratchPath } from '../host/scratch.js';
import { decodeText, detectUtf16 } from '../host/text.js';
import { parseTfArguments, type TfCommand } from './arguments.js';
import { automaticVarFiles } from './variable-sources.js';

/** The command with a private UTF-8 copy in place of each var file that TF could not read. `dir` is where TF runs. */
export function withReadableVarFiles({ name, args }: TfCommand, dir: string): TfCommand {
  const stuck = automaticVarFiles(dir).find(needsCopy);
  if (stuck) throw new TfoError(`${stuck} is saved as UTF-16 or with a byte-order mark, which TF cannot read; save it as plain UTF-8.`);
  const readable = parseTfArguments(args).flatMap(({ flag, value, words }) => {
    const path = flag === 'var-file' && value !== undefined ? resolve(dir, value) : undefined;
    if (path === undefined || !needsCopy(path)) return words;
    const copy = scratchPath(basename(path));
    writeFileSync(copy, decodeText(readFileSync(path), path), { mode: 0o600 });
    return [`-var-file=${copy}`];
  });
  return { name, args: readable };
}

function needsCopy(path: string): boolean {
  // Reading a pipe here would leave nothing for TF.
  if (!isFile(path) || path.startsWith('/dev/')) return false;
  const bytes = readFileSync(path);
  return detectUtf16(bytes) !== undefined || (path.endsWith('.json') && bytes.toString('utf8', 0, 3) === '\ufeff');
}
