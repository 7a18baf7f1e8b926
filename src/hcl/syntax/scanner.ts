// Cuts native syntax into tokens, one at a time. The text of templates is read by template.ts.
import { limits } from '../../host/limits.js';
import { DiagnosticError, diagnosticError, type SourceFile, type SourceRange } from '../diagnostics.js';
import { invalidCharacter } from './characters.js';
import type { BinaryOperator } from './tree.js';

export type TokenType =
  | 'name' | 'number' | 'newline' | 'end' | 'comment' | 'heredoc' | '"'
  | BinaryOperator | '!' | '=' | '=>' | '?' | ':' | '::' | ',' | '.' | '...' | '(' | ')' | '[' | ']' | '{' | '}' | '~}'
  | 'text' | 'string-end' | 'sequence';

export interface Token {
  readonly type: TokenType;
  readonly start: number;
  readonly end: number;
}

export type TokenListener = (token: Token) => void;

const NAME = /[\p{ID_Start}_][\p{ID_Continue}-]*/uy;
const NUMBER = /\d(?:\.*(?:\d+|[eE][+-]?\d))*/y;
const HEREDOC = /<<-?[\p{ID_Start}_][\p{ID_Continue}-]*\r?\n/uy;

/** Whether the text can be written as a bare name. */
export function isIdentifier(text: string): boolean {
  NAME.lastIndex = 0;
  return NAME.test(text) && NAME.lastIndex === text.length;
}

export class Scanner {
  readonly text: string;
  /** The current token. Scanning goes on from its end. */
  type: TokenType = 'newline';
  start = 0;
  end = 0;
  /** Where the token before the current one ended. */
  previousEnd = 0;
  /** Inside most brackets a line break is only white space. */
  skipsNewlines = false;
  private count = 0;

  /** `listener` hears of every token, comments and skipped line breaks too, for the formatter. */
  constructor(readonly file: SourceFile, private readonly listener?: TokenListener) {
    this.text = file.text;
  }

  next(): void {
    this.previousEnd = this.end;
    let type: TokenType;
    do {
      type = this.scan();
      this.record(type);
    } while (type === 'comment' || (type === 'newline' && this.skipsNewlines));
    this.type = type;
  }

  /** Makes a stretch that the template reader has read the current token. */
  take(type: TokenType, start: number, end: number): void {
    this.type = type;
    this.start = start;
    this.end = end;
    this.record(type);
  }

  at(type: TokenType): boolean {
    return this.type === type;
  }

  atKeyword(word: string): boolean {
    return this.type === 'name' && this.end - this.start === word.length && this.text.startsWith(word, this.start);
  }

  tokenText(): string {
    return this.text.slice(this.start, this.end);
  }

  range(start = this.start, end = this.end): SourceRange {
    return { file: this.file, start, end };
  }

  fail(summary: string, detail: string, range = this.range()): never {
    throw diagnosticError(summary, detail, range);
  }

  private record(type: TokenType): void {
    this.listener?.({ type, start: this.start, end: this.end });
    if (++this.count <= limits.tokens) return;
    const detail = `It has more than ${limits.tokens} tokens, which is the limit.`;
    throw new DiagnosticError({ summary: 'File too large', detail, range: this.range(), fatal: true });
  }

  private scan(): TokenType {
    const { text } = this;
    let start = this.end;
    let code = text.charCodeAt(start);
    while (code === 32 || code === 9) code = text.charCodeAt(++start);
    this.start = start;
    this.end = start + 1;
    if (isAsciiNameStart(code)) return this.scanName();
    if (code >= 48 && code <= 57 && this.match(NUMBER)) return 'number';
    const char = text.charAt(start);
    switch (char) {
      case '\n':
        return 'newline';
      case '"': case '{': case '}': case '[': case ']': case '(': case ')': case ',': case '?': case '+': case '-': case '*': case '%':
        return char;
      case '=':
        return this.follows('=') ? '==' : this.follows('>') ? '=>' : '=';
      case '.':
        return this.follows('..') ? '...' : '.';
      case ':':
        return this.follows(':') ? '::' : ':';
      case '!':
        return this.follows('=') ? '!=' : '!';
      case '>':
        return this.follows('=') ? '>=' : '>';
      case '<':
        return this.follows('=') ? '<=' : this.match(HEREDOC) ? 'heredoc' : '<';
      case '#':
        return this.scanLineComment();
      case '/':
        return this.follows('/') ? this.scanLineComment() : this.follows('*') ? this.scanBlockComment() : '/';
      case '':
        this.end = start;
        return 'end';
      default:
        if (char === '\r' && this.follows('\n')) return 'newline';
        if (char === '&' && this.follows('&')) return '&&';
        if (char === '|' && this.follows('|')) return '||';
        if (char === '~' && this.follows('}')) return '~}';
        if (this.match(NAME)) return 'name';
        throw invalidCharacter(this.file, start);
    }
  }

  private scanName(): TokenType {
    let end = this.end;
    let code = this.text.charCodeAt(end);
    while (isAsciiNameStart(code) || (code >= 48 && code <= 57) || code === 45) code = this.text.charCodeAt(++end);
    this.end = end;
    if (code > 127) this.match(NAME);
    return 'name';
  }

  private scanLineComment(): TokenType {
    const lineEnd = this.text.indexOf('\n', this.end);
    this.end = lineEnd < 0 ? this.text.length : lineEnd;
    return 'comment';
  }

  private scanBlockComment(): TokenType {
    const close = this.text.indexOf('*/', this.end);
    if (close < 0) this.fail('Unterminated comment', 'There is no "*/" to end this comment.');
    this.end = close + 2;
    return 'comment';
  }

  private follows(rest: string): boolean {
    if (!this.text.startsWith(rest, this.end)) return false;
    this.end += rest.length;
    return true;
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.start;
    if (!pattern.test(this.text)) return false;
    this.end = pattern.lastIndex;
    return true;
  }
}

function isAsciiNameStart(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
}
