import { setTimeout as sleep } from 'node:timers/promises';
import { errorMessage } from '../../host/errors.js';
import { statIfExists } from '../../host/files.js';
import type { TaskContext } from '../context.js';
import { compileTask, describeCall, type CompiledTask } from '../evaluate/compile.js';
import { matchFiles } from '../evaluate/globs.js';
import { Evaluator } from '../evaluate/variables.js';
import { findTask } from '../taskfile/lookup.js';
import type { Variables } from '../taskfile/model.js';
import { cancellable } from './concurrency.js';
import { announce } from './output.js';
import { Runner } from './runner.js';

const mostCalls = 10_000;
const neverWatched = /[\\/](\.git|\.hg|node_modules|\.terraform|\.terragrunt-cache)[\\/]/;

/** Runs the tasks, and again whenever a source of theirs or of a task that they call changes, until the signal. */
export async function watchTasks(context: TaskContext, names: readonly string[], intervalMs: number, signal: AbortSignal): Promise<void> {
  const tasks = await reachableTasks(context, names);
  await announce(context, 'command', `Started watching for tasks: ${names.join(', ')}`);
  const together = { ...context, settings: { ...context.settings, parallel: true } };
  while (!signal.aborted) {
    await cancellable(signal, async (round, cancel) => {
      const before = snapshot(tasks);
      const running = new Runner(together, round).run(names).then(
        () => announce(context, 'command', `Finished running: ${names.join(', ')}`),
        (error: unknown) => round.aborted || context.console.log.error(errorMessage(error)),
      );
      await settledChange(tasks, before, intervalMs, signal);
      cancel(new Error('a source changed'));
      await running;
    });
  }
}

/** Polling works on every file system and sees files in new folders. It never takes more than a tenth of the time. */
async function settledChange(tasks: readonly CompiledTask[], before: string, intervalMs: number, signal: AbortSignal): Promise<void> {
  for (let [last, pause] = [before, intervalMs]; !signal.aborted; ) {
    await sleep(pause, undefined, { signal }).catch(() => {});
    const startedAt = Date.now();
    const now = snapshot(tasks);
    if (now !== before && now === last) return;
    [last, pause] = [now, Math.max(intervalMs, (Date.now() - startedAt) * 10)];
  }
}

function snapshot(tasks: readonly CompiledTask[]): string {
  const describe = (file: string): string => {
    const stats = statIfExists(file);
    return `${file} ${stats?.mtimeMs} ${stats?.size}`;
  };
  const watched = (task: CompiledTask): string[] =>
    matchFiles(task.sources, task.globContext).filter((file) => !neverWatched.test(file.slice(task.dir.length)));
  return tasks.flatMap(watched).map(describe).join('\n');
}

async function reachableTasks(context: TaskContext, names: readonly string[]): Promise<CompiledTask[]> {
  const evaluator = new Evaluator(context);
  const calls = new Map<string, { name: string; vars: Variables }>(names.map((name) => [name, { name, vars: new Map() }]));
  const tasks: CompiledTask[] = [];
  for (const { name, vars } of calls.values()) {
    const found = findTask(context.taskfile, name);
    if (!found || tasks.length > mostCalls) continue;
    const call = { ...found, name, vars };
    const task = await compileTask(context, evaluator, call, await evaluator.scopeOf(call, false));
    tasks.push(task);
    for (const step of [...task.deps, ...task.cmds].filter((candidate) => candidate.task !== '')) {
      calls.set(describeCall(step), { name: step.task, vars: step.vars });
    }
  }
  return tasks;
}
