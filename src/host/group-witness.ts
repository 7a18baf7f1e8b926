// A Ctrl-C reaches all of tfo's process group, and `kill` only tfo. A signal does not say which it was, but a bystander in the group dies of only one.
import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';

export interface GroupWitness {
  /** Whether the signal that tfo has just had went to its whole group. */
  sawSignal(): Promise<boolean>;
  dismiss(): void;
}

const patienceMs = 500;

export function callWitness(): GroupWitness {
  // It also ends when tfo does, as its input closes.
  const witness = spawn('/bin/sh', ['-c', 'read line'], { stdio: ['pipe', 'ignore', 'ignore'] });
  const died = new Promise<boolean>((resolve) => witness.once('error', () => resolve(false)).once('exit', (code) => resolve(code === null || code > 128)));
  return {
    sawSignal: () => Promise.race([died, sleep(patienceMs, false, { ref: false })]),
    dismiss: () => void witness.stdin?.destroy(),
  };
}
