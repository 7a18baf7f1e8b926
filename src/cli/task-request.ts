import { dirname, resolve } from 'node:path';
import { homeDir } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import { isFile } from '../host/files.js';
import type { TaskSettings } from '../task/context.js';
import type { ProjectRequest } from '../task/project.js';
import { Preferences } from '../task/settings.js';
import type { OutputStyle } from '../task/taskfile/model.js';
import type { Invocation } from './command.js';
import type { taskCommandFlags } from './flags/task.js';

type TaskInvocation = Invocation<typeof taskCommandFlags>;

/** Flags win over `TASK_*` variables, and those over .taskrc files. */
export function taskRequestOf(invocation: TaskInvocation): ProjectRequest & { readonly color: boolean } {
  const { flags, workingDir, env, args, rest } = invocation;
  if (flags.global && flags.dir) throw new TfoError('--global and --dir cannot be used together.');
  const dir = flags.global ? homeDir(env) : flags.dir;
  const near = resolve(workingDir, dir ?? flags.taskfile ?? '.');
  const preferences = new Preferences(isFile(near) ? dirname(near) : near, env);
  const gentle = preferences.flag('x-gentle-force') ?? false;
  const settings: TaskSettings = {
    dry: flags.dry ?? preferences.flag('dry'),
    force: flags['force-all'] || (flags.force && !gentle) ? 'all' : flags.force ? 'named' : undefined,
    silent: flags.silent ?? preferences.flag('silent'),
    verbose: flags.verbose ?? preferences.flag('verbose'),
    yes: flags.yes ?? preferences.flag('assume-yes') ?? flags['non-interactive'],
    failfast: flags.failfast ?? preferences.flag('failfast'),
    exitCode: flags['exit-code'],
    parallel: flags.parallel,
    interactive: flags.interactive ?? preferences.flag('interactive'),
    concurrency: flags.concurrency ?? Math.max(Number(preferences.text('concurrency')), 0),
    output: outputStyleOf(invocation, preferences),
    tempDir: flags['temp-dir'] ?? preferences.text('temp-dir'),
    envPrecedence: preferences.flag('x-env-precedence'),
  };
  return {
    workingDir,
    env,
    dir,
    userDir: flags.dir ? resolve(workingDir, flags.dir) : workingDir,
    taskfile: flags.taskfile,
    settings,
    assignments: args.filter((word) => word.includes('=')),
    args: rest,
    ownCommand: [process.execPath, process.argv[1]!, 'task'],
    color: invocation.color && (flags.color ?? preferences.flag('color') ?? true),
  };
}

function outputStyleOf({ flags }: TaskInvocation, preferences: Preferences): OutputStyle | undefined {
  const name = flags.output ?? preferences.text('output');
  if (name === 'grouped' || name === 'errors-only') {
    if (flags.all || flags.graph) return undefined;
    throw new TfoError(`--output ${name} needs --all. For one run, use --output group.`);
  }
  const group = {
    begin: flags['output-group-begin'] ?? preferences.text('output-group-begin'),
    end: flags['output-group-end'] ?? preferences.text('output-group-end'),
    errorOnly: flags['output-group-error-only'] ?? preferences.flag('output-group-error-only'),
  };
  if (name === 'group') return { name, ...group };
  if (Object.values(group).some(Boolean)) throw new TfoError('The --output-group-* flags need --output group.');
  if (name === undefined || name === 'interleaved' || name === 'prefixed') return name && { name };
  throw new TfoError(`TASK_OUTPUT must be one of interleaved, group, prefixed, not "${name}".`);
}
