import { interruptedExitCode } from '../host/interrupts.js';
import { isUnfinished } from '../run/queue.js';
import type { Session } from '../run/session.js';
import { checkCallable, type Project } from '../task/project.js';
import { runTasksInUnits } from '../task/units.js';
import type { Invocation } from './command.js';
import type { taskCommandFlags } from './flags/task.js';
import { queueOptionsOf, withManyUnits } from './many-units.js';
import { ask } from './prompt.js';
import { inTurn } from './task-console.js';

/** `tfo task --all`. Returns the exit code. */
export function runInUnits(invocation: Invocation<typeof taskCommandFlags>, project: Project, names: readonly string[]): Promise<number> {
  const { flags, interactive } = invocation;
  checkCallable(project, names);
  const output = flags.output === 'grouped' || flags.output === 'errors-only' ? flags.output : undefined;
  return withManyUnits({ ...invocation, flags: { ...flags, output } }, { name: 'task', args: names }, async (session, selection) => {
    const results = await runTasksInUnits(session, selection, {
      ...queueOptionsOf(flags),
      ...(flags['no-order'] && { ignoreDependencyOrder: true }),
      project,
      names,
      reverse: flags.reverse,
      status: flags.status,
      ask: interactive ? askOnce(session) : undefined,
    });
    if (session.interrupts.interrupted) return interruptedExitCode;
    return results.find(({ status }) => status === 'failed')?.exitCode ?? Number(results.some(isUnfinished));
  });
}

/** One answer serves every unit that asks the same question. */
function askOnce(session: Session): (question: string) => Promise<string> {
  const answers = new Map<string, Promise<string>>();
  const askPaused = inTurn(async (question) => {
    await session.emit({ type: 'pause' });
    return ask(question).finally(() => session.emit({ type: 'resume' }));
  });
  return (question) => {
    if (!answers.has(question)) answers.set(question, askPaused(question));
    return answers.get(question)!;
  };
}
