// Starts a program for a unit: its output becomes events, and its end is kept to explain a failure.
import { basename } from 'node:path';
import { firstError, plainDiagnostics } from '../../engine/output-text.js';
import { runChild, type ChildOptions, type StreamName } from '../../host/child.js';
import type { OutputEvent } from '../events.js';
import { CommandFailure } from '../queue.js';
import type { ActiveUnit } from './active-unit.js';

export type OutputHandler = (stream: StreamName, chunk: Buffer) => void | Promise<void>;

export interface ProcessOptions extends Pick<ChildOptions, 'cwd' | 'env' | 'stdin' | 'ownsTerminal' | 'durable' | 'interruptGroup'> {
  readonly role: OutputEvent['role'];
  /** Stands between the program and the run's listener. */
  readonly intercept?: ((emit: OutputHandler) => OutputHandler) | undefined;
  /** The program writes straight to tfo's streams, as one that drives the terminal must. */
  readonly direct?: boolean | undefined;
}

export interface ProcessResult {
  readonly exitCode: number;
  /** The end of each stream, without colour. */
  stdout(): string;
  stderr(): string;
}

const keptBytes = 256 * 1024;

export async function runProcess(unit: ActiveUnit, program: string, args: readonly string[], options: ProcessOptions): Promise<ProcessResult> {
  const { session, job } = unit;
  const tails = { stdout: new Tail(), stderr: new Tail() };
  const emit = emitterFor(unit, program, args, options.role);
  const handle = options.intercept?.(emit) ?? emit;
  unit.log.debug(`Running ${[program, ...args].join(' ')} in ${options.cwd}`);
  const exitCode = await runChild(program, args, {
    ...options,
    stdin: options.stdin && job.stdin,
    interrupts: session.interrupts,
    onSpawn: (pid) => unit.lock.addChild(pid),
    onOutput: options.direct ? undefined : (stream, chunk) => handle(stream, tails[stream].keep(chunk)),
  });
  return { exitCode, stdout: () => tails.stdout.text(), stderr: () => tails.stderr.text() };
}

export function emitterFor({ session, job }: ActiveUnit, program: string, args: readonly string[], role: OutputEvent['role']): OutputHandler {
  const unit = { dir: job.unit.dir, name: job.unit.name };
  return (stream, chunk) => (chunk.length > 0 ? session.emit({ type: 'output', unit, stream, chunk, program: basename(program), args, role }) : undefined);
}

export function stderrOnly(emit: OutputHandler): OutputHandler {
  return (stream, chunk) => (stream === 'stderr' ? emit(stream, chunk) : undefined);
}

/** `what` names the program, such as `terraform plan` or `The hook "lint"`. */
export function failureOf(what: string, result: ProcessResult): CommandFailure {
  const output = result.stderr().trim() || result.stdout();
  const error = firstError(output);
  return new CommandFailure(`${what} failed${error ? `: ${error}` : ` with exit code ${result.exitCode}.`}`, result.exitCode, output);
}

class Tail {
  readonly #chunks: Buffer[] = [];
  #size = 0;

  keep(chunk: Buffer): Buffer {
    this.#chunks.push(chunk);
    this.#size += chunk.length;
    while (this.#size - this.#chunks[0]!.length >= keptBytes) this.#size -= this.#chunks.shift()!.length;
    return chunk;
  }

  text(): string {
    return plainDiagnostics(Buffer.concat(this.#chunks).toString());
  }
}
