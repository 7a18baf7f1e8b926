import { errorMessage, TfoError } from '../host/errors.js';

/** Task's exit codes, which scripts rely on. */
const exitCodes = {
  noTaskfile: 100,
  taskfileExists: 101,
  badSchema: 102,
  badVersion: 107,
  invalidTaskfile: 109,
  includeCycle: 110,
  wrongChecksum: 111,
  noSuchTask: 200,
  taskFailed: 201,
  internalTask: 202,
  nameClash: 203,
  callsItself: 204,
  cancelled: 205,
  missingVariable: 206,
  wrongVariable: 207,
} as const;

export function refuse(reason: keyof typeof exitCodes, message: string): never {
  throw new TfoError(message, { exitCode: exitCodes[reason] });
}

/** Gives the faults of `work` an exit code. */
export function refusing<Result>(reason: keyof typeof exitCodes, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof TfoError) refuse(reason, error.message);
    throw error;
  }
}

/** A command that ran and failed, which is the only kind of fault that `ignore_error` covers. */
export class CommandExit extends TfoError {}

export class TaskFailure extends TfoError {
  /** The first fault, below any number of calls. */
  readonly root: unknown;

  constructor(
    readonly task: string,
    cause: unknown,
  ) {
    const inner = cause instanceof TaskFailure ? cause : undefined;
    super(inner?.message ?? `Task "${task}" failed: ${errorMessage(cause)}`, { exitCode: exitCodes.taskFailed, cause });
    this.root = inner?.root ?? cause;
  }
}

/** The exit code of the command behind a fault, if there is one. */
export function commandExitCode(error: unknown): number | undefined {
  const root = error instanceof TaskFailure ? error.root : error;
  return root instanceof CommandExit ? root.exitCode : undefined;
}

/** For `--exit-code`: the same fault, with the exit code of the command behind it. */
export function withCommandExitCode(error: unknown): unknown {
  const exitCode = commandExitCode(error);
  return exitCode === undefined ? error : new TfoError(errorMessage(error), { exitCode, cause: error });
}
