import { interruptedExitCode, Interrupts } from '../host/interrupts.js';
import type { Logger } from '../host/logger.js';

// `npm run`, `timeout` and CI runners pass one signal on to both the process and its group, moments apart.
const echoWindowMs = 200;

/** Turns this process's signals into interrupts for its children, from now on. */
export function listenForSignals(log: Logger): Interrupts {
  const interrupts = new Interrupts();
  let firstAt: number | undefined;
  const onSignal = (signal: NodeJS.Signals): void => {
    if (firstAt === undefined) {
      log.warn('Interrupted. Waiting for running commands to stop and save their state; interrupt again to kill them.');
      interrupts.raise();
      firstAt = Date.now();
    } else if (signal !== 'SIGHUP' && Date.now() - firstAt > echoWindowMs) {
      log.warn('Killing running commands. Their state may be incomplete and still locked.');
      interrupts.raise();
      // The summary gets a moment, but a download or a lock that is being waited for cannot hold tfo.
      setTimeout(() => process.exit(interruptedExitCode), 1000).unref();
    }
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, onSignal);
  return interrupts;
}
