import { TfoError } from '../host/errors.js';
import { limits } from '../host/limits.js';
import { isSecretName, redact } from '../host/secrets.js';

export interface SourceFile {
  /** The name shown in messages. */
  readonly path: string;
  readonly text: string;
}

/** Offsets into the file's text; `end` is exclusive. Every syntax node is one. */
export interface SourceRange {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** Line and column count from 1; `byte` from 0. */
export interface Position {
  readonly line: number;
  readonly column: number;
  readonly byte: number;
}

export interface Diagnostic {
  /** A short title, such as `Unsupported attribute`. */
  readonly summary: string;
  /** Whole sentences that give the cause. */
  readonly detail: string;
  readonly range?: SourceRange | undefined;
  /** The includes and dependencies that led here, innermost first. */
  readonly chain?: readonly ChainLink[];
  /** Not hidden by `try`, `can` or an untaken branch: for limits and cycles. */
  readonly fatal?: boolean;
}

export interface ChainLink {
  /** A phrase such as `included by` or `needed by dependency "vpc"`; the place follows it. */
  readonly label: string;
  readonly range?: SourceRange | undefined;
}

export interface DiagnosticJson {
  readonly severity: 'error';
  readonly summary: string;
  readonly detail: string;
  readonly range?: { readonly filename: string; readonly start: Position; readonly end: Position };
  readonly snippet?: { readonly code: string; readonly start_line: number; readonly highlight_start_offset: number; readonly highlight_end_offset: number };
  readonly chain?: readonly string[];
}

/** The only kind of exception that `try`, `can` and conditionals catch. */
export class DiagnosticError extends TfoError {
  constructor(readonly diagnostic: Diagnostic) {
    // `try` makes and drops many of these: the stack is not captured, and the text is built only when read.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super('');
    Error.stackTraceLimit = stackTraceLimit;
    Object.defineProperty(this, 'message', { get: () => formatDiagnostic(diagnostic), configurable: true });
  }

  /** The same fault, with one more step of how it was reached. */
  via(label: string, range?: SourceRange): DiagnosticError {
    return new DiagnosticError({ ...this.diagnostic, chain: [...(this.diagnostic.chain ?? []), { label, range }] });
  }

  toJSON(): DiagnosticJson {
    return diagnosticToJson(this.diagnostic);
  }
}

/** Shorthand: `throw diagnosticError('Unsupported argument', 'An argument named "x" is not expected here.', attribute)`. */
export function diagnosticError(summary: string, detail: string, range?: SourceRange): DiagnosticError {
  return new DiagnosticError({ summary, detail, range });
}

export function nestingError(range: SourceRange): DiagnosticError {
  const detail = `This is more than ${limits.nesting} levels deep, which is the limit.`;
  return new DiagnosticError({ summary: 'Nested too deeply', detail, range, fatal: true });
}

/** Whether `try` and `can` may swallow this exception. */
export function isRecoverable(error: unknown): error is DiagnosticError {
  return error instanceof DiagnosticError && !error.diagnostic.fatal;
}

export function formatDiagnostic({ summary, detail, range, chain = [] }: Diagnostic): string {
  const title = `${range ? `${formatRange(range)}: ` : ''}${summary}${detail && `: ${detail}`}`;
  return redact([title, ...(range ? excerpt(range) : []), ...chain.map((link) => `  ${formatLink(link)}`)].join('\n'));
}

export function diagnosticToJson({ summary, detail, range, chain }: Diagnostic): DiagnosticJson {
  const json: DiagnosticJson = { severity: 'error', summary, detail: redact(detail), ...(chain?.length ? { chain: chain.map(formatLink) } : {}) };
  if (!range) return json;
  const [start, end] = [positionAt(range.file, range.start), positionAt(range.file, range.end)];
  const { text, from, to } = firstLine(range);
  const snippet = { code: text, start_line: start.line, highlight_start_offset: from, highlight_end_offset: to };
  return { ...json, range: { filename: range.file.path, start, end }, snippet };
}

/** `path:line:column`. */
export function formatRange(range: SourceRange): string {
  const { line, column } = positionAt(range.file, range.start);
  return `${range.file.path}:${line}:${column}`;
}

export function positionAt({ text }: SourceFile, offset: number): Position {
  let [line, lineStart] = [1, 0];
  for (let next = text.indexOf('\n'); next >= 0 && next < offset; next = text.indexOf('\n', lineStart)) [line, lineStart] = [line + 1, next + 1];
  return { line, column: offset - lineStart + 1, byte: Buffer.byteLength(text.slice(0, offset)) };
}

export function sourceText(range: SourceRange): string {
  return range.file.text.slice(range.start, range.end);
}

function formatLink({ label, range }: ChainLink): string {
  return range ? `${label} ${formatRange(range)}` : label;
}

const EXCERPT_MARGIN = 100;

function excerpt(range: SourceRange): string[] {
  const { text, from, to } = firstLine(range);
  if (text.trim() === '') return [];
  const number = String(positionAt(range.file, range.start).line);
  const [left, right] = [Math.max(0, from - EXCERPT_MARGIN), Math.min(to, from + EXCERPT_MARGIN)];
  const marker = text.slice(left, from).replace(/[^\t]/g, ' ') + '^'.repeat(Math.max(1, right - from));
  return [`  ${number} | ${text.slice(left, right + EXCERPT_MARGIN)}`, `  ${' '.repeat(number.length)} | ${marker}`];
}

/** The line on which the range starts, without secrets, and the range's place in it. */
function firstLine({ file: { text }, start, end }: SourceRange): { text: string; from: number; to: number } {
  const lineStart = start === 0 ? 0 : text.lastIndexOf('\n', start - 1) + 1;
  const lineEnd = text.indexOf('\n', start);
  const written = text.slice(lineStart, lineEnd < 0 ? undefined : lineEnd).replace(/\r$/, '');
  const line = redact(maskSecretSettings(maskSensitiveCall(written)));
  return { text: line, from: Math.min(start - lineStart, line.length), to: Math.min(end - lineStart, line.length) };
}

/** A literal given to `sensitive` is not yet a known secret when the line fails before the call is made. */
function maskSensitiveCall(line: string): string {
  const start = line.search(/(?<![\w-])sensitive\s*\(/);
  if (start < 0) return line;
  const pieces = line.slice(start).replace(/\\./g, '**').split('"');
  return line.slice(0, start) + pieces.map((piece, index) => (index % 2 === 1 ? '*'.repeat(piece.length) : piece)).join('"');
}

/** Nor is the literal of a setting such as `password`, before its block has been evaluated. */
function maskSecretSettings(line: string): string {
  const setting = /(?<![\w-])([\w-]{1,64})("?[ \t]{0,64}[=:][ \t]{0,64}["'“])((?:[^"\\]|\\.){1,4096})/g;
  return line.replace(setting, (whole, name: string, sign: string, text: string) =>
    isSecretName(name) && !text.startsWith('${') ? name + sign + '*'.repeat(text.length) : whole,
  );
}
