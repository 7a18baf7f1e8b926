// Turns the flat pieces of a template into a tree.
import { limits } from '../../host/limits.js';
import { diagnosticError, nestingError, type SourceRange } from '../diagnostics.js';
import { stringValue } from '../value/values.js';
import type { ForHeader } from './expression-parser.js';
import type { Expression } from './tree.js';

export type Piece = { readonly start: number; readonly end: number } & (
  | { readonly kind: 'text'; text: string }
  | { readonly kind: 'value' | 'if'; readonly expression: Expression }
  | { readonly kind: 'for'; readonly header: ForHeader }
  | { readonly kind: 'else' | 'endif' | 'endfor' }
);

export function buildTemplate(pieces: readonly Piece[], { file, start, end }: SourceRange): Expression {
  const [first] = pieces;
  if (pieces.length === 1 && first?.kind === 'value') return { kind: 'parentheses', file, start, end, inner: first.expression };
  let index = 0;

  const readRun = (depth: number, from: number): Expression => {
    const parts: Expression[] = [];
    for (let piece = pieces[index]; piece && !isCloser(piece); piece = pieces[index]) {
      index++;
      if (piece.kind === 'text') parts.push(readText(piece.text, piece.start));
      else parts.push(piece.kind === 'value' ? piece.expression : readDirective(piece, depth + 1));
    }
    return { kind: 'template', file, start: from, end: parts.at(-1)?.end ?? from, parts };
  };

  const readText = (head: string, from: number): Expression => {
    const texts = [head];
    for (let piece = pieces[index]; piece?.kind === 'text'; piece = pieces[++index]) texts.push(piece.text);
    return { kind: 'literal', file, start: from, end: pieces[index - 1]!.end, value: stringValue(texts.join('')) };
  };

  const readDirective = (opener: Piece, depth: number): Expression => {
    const range = { file, start: opener.start, end: opener.end };
    if (depth > limits.nesting) throw nestingError(range);
    const body = readRun(depth, opener.end);
    if (opener.kind === 'if' && pieces[index]?.kind === 'else') index++;
    const otherwise = readRun(depth, body.end);
    const closer = pieces[index++];
    if (!closer) throw diagnosticError('Unexpected end of template', `This ${opener.kind} directive has no end${opener.kind}.`, range);
    if (closer.kind !== `end${opener.kind}`) throw unexpected(closer, `An end${opener.kind} directive is expected here.`);
    range.end = closer.end;
    if (opener.kind === 'for') return { kind: 'template-for', ...range, ...opener.header, body };
    return { kind: 'conditional', ...range, condition: (opener as Piece & { kind: 'if' | 'value' }).expression, whenTrue: body, whenFalse: otherwise };
  };

  const unexpected = (piece: Piece, detail: string): Error =>
    diagnosticError(`Unexpected ${piece.kind} directive`, detail, { file, start: piece.start, end: piece.end });

  if (pieces.every((piece) => piece.kind === 'text')) {
    return { kind: 'literal', file, start, end, value: stringValue(pieces.map((piece) => piece.text).join('')) };
  }
  const template = readRun(0, start);
  if (index < pieces.length) throw unexpected(pieces[index]!, 'No directive is open here.');
  return { ...template, end };
}

function isCloser({ kind }: Piece): boolean {
  return kind === 'else' || kind === 'endif' || kind === 'endfor';
}

/** For `<<-`: takes the smallest indent off every line that is not blank. A line that `~` joined to the one before does not count. */
export function removeIndent(pieces: readonly Piece[]): void {
  const lines: { text: string }[] = [];
  let indent = Infinity;
  let startsLine = true;
  for (const piece of pieces) {
    if (startsLine && piece.kind !== 'text') return;
    if (startsLine && piece.kind === 'text') {
      const rest = trimStartSpace(piece.text);
      if (rest !== '' || !piece.text.endsWith('\n')) {
        indent = Math.min(indent, piece.text.length - rest.length);
        lines.push(piece);
      }
    }
    startsLine = piece.kind === 'text' && piece.text.endsWith('\n');
  }
  for (const line of lines) line.text = line.text.slice(indent);
}

// Not `trim`, which differs from Unicode's white space in U+0085 and U+FEFF.
const SPACE = /\p{White_Space}/u;

export function trimStartSpace(text: string): string {
  let start = 0;
  while (text[start] === ' ' || SPACE.test(text.charAt(start))) start++;
  return text.slice(start);
}

export function trimEndSpace(text: string): string {
  let end = text.length;
  while (SPACE.test(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}
