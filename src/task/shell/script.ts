// Turns a command into the arguments of a bash that behaves like Task's built-in shell.
import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { isDirectory, isFile } from '../../host/files.js';
import { scratchDir, scratchPath } from '../../host/scratch.js';
import type { ShellOptions } from '../taskfile/model.js';
import { shellQuote } from './words.js';

/** Where a command's output goes. `merged` sends both streams to the handler as one. */
export type Plumbing = 'inherit' | 'discard' | 'separate' | 'merged';

export interface Launch {
  readonly args: readonly string[];
  readonly cwd: string;
  /** To be removed afterwards. */
  readonly scratch: readonly string[];
}

export function findBash(env: Environment): string {
  const name = process.platform === 'win32' ? 'bash.exe' : 'bash';
  const dirs = [...(env['PATH'] ?? env['Path'] ?? '').split(delimiter).filter(Boolean), '/bin'];
  const found = dirs.map((dir) => join(dir, name)).find(isFile);
  if (!found) throw new TfoError('Tasks run in bash, which is not on the PATH.');
  return found;
}

// Linux refuses an argument of 128 KB, and Windows a command line of 32 K characters.
const longestArgument = 16_000;

// Node gives its children sockets, on which `> /dev/stderr` fails, so `cat` stands in between with real pipes.
// It outlasts an interrupt and tfo itself, or a broken pipe would end TF before it has saved its state.
const relay = "(trap '' INT TERM; command -p cat 2>/dev/null || command -p cat >/dev/null)";

export function prepareLaunch(command: string, dir: string, plumbing: Plumbing, options: ShellOptions): Launch {
  const scratch: string[] = [];
  // Variables and checks are evaluated before a task's folder is created; an empty one stands in for it.
  const cwd = isDirectory(dir) ? dir : scratch[scratch.push(scratchDir('task-dir')) - 1]!;
  const settings = [
    plumbing === 'discard' && 'exec >/dev/null 2>&1',
    cwd !== dir && `PWD=${shellQuote(dir)}; pwd() { printf '%s\\n' "$PWD"; }`,
    // Older bashes lack these two.
    'shopt -s lastpipe inherit_errexit 2>/dev/null',
    // With a trap, bash stays around instead of becoming its last program, so signals reach each process once.
    'trap : EXIT',
    'set -e',
    options.shopt.length > 0 && `shopt -s ${options.shopt.join(' ')}`,
    options.set.length > 0 && `set ${options.set.map((option) => (option.length === 1 ? `-${option}` : `-o ${option}`)).join(' ')}`,
  ].filter(Boolean);
  // One line keeps the line numbers of errors right, but options that change parsing apply only from the next.
  const script = settings.join('; ') + (options.shopt.length > 0 ? '\n' : '; ') + command;
  const direct = ['--norc', '-c', script, 'task'];
  if (script.length > longestArgument) {
    scratch.push(scratchPath('task.sh'));
    writeFileSync(scratch.at(-1)!, script, { mode: 0o600 });
    direct.splice(1, 3, scratch.at(-1)!);
  }
  if (plumbing === 'inherit' || plumbing === 'discard') return { args: direct, cwd, scratch };
  const redirections = plumbing === 'merged' ? `> >${relay} 2>&1` : `2> >(${relay} >&2) > >${relay}`;
  return { args: ['--norc', '-c', `exec ${redirections}; exec "$BASH" "$@"`, 'task', ...direct], cwd, scratch };
}
