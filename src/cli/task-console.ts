import { fstatSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { Interrupts } from '../host/interrupts.js';
import type { TaskConsole, TaskContext } from '../task/context.js';
import type { OutputHandler } from '../task/shell/shell.js';
import type { Invocation } from './command.js';
import { ask } from './prompt.js';

const runsTf = /(?<![\w.-])(terraform|tofu|terragrunt)(\.exe)?["']?\s/;

/** Connects tasks that run in no unit straight to tfo's own streams and terminal. */
export function openTaskConsole(
  { env, log, interactive }: Invocation<{}>,
  interrupts: Interrupts,
  color: boolean,
): Pick<TaskContext, 'host' | 'console'> {
  const terminal = isatty(0) || isatty(2) ? { interruptedByKeyboard: false } : undefined;
  if (terminal) process.prependListener('SIGINT', () => (terminal.interruptedByKeyboard = true));
  let readerLeft = false;
  const write: OutputHandler = (stream, chunk) =>
    new Promise((resolve) => {
      process[stream].write(chunk, (error) => {
        readerLeft ||= Boolean(error);
        resolve();
      });
    });
  return {
    host: { env, interrupts, stdin: true, terminal },
    console: {
      write,
      log,
      plumbingFor: (command) => (readerLeft || runsTf.test(command) ? shieldedPlumbing() : 'inherit'),
      color,
      ask: interactive ? inTurn(ask) : undefined,
    },
  };
}

/**
 * A reader that leaves (`| head`) would end TF before it has saved its state, so tfo stands between TF and a pipe.
 * It does not for every command, since it would then have to wait for those that leave a server running.
 */
function shieldedPlumbing(): ReturnType<TaskConsole['plumbingFor']> {
  const [stdout, stderr] = [fstatSync(1), fstatSync(2)];
  if (![stdout, stderr].some((stream) => stream.isFIFO() || stream.isSocket())) return 'inherit';
  return stdout.ino !== 0 && stdout.ino === stderr.ino ? 'merged' : 'separate';
}

/** Tasks that run side by side ask one after another. */
export function inTurn(askOne: (question: string) => Promise<string>): (question: string) => Promise<string> {
  let last: Promise<unknown> = Promise.resolve();
  return (question) => (last = last.then(() => askOne(question))) as Promise<string>;
}
