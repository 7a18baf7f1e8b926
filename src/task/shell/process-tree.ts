import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';

export interface RunningProcess {
  readonly pid: number;
  readonly parent: number;
  readonly group: number;
  readonly program: string;
}

/** These processes, the members of their groups, and all that descend from either. */
export function processesUnder(roots: readonly number[]): RunningProcess[] {
  const all = listProcesses();
  const found = new Set(all.filter(({ pid, group }) => roots.includes(pid) || roots.includes(group)));
  for (const { pid } of found) for (const other of all) if (other.parent === pid) found.add(other);
  return [...found];
}

export function signalAll(processes: readonly RunningProcess[], signal: NodeJS.Signals): void {
  for (const { pid } of processes) orNothing(() => String(process.kill(pid, signal)));
}

function listProcesses(): RunningProcess[] {
  if (process.platform !== 'linux') {
    const table = orNothing(() => execFileSync('ps', ['-A', '-o', 'pid=,ppid=,pgid=,comm='], { encoding: 'utf8', stdio: 'pipe' }));
    return [...table.matchAll(/^ *(\d+) +(\d+) +(\d+) (.*)$/gm)].map((row) => describe(row[1], row[2], row[3], row[4]));
  }
  return readdirSync('/proc').flatMap((name) => {
    const row = /^\d+$/.test(name) && /^\d+ \((.*)\) [^Z] (\d+) (\d+)/s.exec(orNothing(() => readFileSync(`/proc/${name}/stat`, 'latin1')));
    return row ? [describe(name, row[2], row[3], row[1])] : [];
  });
}

function describe(pid = '', parent = '', group = '', program = ''): RunningProcess {
  return { pid: Number(pid), parent: Number(parent), group: Number(group), program: basename(program.trim()) };
}

// Any process may end between being listed and being read or signalled.
function orNothing(attempt: () => string): string {
  try {
    return attempt();
  } catch {
    return '';
  }
}
