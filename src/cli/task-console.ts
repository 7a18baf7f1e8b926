import { isatty } from 'node:tty';
import type { Interrupts } from '../host/interrupts.js';
import type { TaskContext } from '../task/context.js';
import type { OutputHandler } from '../task/shell/shell.js';
import type { Invocation } from './command.js';
import { ask } from './prompt.js';

/** Connects tasks that run in no unit straight to tfo's own streams and terminal. */
export function openTaskConsole(
  { env, log, interactive }: Invocation<{}>,
  interrupts: Interrupts,
  color: boolean,
): Pick<TaskContext, 'host' | 'console'> {
  const terminal = isatty(0) || isatty(2) ? { interruptedByKeyboard: false } : undefined;
  if (terminal) process.prependListener('SIGINT', () => (terminal.interruptedByKeyboard = true));
  const write: OutputHandler = (stream, chunk) => new Promise((resolve) => process[stream].write(chunk, () => resolve()));
  return {
    host: { env, interrupts, stdin: true, terminal },
    console: {
      write,
      log,
      direct: true,
      color,
      ask: interactive ? inTurn(ask) : undefined,
    },
  };
}

/** Tasks that run side by side ask one after another. */
export function inTurn(askOne: (question: string) => Promise<string>): (question: string) => Promise<string> {
  let last: Promise<unknown> = Promise.resolve();
  return (question) => (last = last.then(() => askOne(question))) as Promise<string>;
}
