// Reads quoted strings, heredocs and template files into a flat run of pieces.
import { stringValue } from '../value/values.js';
import type { ExpressionParser } from './expression-parser.js';
import { buildTemplate, removeIndent, trimEndSpace, trimStartSpace, type Piece } from './template-pieces.js';
import type { Expression } from './tree.js';

export type TemplateForm = 'quoted' | 'heredoc' | 'bare';

const ESCAPES = new Map([['n', '\n'], ['r', '\r'], ['t', '\t'], ['"', '"'], ['\\', '\\']]);

/** Starts with the opening quote or marker as the parser's current token, and stops with the closing one there. */
export function readTemplate(parser: ExpressionParser, form: TemplateForm): Expression {
  const { text, file, start } = parser;
  if (form === 'quoted') {
    const stop = nextSpecial(text, parser.end, true);
    if (text[stop] === '"') {
      const value = stringValue(text.slice(parser.end, stop));
      parser.take('text', parser.end, stop);
      parser.take('string-end', stop, stop + 1);
      return { kind: 'literal', file, start, end: stop + 1, value };
    }
  }
  const opener = parser.tokenText();
  const marker = form === 'heredoc' ? opener.replace(/^<<-?/, '').trimEnd() : '';
  const pieces: Piece[] = [];
  let stripsNext = false;
  while (!closes(parser, form, marker, start)) {
    const from = parser.end;
    if (startsSequence(text, from)) {
      const previous = pieces.at(-1);
      if (text[from + 2] === '~' && previous?.kind === 'text') previous.text = trimEndSpace(previous.text);
      pieces.push(readSequence(parser));
      stripsNext = parser.end - parser.start === 2;
    } else {
      const literal = readText(parser, form);
      pieces.push({ kind: 'text', text: stripsNext ? trimStartSpace(literal) : literal, start: from, end: parser.end });
      stripsNext = false;
    }
  }
  if (opener.startsWith('<<-')) removeIndent(pieces);
  return buildTemplate(pieces, parser.range(start, parser.end));
}

function closes(parser: ExpressionParser, form: TemplateForm, marker: string, start: number): boolean {
  const { text, end: position } = parser;
  if (form === 'bare') return position >= text.length;
  if (position >= text.length) {
    const detail = form === 'quoted' ? 'There is no closing quote for this string.' : `There is no line with only ${marker} to end this heredoc.`;
    parser.fail('Unterminated template string', detail, parser.range(start, start + 1));
  }
  let end = position + 1;
  if (form === 'quoted') {
    if (text[position] === '\n' || text[position] === '\r') failOpenString(parser, start, position);
    if (text[position] !== '"') return false;
  } else {
    if (text[position - 1] !== '\n') return false;
    end = text.indexOf('\n', position);
    if (end < 0) end = text.length;
    else if (text[end - 1] === '\r') end--;
    if (text.slice(position, end).trim() !== marker) return false;
  }
  parser.take('string-end', position, end);
  return true;
}

function failOpenString(parser: ExpressionParser, start: number, end: number): never {
  const detail = /[\u201c\u201d]/.test(parser.text.slice(start, end))
    ? 'The string has a curly quote where a straight double quote (") should close it.'
    : 'A quoted string must close on its own line. For a line break, write \\n or use a heredoc.';
  return parser.fail('Invalid multi-line string', detail, parser.range(start, end));
}

function startsSequence(text: string, position: number): boolean {
  return text[position + 1] === '{' && (text[position] === '$' || text[position] === '%');
}

function nextSpecial(text: string, from: number, quoted: boolean): number {
  let position = from;
  for (; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code === 36 || code === 37 || code === 10 || (quoted && (code === 34 || code === 92 || code === 13))) break;
  }
  return position;
}

/** Reads at most one line, because `~` strips white space no further than that. */
function readText(parser: ExpressionParser, form: TemplateForm): string {
  const { text, end: from } = parser;
  let result = '';
  let position = from;
  for (;;) {
    const stop = nextSpecial(text, position, form === 'quoted');
    result += text.slice(position, stop);
    position = stop;
    const char = text[stop];
    if (char === '\\') {
      const [decoded, length] = readEscape(parser, stop);
      result += decoded;
      position += length;
    } else if ((char === '$' || char === '%') && text[stop + 1] !== '{') {
      const escaped = text[stop + 1] === char && text[stop + 2] === '{';
      result += escaped ? `${char}{` : char;
      position += escaped ? 3 : 1;
    } else break;
  }
  if (form !== 'quoted' && text[position] === '\n') {
    result = `${parser.dropsCarriageReturns && result.endsWith('\r') ? result.slice(0, -1) : result}\n`;
    position++;
  }
  parser.take('text', from, position);
  return result;
}

function readEscape(parser: ExpressionParser, start: number): [text: string, length: number] {
  const selector = parser.text.charAt(start + 1);
  const simple = ESCAPES.get(selector);
  if (simple) return [simple, 2];
  const count = selector === 'u' ? 4 : selector === 'U' ? 8 : 0;
  const fail = (detail: string): never => parser.fail('Invalid escape sequence', detail, parser.range(start, start + 2));
  if (count === 0) fail('A backslash must be followed by n, r, t, ", \\, u or U. For a backslash itself, write \\\\.');
  const digits = parser.text.slice(start + 2, start + 2 + count);
  if (digits.length < count || !/^[\da-f]+$/i.test(digits)) fail(`\\${selector} must be followed by ${count} hexadecimal digits.`);
  const code = Number.parseInt(digits, 16);
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) fail(`U+${digits} is not a character.`);
  return [String.fromCodePoint(code), count + 2];
}

/** `${ … }` or `%{ … }`. */
function readSequence(parser: ExpressionParser): Piece {
  const { text, end: start, skipsNewlines } = parser;
  parser.take('sequence', start, start + (text[start + 2] === '~' ? 3 : 2));
  parser.skipsNewlines = true;
  parser.next();
  const piece: Piece = text[start] === '$' ? { kind: 'value', expression: parser.expression(), start, end: parser.previousEnd } : readDirective(parser, start);
  if (parser.at('end') || parser.at('"')) {
    parser.fail('Unclosed template sequence', 'There is no closing brace for this sequence.', parser.range(start, start + 2));
  }
  if (!parser.at('}') && !parser.at('~}')) {
    parser.fail('Extra characters in template sequence', 'A closing brace is expected here. To pass ${ on to another language, write $${.');
  }
  parser.skipsNewlines = skipsNewlines;
  return piece;
}

function readDirective(parser: ExpressionParser, start: number): Piece {
  const keyword = parser.at('name') ? parser.tokenText() : '';
  if (keyword === 'for') return { kind: 'for', header: parser.forHeader(), start, end: parser.previousEnd };
  if (keyword !== 'if' && keyword !== 'else' && keyword !== 'endif' && keyword !== 'endfor') {
    parser.fail('Invalid template directive', 'One of if, else, endif, for and endfor is expected after %{. For the text %{ itself, write %%{.');
  }
  parser.next();
  if (keyword === 'if') return { kind: 'if', expression: parser.expression(), start, end: parser.previousEnd };
  return { kind: keyword, start, end: parser.previousEnd };
}
