import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { TfoError } from '../host/errors.js';
import { interruptedExitCode } from '../host/interrupts.js';

/** Asks on standard error and reads one line from the terminal. A secret answer is not echoed. */
export function ask(question: string, options: { readonly secret?: boolean; readonly signal?: AbortSignal } = {}): Promise<string> {
  const muted = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({ input: process.stdin, output: options.secret ? muted : process.stderr, terminal: process.stdin.isTTY === true, signal: options.signal });
  if (options.secret) process.stderr.write(question);
  return new Promise<string>((resolve, reject) => {
    const cancel = (): void => {
      if (!options.secret) process.stderr.write('\n');
      reject(new TfoError('Cancelled.', { exitCode: interruptedExitCode }));
    };
    reader.once('SIGINT', () => reader.close()).once('close', cancel);
    reader.question(question, (answer) => {
      reader.off('close', cancel);
      resolve(answer);
    });
  }).finally(() => {
    reader.close();
    if (options.secret) process.stderr.write('\n');
  });
}

export async function confirm(question: string, signal?: AbortSignal): Promise<boolean> {
  return /^y(es)?$/i.test((await ask(`${question} (y/n) `, { signal })).trim());
}
