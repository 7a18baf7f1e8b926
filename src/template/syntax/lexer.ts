import { TemplateError, type TemplateSource } from '../errors.js';
import type { Span } from './tree.js';

export interface Token extends Span {
  readonly kind: 'text' | 'open' | 'close' | 'word' | 'field' | 'variable' | 'dot' | 'number' | 'quoted' | 'symbol' | 'eof';
  readonly text: string;
}

const spaces = ' \t\r\n';
const spacesPattern = /[ \t\r\n]*/y;
const patterns: readonly (readonly [Token['kind'], RegExp])[] = [
  ['number', /(?:[+-]|(?=\.?\d))(?:0[xX][\da-fA-F_]*(?:\.[\da-fA-F_]*)?(?:[pP][+-]?[\d_]*)?|[\d_]*(?:\.[\d_]*)?(?:[eE][+-]?[\d_]*)?)\w*/y],
  ['field', /\.[\p{L}\p{Nd}_]+/uy],
  ['dot', /\./y],
  ['variable', /\$[\p{L}\p{Nd}_]*/uy],
  ['word', /[\p{L}\p{Nd}_]+/uy],
  ['symbol', /:=|[=|(),]/y],
];

/** Splits a template into tokens, with comments dropped and trim markers applied. */
export function tokenize(source: TemplateSource): Token[] {
  const { text } = source;
  const tokens: Token[] = [];
  let at = 0;
  while (at < text.length) {
    const found = text.indexOf('{{', at);
    const open = found < 0 ? text.length : found;
    const trims = text[open + 2] === '-' && isSpace(text[open + 3]);
    let end = open;
    if (trims) while (end > at && isSpace(text[end - 1])) end--;
    if (end > at) tokens.push({ kind: 'text', text: text.slice(at, end), start: at, end });
    if (found < 0) break;
    const inside = open + (trims ? 4 : 2);
    at = text.startsWith('/*', inside) ? skipComment(source, inside) : readAction(source, open, inside, tokens);
  }
  tokens.push({ kind: 'eof', text: '', start: text.length, end: text.length });
  return tokens;
}

function isSpace(character: string | undefined): boolean {
  return character !== undefined && spaces.includes(character);
}

function skipSpaces(text: string, at: number): number {
  spacesPattern.lastIndex = at;
  spacesPattern.test(text);
  return spacesPattern.lastIndex;
}

/** Where the text goes on, if a closing delimiter starts here. */
function afterClose(text: string, at: number): number | undefined {
  if (text.startsWith('}}', at)) return at + 2;
  return isSpace(text[at]) && text.startsWith('-}}', at + 1) ? skipSpaces(text, at + 4) : undefined;
}

function skipComment(source: TemplateSource, start: number): number {
  const end = source.text.indexOf('*/', start + 2);
  if (end < 0) throw new TemplateError(source, start, 'unclosed comment');
  const after = afterClose(source.text, end + 2);
  if (after === undefined) throw new TemplateError(source, end, 'comment ends before closing delimiter');
  return after;
}

function readAction(source: TemplateSource, open: number, inside: number, tokens: Token[]): number {
  const { text } = source;
  tokens.push({ kind: 'open', text: '{{', start: open, end: inside });
  for (let at = inside; at < text.length; ) {
    const after = afterClose(text, at);
    if (after !== undefined) {
      tokens.push({ kind: 'close', text: '}}', start: at, end: after });
      return after;
    }
    if (isSpace(text[at])) {
      at++;
    } else {
      const token = readToken(source, at);
      tokens.push(token);
      at = token.end;
    }
  }
  throw new TemplateError(source, open, 'unclosed action: this {{ has no }}');
}

function readToken(source: TemplateSource, start: number): Token {
  const { text } = source;
  if ('"\'`'.includes(text[start]!)) return readQuoted(source, start);
  for (const [kind, pattern] of patterns) {
    pattern.lastIndex = start;
    const match = pattern.exec(text)?.[0];
    if (!match) continue;
    const end = start + match.length;
    if (kind !== 'symbol' && text[end] === '-') {
      throw new TemplateError(source, end, 'bad character "-": read a key that has one with index, and put a space before -}}');
    }
    return { kind, text: match, start, end };
  }
  const character = String.fromCodePoint(text.codePointAt(start)!);
  const cause = /[‘’“”]/.test(character) ? ': it is a curly quote; use "' : character === '\u00a0' ? ': it is a non-breaking space' : '';
  throw new TemplateError(source, start, `unexpected ${JSON.stringify(character)} in action${cause}`);
}

function readQuoted(source: TemplateSource, start: number): Token {
  const { text } = source;
  const quote = text[start];
  for (let at = start + 1; at < text.length && (quote === '`' || text[at] !== '\n'); at++) {
    if (text[at] === quote) return { kind: 'quoted', text: text.slice(start, at + 1), start, end: at + 1 };
    if (text[at] === '\\' && quote !== '`') at++;
  }
  throw new TemplateError(source, start, 'unterminated quoted string');
}
