import { TfoError } from '../../host/errors.js';
import type { TaskContext } from '../context.js';
import { compileTask } from '../evaluate/compile.js';
import { Evaluator } from '../evaluate/variables.js';
import { getTask } from '../taskfile/lookup.js';
import { checkUpToDate } from './guards.js';

/** Fails if one of the tasks would run its commands. */
export async function checkStatus(context: TaskContext, names: readonly string[], signal: AbortSignal): Promise<void> {
  const evaluator = new Evaluator(context);
  const stale: string[] = [];
  for (const name of names) {
    const call = { ...getTask(context.taskfile, name), name, vars: new Map() };
    const task = await compileTask(context, evaluator, call, await evaluator.scopeOf(call, false));
    if (!(await checkUpToDate(context, task, signal)).unchanged) stale.push(task.title);
  }
  if (stale.length > 0) throw new TfoError(`Not up to date: ${stale.join(', ')}.`);
}
