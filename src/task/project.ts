import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import type { Environment } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import { toPosix } from '../host/paths.js';
import { scratchDir } from '../host/scratch.js';
import { stringList, type TemplateValue } from '../template/value.js';
import type { TaskContext, TaskSettings } from './context.js';
import { refuse } from './errors.js';
import { taskFunctions } from './evaluate/functions.js';
import { expandPath, shellQuote } from './shell/words.js';
import { nearestTaskfile, taskfileAt } from './taskfile/find.js';
import { loadTaskfile } from './taskfile/load.js';
import { getTask } from './taskfile/lookup.js';
import type { Variable } from './taskfile/model.js';

export interface ProjectRequest {
  readonly workingDir: string;
  readonly env: Environment;
  /** Where to look for the Taskfile; with `taskfile`, where its tasks run. */
  readonly dir?: string | undefined;
  /** `USER_WORKING_DIR`. */
  readonly userDir: string;
  /** A file, its folder, or "-" for standard input. */
  readonly taskfile?: string | undefined;
  readonly settings: TaskSettings;
  /** `VAR=value` words. */
  readonly assignments: readonly string[];
  /** What follows `--`. */
  readonly args: readonly string[];
  /** The words that start `tfo task`. */
  readonly ownCommand: readonly string[];
}

/** A Taskfile with the command line's values, ready to be run anywhere. */
export type Project = Omit<TaskContext, 'host' | 'console'>;

export function openProject(request: ProjectRequest): Project {
  const { workingDir, env, settings, args } = request;
  const dir = resolve(workingDir, request.dir ?? '.');
  const path = locate(request, dir);
  const rootDir = request.taskfile && request.dir ? dir : dirname(path);
  const functions = taskFunctions(env, workingDir);
  const taskfile = loadTaskfile(path, { env, functions, workingDir, content: request.taskfile === '-' ? readFileSync(0) : undefined });
  const given: Record<string, TemplateValue> = {
    CLI_ARGS: args.map(shellQuote).join(' '),
    CLI_ARGS_LIST: stringList([...args]),
    CLI_FORCE: settings.force !== undefined,
    CLI_SILENT: settings.silent ?? false,
    CLI_VERBOSE: settings.verbose ?? false,
    CLI_ASSUME_YES: settings.yes ?? false,
    CLI_OFFLINE: false,
  };
  let launcher: string | undefined;
  return {
    taskfile,
    functions,
    settings,
    rootDir,
    tempDir: tempDirOf(rootDir, settings.tempDir ?? '.task', env),
    userDir: request.userDir,
    given: new Map(Object.entries(given)),
    onDemand: new Map([['TASK_EXE', () => (launcher ??= writeLauncher(request.ownCommand))]]),
    assignments: new Map(request.assignments.map(parseAssignment)),
  };
}

/** Refuses before anything runs if one of the tasks is unknown or internal. */
export function checkCallable({ taskfile }: Project, names: readonly string[]): void {
  for (const name of names) {
    if (getTask(taskfile, name).task.internal) refuse('internalTask', `Task "${name}" is internal: only other tasks can call it.`);
  }
}

function locate({ taskfile, workingDir }: ProjectRequest, dir: string): string {
  if (!taskfile) return nearestTaskfile(dir);
  if (taskfile === '-') return join(dir, '__stdin__');
  if (/^(\w+:\/\/|git@)/.test(taskfile)) throw new TfoError('Remote Taskfiles are not supported; use a local copy.');
  return taskfileAt(resolve(workingDir, taskfile)) ?? refuse('noTaskfile', `There is no Taskfile at ${resolve(workingDir, taskfile)}.`);
}

/** A folder outside the project gets a subfolder for it. */
function tempDirOf(rootDir: string, chosen: string, env: Environment): string {
  const path = expandPath(chosen, env);
  return isAbsolute(path) ? join(path, basename(rootDir)) : resolve(rootDir, path);
}

function parseAssignment(word: string): [string, Variable] {
  const name = word.slice(0, word.indexOf('='));
  return [name, { place: `the argument ${name}`, kind: 'template', value: word.slice(name.length + 1) }];
}

/** Taskfiles take `TASK_EXE` for one program, so a script stands for the two words `tfo task`. */
function writeLauncher(words: readonly string[]): string {
  const path = join(scratchDir('task-exe'), 'task');
  writeFileSync(path, `#!/bin/sh\nexec ${words.map(shellQuote).join(' ')} "$@"\n`, { mode: 0o700 });
  return toPosix(path);
}
