import { setMaxListeners } from 'node:events';
import { runChild, type StreamName } from '../../host/child.js';
import type { Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { interruptedExitCode, Interrupts } from '../../host/interrupts.js';
import { removeScratch } from '../../host/scratch.js';
import type { ShellOptions } from '../taskfile/model.js';
import { processesUnder, signalAll } from './process-tree.js';
import { findBash, prepareLaunch, type Plumbing } from './script.js';

export type OutputHandler = (stream: StreamName, chunk: Buffer) => void | Promise<void>;

export interface ShellHost {
  /** tfo's own environment. */
  readonly env: Environment;
  readonly interrupts: Interrupts;
  /** Whether commands read tfo's standard input. */
  readonly stdin: boolean;
  /** Set when commands may use the user's terminal. They then share tfo's process group, where a Ctrl-C reaches them directly. */
  readonly terminal?: { readonly interruptedByKeyboard: boolean } | undefined;
}

export interface ShellCommand {
  readonly command: string;
  readonly dir: string;
  readonly env: Environment;
  readonly options?: ShellOptions;
  /** Stops the command: a timeout, a failed sibling, a changed file, or the user. */
  readonly signal: AbortSignal;
  readonly plumbing: Plumbing;
  readonly onOutput?: OutputHandler | undefined;
  /** Only a task's own commands read standard input. */
  readonly main?: boolean;
}

const graceMs = 2000;
const holdsState = /^(terraform|tofu|terragrunt)/;

/** Returns the exit code. Throws the signal's reason if that stopped the command, once it has ended. */
export async function runShell(host: ShellHost, request: ShellCommand): Promise<number> {
  const { signal, dir } = request;
  signal.throwIfAborted();
  const { args, cwd, scratch } = prepareLaunch(request.command, dir, request.plumbing, request.options ?? { set: [], shopt: [] });
  // Its own interrupts, so that a deferred command can start after the user's.
  const own = new Interrupts();
  const pids: number[] = [];
  const stop = (): void => {
    if (own.interrupted || stopping) return;
    stopping = setInterval(killUnlessSaving, graceMs);
    if (!host.terminal) return own.raise();
    const running = processesUnder(pids);
    pids.push(...running.map(({ pid }) => pid));
    if (!host.terminal.interruptedByKeyboard) signalAll(running, 'SIGINT');
  };
  // The user decides when to force an interrupted run; otherwise only TF gets as long as it needs.
  const killUnlessSaving = (): void => {
    const running = host.interrupts.interrupted ? [] : processesUnder(pids);
    if (!running.some(({ program }) => holdsState.test(program))) signalAll(running, 'SIGKILL');
  };
  let stopping: NodeJS.Timeout | undefined;
  signal.addEventListener('abort', stop);
  const release = host.interrupts.track({ interrupt: stop, kill: () => signalAll(processesUnder(pids), 'SIGKILL') });
  try {
    const exitCode = await runChild(findBash(host.env), args, {
      cwd,
      env: { ...request.env, PWD: dir },
      interrupts: own,
      onOutput: request.onOutput,
      stdin: host.stdin && request.main,
      ownsTerminal: host.terminal !== undefined,
      interruptGroup: true,
      onSpawn: (pid) => pids.push(pid),
    });
    signal.throwIfAborted();
    return exitCode;
  } finally {
    clearInterval(stopping);
    signal.removeEventListener('abort', stop);
    release();
    scratch.forEach(removeScratch);
  }
}

/** The signal under which everything that the user can interrupt runs. */
export function interruptSignal(interrupts: Interrupts): AbortSignal {
  const controller = new AbortController();
  const abort = (): void => controller.abort(new TfoError('Interrupted.', { exitCode: interruptedExitCode }));
  setMaxListeners(0, controller.signal);
  if (interrupts.interrupted) abort();
  interrupts.signal.addEventListener('abort', abort);
  return controller.signal;
}
