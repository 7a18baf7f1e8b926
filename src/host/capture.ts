import type { Environment } from './environment.js';
import { TfoError } from './errors.js';

export interface CaptureOptions {
  readonly cwd?: string;
  /** The program's whole environment. */
  readonly env: Environment;
  readonly input?: string | Uint8Array;
  /** Lets the program ask the user: it reads tfo's standard input and writes to tfo's standard error. */
  readonly interactive?: boolean;
}

export interface Captured {
  readonly exitCode: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a helper program (git, sops, a user's command) without a shell. Only failing to start it is an error. */
export async function capture(program: string, args: readonly string[], options: CaptureOptions): Promise<Captured> {
  const { execa } = await import('execa');
  const result = await execa(program, args, {
    cwd: options.cwd,
    env: options.env,
    extendEnv: false,
    ...(options.input === undefined ? { stdin: options.interactive ? 'inherit' : 'ignore' } : { input: options.input }),
    stderr: options.interactive ? 'inherit' : 'pipe',
    reject: false,
    stripFinalNewline: false,
    forceKillAfterDelay: false,
  });
  if (result.exitCode === undefined && result.signal === undefined) {
    const cause = result.code === 'ENOENT' ? 'it was not found' : (result.originalMessage ?? 'it failed to start');
    throw new TfoError(`Cannot run ${program}: ${cause}.`);
  }
  return { exitCode: result.exitCode ?? 1, stdout: String(result.stdout ?? ''), stderr: String(result.stderr ?? '') };
}
