// Tells whether a process recorded earlier still runs, although the system reuses pids.
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { errorCode } from './errors.js';

let machine: string | undefined;
let self: string | undefined;

/** Equal for two processes that can see each other's pids. Holds only letters, digits, "." and "-". */
export function machineId(): string {
  machine ??= `${hostname().slice(0, 64)}.${orEmpty(() => readlinkSync('/proc/self/ns/pid'))}`.replace(/[^A-Za-z0-9.-]/g, '');
  return machine;
}

/** The pid and, where the system tells, the start time. */
export function processId(pid: number): string {
  const describe = (): string => `${pid}.${status(pid)?.started ?? ''}`;
  return pid === process.pid ? (self ??= describe()) : describe();
}

export function isRunning(id: string): boolean {
  const [digits, started] = id.split('.');
  const pid = Number(digits);
  if (!(pid > 0)) return false;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  const now = status(pid);
  return !now || (now.state !== 'Z' && (!started || now.started === started));
}

function status(pid: number): { state: string; started: string } | undefined {
  const line = process.platform === 'linux' ? orEmpty(() => readFileSync(`/proc/${pid}/stat`, 'latin1')) : '';
  if (!line) return undefined;
  // The program's name comes first, in brackets, and may hold anything.
  const fields = line.slice(line.lastIndexOf(')') + 2).split(' ');
  return { state: fields[0]!, started: fields[19]! };
}

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}
