// Cuts a template into the tokens that the Nunjucks parser reads. Nunjucks' own lexer loses `\d` in strings and the difference
// between 1 and 1.0, and can't read `[[ a[0]]]` or raw blocks with other delimiters.
import { TfoError } from '../../host/errors.js';
import { escapeRegExp } from '../../host/regexp.js';
import type { Value } from './value.js';

export interface Syntax {
  readonly block: readonly [start: string, end: string];
  readonly variable: readonly [start: string, end: string];
  readonly comment: readonly [start: string, end: string];
  readonly trimBlocks: boolean;
  readonly lstripBlocks: boolean;
  readonly keepTrailingNewline: boolean;
  readonly newline: string;
}

export const defaultSyntax: Syntax = {
  block: ['{%', '%}'],
  variable: ['{{', '}}'],
  comment: ['{#', '#}'],
  trimBlocks: false,
  lstripBlocks: false,
  keepTrailingNewline: true,
  newline: '\n',
};

export interface Token {
  /** Every literal has the type "string", whose value the parser takes as it is. */
  readonly type: string;
  readonly value: Value;
  /** From 0. */
  readonly lineno: number;
  readonly colno: number;
}

const punctuation: Readonly<Record<string, string>> = {
  '(': 'left-paren',
  ')': 'right-paren',
  '[': 'left-bracket',
  ']': 'right-bracket',
  '{': 'left-curly',
  '}': 'right-curly',
  ',': 'comma',
  ':': 'colon',
  '~': 'tilde',
  '|': 'pipe',
};

const wordPattern = new RegExp(
  [
    String.raw`(?<space>\s+)`,
    String.raw`(?<float>(?<!\.)\d[\d_]*(?:\.\d[\d_]*(?:[eE][+-]?\d+)?|[eE][+-]?\d+))`,
    String.raw`(?<int>0x[\da-fA-F]+|0o[0-7]+|0b[01]+|\d[\d_]*)`,
    String.raw`(?<symbol>[\p{L}_][\p{L}\p{N}_]*)`,
    String.raw`(?<string>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')`,
    String.raw`\*\*|//|[=!<>]=|[-+*/%<>=.()[\]{},:~|]`,
  ].join('|'),
  'suy',
);

export function tokenize(source: string, name: string, syntax: Syntax): Token[] {
  const unix = source.replace(/\r\n?/g, '\n');
  return new Scanner(syntax.keepTrailingNewline ? unix : unix.replace(/\n$/, ''), name, syntax).scan();
}

class Scanner {
  private readonly tokens: Token[] = [];
  private at = 0;
  private line = 0;

  constructor(
    private readonly text: string,
    private readonly name: string,
    private readonly syntax: Syntax,
  ) {}

  scan(): Token[] {
    const { block, variable, comment } = this.syntax;
    const starts = [block[0], variable[0], comment[0]].sort((a, b) => b.length - a.length).map(escapeRegExp);
    const opening = new RegExp(`(${starts.join('|')})([-+]?)`, 'g');
    const rawStart = new RegExp(String.raw`\s*raw\s*(-?)${escapeRegExp(block[1])}`, 'y');
    const rawEnd = new RegExp(String.raw`${escapeRegExp(block[0])}([-+]?)\s*endraw\s*([-+]?)${escapeRegExp(block[1])}`, 'g');
    const commentEnd = new RegExp(`([-+]?)${escapeRegExp(comment[1])}`, 'g');
    for (let tag = this.find(opening); tag; tag = this.find(opening)) {
      const [, start, sign] = tag;
      this.data(tag, sign!, start !== variable[0]);
      const raw = start === block[0] && this.find(rawStart);
      if (raw) {
        this.close(raw, raw[1]!, false);
        const end = this.find(rawEnd) ?? this.fail('this raw block is never closed');
        this.data(end, end[1]!, true);
        this.close(end, end[2]!, true);
      } else if (start === comment[0]) {
        const end = this.find(commentEnd) ?? this.fail('this comment is never closed');
        this.close(end, end[1]!, true);
      } else {
        this.tag(start === block[0] ? 'block' : 'variable');
      }
    }
    this.push('data', this.text.slice(this.at).replaceAll('\n', this.syntax.newline));
    return this.tokens;
  }

  /** Takes the text up to a tag, less the white space that the tag strips, and moves past the tag's start. */
  private data(tag: RegExpExecArray, sign: string, isBlock: boolean): void {
    let data = this.text.slice(this.at, tag.index);
    if (sign === '-') data = data.trimEnd();
    else if (sign === '' && isBlock && this.syntax.lstripBlocks) {
      const lineStart = data.lastIndexOf('\n') + 1;
      const startsLine = lineStart > 0 || this.at === 0 || this.text[this.at - 1] === '\n';
      if (startsLine && data.slice(lineStart).trim() === '') data = data.slice(0, lineStart);
    }
    if (data) this.push('data', data.replaceAll('\n', this.syntax.newline));
    this.moveTo(tag.index + tag[0].length);
  }

  private close(end: RegExpExecArray, sign: string, isBlock: boolean): void {
    this.moveTo(end.index + end[0].length);
    if (sign === '-') this.moveTo(this.at + this.find(/\s*/y)![0].length);
    else if (sign === '' && isBlock && this.syntax.trimBlocks && this.text[this.at] === '\n') this.moveTo(this.at + 1);
  }

  private tag(kind: 'block' | 'variable'): void {
    const closing = new RegExp(`([-+]?)${escapeRegExp(this.syntax[kind][1])}`, 'y');
    this.push(`${kind}-start`, '');
    for (let depth = 0; ;) {
      const end = depth === 0 && this.find(closing);
      if (end) {
        this.push(`${kind}-end`, '');
        return this.close(end, end[1]!, kind === 'block');
      }
      const word = this.find(wordPattern) ?? this.fail(this.at < this.text.length ? `unexpected ${this.text[this.at]}` : 'a tag is never closed');
      this.word(word);
      const { type } = word.groups!['space'] ? { type: '' } : this.tokens.at(-1)!;
      depth += type.startsWith('left-') ? 1 : type.startsWith('right-') ? -1 : 0;
      if (depth < 0) this.fail(`unexpected ${word[0]}`);
      this.moveTo(this.at + word[0].length);
    }
  }

  private word({ 0: text, groups }: RegExpExecArray): void {
    const { space, float, int, symbol, string } = groups!;
    const last = this.tokens.at(-1)!;
    if (float || int) this.push('string', (float ? Number : BigInt)(text.replaceAll('_', '')));
    else if (symbol) this.push('symbol', text);
    else if (string) {
      const joined = last.type === 'string' && typeof last.value === 'string' ? String(this.tokens.pop()!.value) : '';
      this.push('string', joined + unescape(text.slice(1, -1)));
    } else if (!space) this.push(punctuation[text] ?? 'operator', text);
  }

  private find(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text);
  }

  private moveTo(position: number): void {
    for (; this.at < position; this.at++) if (this.text[this.at] === '\n') this.line++;
  }

  private push(type: string, value: Value): void {
    this.tokens.push({ type, value, lineno: this.line, colno: 0 });
  }

  private fail(cause: string): never {
    throw new TfoError(`${this.name}:${this.line + 1}: ${cause}.`);
  }
}

/** As in Python, an unknown escape keeps its backslash. */
function unescape(text: string): string {
  const named: Record<string, string> = { n: '\n', r: '\r', t: '\t', a: '\x07', b: '\b', f: '\f', v: '\v', '\n': '', '\\': '\\', '"': '"', "'": "'" };
  return text.replace(
    /\\(?:(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U000[\da-fA-F]{5})|([0-7]{1,3})|(.))/gs,
    (whole, hex?: string, octal?: string, letter?: string) => {
      if (letter !== undefined) return named[letter] ?? whole;
      return String.fromCodePoint(hex ? parseInt(hex.slice(1), 16) : parseInt(octal!, 8));
    },
  );
}
