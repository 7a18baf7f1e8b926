export interface TfoErrorOptions extends ErrorOptions {
  readonly exitCode?: number;
}

/** A fault that the user can act on. Its message is shown without a stack trace, so it must name the cause. */
export class TfoError extends Error {
  readonly exitCode: number;

  constructor(message: string, options: TfoErrorOptions = {}) {
    super(message, options);
    this.exitCode = options.exitCode ?? 1;
  }
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
