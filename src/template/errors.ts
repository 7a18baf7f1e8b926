import { TfoError } from '../host/errors.js';

export interface TemplateSource {
  readonly name: string;
  readonly text: string;
}

/** A fault in a template. Its message starts with `name:line:column:`. */
export class TemplateError extends TfoError {
  readonly line: number;
  readonly column: number;
  /** The message without the position. */
  readonly reason: string;

  constructor(source: TemplateSource, offset: number, reason: string, cause?: unknown) {
    const before = source.text.slice(0, offset);
    const [line, column] = [before.split('\n').length, offset - before.lastIndexOf('\n')];
    super(`${source.name}:${line}:${column}: ${reason}`, { cause, exitCode: cause instanceof TfoError ? cause.exitCode : 1 });
    [this.line, this.column, this.reason] = [line, column, reason];
  }
}
