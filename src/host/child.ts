// Runs TF, hooks and tasks: programs whose output is streamed and that must never be cut short.
import { spawn, type ChildProcess } from 'node:child_process';
import { constants } from 'node:os';
import type { Environment } from './environment.js';
import { errorCode, errorMessage, TfoError } from './errors.js';
import { isDirectory } from './files.js';
import { callWitness } from './group-witness.js';
import { interruptedExitCode, type Interrupts } from './interrupts.js';
import { Spool } from './spool.js';

export type StreamName = 'stdout' | 'stderr';

export interface ChildOptions {
  readonly cwd: string;
  /** The program's whole environment. */
  readonly env: Environment;
  readonly interrupts: Interrupts;
  /** A promise holds back the next chunk. Without a handler the program writes to tfo's own streams. */
  readonly onOutput?: (stream: StreamName, chunk: Buffer) => void | Promise<void>;
  /** Whether it reads tfo's standard input. */
  readonly stdin?: boolean;
  /** It may open the terminal (ssh, sudo), so it stays in tfo's process group and a Ctrl-C reaches it directly. */
  readonly ownsTerminal?: boolean;
  /** It runs to its end even if tfo is killed. */
  readonly durable?: boolean;
  /** An interrupt also reaches the programs that it started, as a shell script needs. TF stops its own. */
  readonly interruptGroup?: boolean;
  readonly onSpawn?: (pid: number) => void;
}

/** Returns the exit code, 128 + N after signal N. Throws if the program cannot start or the run was already interrupted. */
export async function runChild(program: string, args: readonly string[], options: ChildOptions): Promise<number> {
  if (options.interrupts.interrupted) throw new TfoError('Interrupted.', { exitCode: interruptedExitCode });
  const { onOutput } = options;
  // A prompt must show at once; a log line may wait a little.
  const pollMs = options.stdin ? 30 : 250;
  const spools = onOutput && options.durable && Spool.hasRoom() ? [new Spool(pollMs), new Spool(pollMs)] : [];
  const outputs = spools.length > 0 ? spools.map(({ fd }) => fd) : onOutput ? (['pipe', 'pipe'] as const) : (['inherit', 'inherit'] as const);
  const detached = !options.ownsTerminal && process.platform !== 'win32';
  let child: ChildProcess | undefined;
  const exited = new Promise<number>((resolve, reject) => {
    child = spawn(program, args, { cwd: options.cwd, env: options.env, detached, stdio: [options.stdin ? 'inherit' : 'ignore', ...outputs] });
    child.once('error', reject).once('exit', (code, signal) => resolve(code ?? 128 + constants.signals[signal!]));
  }).finally(() => spools.forEach((spool) => spool.end()));

  const send = (signal: NodeJS.Signals, toGroup: boolean): void => sendSignal(child?.pid, signal, toGroup && detached);
  const witness = options.ownsTerminal && process.platform !== 'win32' ? callWitness() : undefined;
  const release = options.interrupts.track({
    interrupt() {
      // On Windows a signal cannot be sent, only a kill; the console tells the child itself.
      if (detached) send('SIGINT', options.interruptGroup ?? false);
      // After a Ctrl-C that it got directly, a second interrupt would make TF quit without saving.
      else void witness?.sawSignal().then((seen) => seen || child?.kill('SIGINT'));
    },
    kill: () => send('SIGKILL', true),
  });
  const faults: unknown[] = [];
  const pump = async (name: StreamName, source: AsyncIterable<Buffer> | null | undefined): Promise<void> => {
    for await (const chunk of source ?? []) {
      try {
        await onOutput?.(name, chunk);
      } catch (error) {
        // Reading goes on, or the program would die of a broken pipe.
        if (faults.length === 0) faults.push(error);
      }
    }
  };
  const pumps = Promise.allSettled([pump('stdout', spools[0] ?? child?.stdout), pump('stderr', spools[1] ?? child?.stderr)]);
  try {
    if (child?.pid !== undefined) options.onSpawn?.(child.pid);
  } catch (error) {
    faults.push(error);
  }
  try {
    const exitCode = await exited.catch((error: unknown) => Promise.reject(startFailure(program, options.cwd, error)));
    await pumps;
    if (faults.length > 0) throw faults[0];
    return exitCode;
  } finally {
    release();
    witness?.dismiss();
  }
}

function sendSignal(pid: number | undefined, signal: NodeJS.Signals, toGroup: boolean): void {
  try {
    if (pid !== undefined) process.kill(toGroup ? -pid : pid, signal);
  } catch {
    // It has just ended.
  }
}

function startFailure(program: string, cwd: string, error: unknown): TfoError {
  const missing = isDirectory(cwd) ? 'it was not found' : `the folder ${cwd} does not exist`;
  const causes: Record<string, string> = { ENOENT: missing, EACCES: 'it is not executable', E2BIG: 'its arguments and environment are too large' };
  return new TfoError(`Cannot run ${program}: ${causes[errorCode(error) ?? ''] ?? errorMessage(error)}.`, { cause: error });
}
