import { parseDuration } from '../../hcl/functions/go/time.js';
import { TfoError } from '../../host/errors.js';
import { relativePosix } from '../../host/paths.js';
import { redact } from '../../host/secrets.js';
import type { TaskContext } from '../../task/context.js';
import { TaskFailure, withCommandExitCode } from '../../task/errors.js';
import { Runner } from '../../task/execute/runner.js';
import { checkStatus } from '../../task/execute/status.js';
import { watchTasks } from '../../task/execute/watch.js';
import { initTaskfile } from '../../task/init.js';
import { checkCallable, openProject } from '../../task/project.js';
import { interruptSignal } from '../../task/shell/shell.js';
import { formatJsonList, formatNames, formatTable, listTasks } from '../../task/show/list.js';
import { formatSummary } from '../../task/show/summary.js';
import { findTask, getTask } from '../../task/taskfile/lookup.js';
import { defineCommand, type Invocation } from '../command.js';
import { selectionFlags } from '../flags/selection.js';
import { variablesOf, type FlagSpec } from '../flags/spec.js';
import { taskCommandFlags } from '../flags/task.js';
import { listenForSignals } from '../signals.js';
import { openTaskConsole } from '../task-console.js';
import { taskRequestOf } from '../task-request.js';

type TaskInvocation = Invocation<typeof taskCommandFlags>;

export const command = defineCommand({
  usage: '[TASK...] [VAR=value...] [-- ARGS...]',
  examples: [
    ['tfo task --list', 'List the tasks'],
    ['tfo task deploy ENV=prod', 'Run a task with a variable'],
    ['tfo task --all lint --affected', 'Run a task in each unit that this branch changes'],
  ],
  flags: taskCommandFlags,
  async run(invocation) {
    const { flags: given, args, log, workingDir } = invocation;
    checkCombination(invocation);
    if (given.init) return invocation.print(`Taskfile created: ${relativePosix(workingDir, initTaskfile(workingDir, args[0]))}\n`);
    const request = taskRequestOf(invocation);
    const project = openProject(request);
    const named = args.filter((word) => !word.includes('='));
    const names = named.length > 0 ? named : ['default'];
    if (given.all || given.graph) return (await import('../task-units.js')).runInUnits(invocation, project, names);

    const interrupts = listenForSignals(log);
    const signal = interruptSignal(interrupts);
    const context: TaskContext = { ...project, ...openTaskConsole(invocation, interrupts, request.color) };
    if (given.list || given['list-all']) return showList(invocation, context, signal);
    if (given.status) return checkStatus(context, names, signal);
    if (given.summary) return showSummaries(invocation, context, names);
    if (names.some((name) => !findTask(project.taskfile, name))) await offerTasks(invocation, context);
    checkCallable(project, names);
    try {
      await runOrWatch(invocation, context, names, signal);
    } catch (error) {
      if (error instanceof TaskFailure && invocation.env['GITHUB_ACTIONS'] === 'true') invocation.print(annotationOf(error));
      signal.throwIfAborted();
      throw given['exit-code'] ? withCommandExitCode(error) : error;
    }
  },
});

function checkCombination({ flags: given, env }: TaskInvocation): void {
  const listing = given.list || given['list-all'];
  if (given.list && given['list-all']) throw new TfoError('--list and --list-all cannot be used together.');
  if (given.json && !listing) throw new TfoError('--json needs --list or --list-all.');
  if ((given.nested || given['no-status']) && !given.json) throw new TfoError('--nested and --no-status need --json.');
  if (given.all || given.graph) {
    const clash = (['list', 'list-all', 'summary', 'watch', 'init'] as const).find((name) => given[name]);
    if (clash) throw new TfoError(`--${clash} cannot be used with --all.`);
    if (given.reverse && given['no-order']) throw new TfoError('--reverse and --no-order cannot be used together.');
  } else {
    // A value from a variable such as TG_FILTER may be meant for other commands.
    const isTyped = ([name, spec]: [string, FlagSpec]): boolean =>
      [given[name as keyof typeof given] ?? []].flat().length > 0 && !variablesOf(name, spec).some((variable) => env[variable]);
    const { reverse, 'no-order': noOrder } = taskCommandFlags;
    const stray = Object.entries({ ...selectionFlags, reverse, 'no-order': noOrder }).find(isTyped)?.[0];
    if (stray) throw new TfoError(`--${stray} needs --all.`);
  }
}

async function runOrWatch({ flags: given }: TaskInvocation, context: TaskContext, names: readonly string[], signal: AbortSignal): Promise<void> {
  const watched = names.filter((name) => given.watch || getTask(context.taskfile, name).task.watch);
  const intervalMs = given.interval ? Number(parseDuration(given.interval)) / 1e6 : (context.taskfile.interval?.millis ?? 100);
  await new Runner(context, signal).run(names.filter((name) => !watched.includes(name)));
  if (watched.length > 0) await watchTasks(context, watched, intervalMs, signal);
}

async function showList({ flags: given, print }: TaskInvocation, context: TaskContext, signal: AbortSignal): Promise<void> {
  const tasks = await listTasks(context, { all: given['list-all'] ?? false, sort: given.sort });
  if (given.json) print(await formatJsonList(context, tasks, { status: !given['no-status'], nested: given.nested ?? false }, signal));
  else if (context.settings.silent) return print(formatNames(tasks));
  else if (tasks.length > 0) print(formatTable(tasks, context.console));
  if (tasks.length === 0) {
    throw new TfoError(given.list ? 'No task has a description. --list-all shows those without one.' : 'The Taskfile has no tasks.');
  }
}

async function offerTasks({ print }: TaskInvocation, context: TaskContext): Promise<void> {
  const tasks = await listTasks(context, { all: false });
  if (tasks.length > 0) print(formatTable(tasks, context.console));
}

async function showSummaries({ print }: TaskInvocation, context: TaskContext, names: readonly string[]): Promise<void> {
  for (const [index, name] of names.entries()) print((index > 0 ? '\n\n' : '') + redact(await formatSummary(context, name)));
}

function annotationOf({ task, message }: TaskFailure): string {
  const escape = (text: string, unsafe: RegExp): string => redact(text).replace(unsafe, encodeURIComponent);
  return `::error title=${escape(`Task '${task}' failed`, /[%\r\n:,]/g)}::${escape(message, /[%\r\n]/g)}\n`;
}
