// Parses HCL 1. It is as lenient as the oldest releases were: commas are optional everywhere.
import { TfoError } from '../host/errors.js';
import { limits } from '../host/limits.js';
import type { Body, Element, Heredoc, Item, List, Node } from './hcl1-tree.js';

const comment = /(?:#|\/\/)[^\n]*|\/\*[^]*?\*\//y;
const word = /[\p{L}_][\p{L}\p{N}_.-]*/uy;
const number = /-?(?:0[xX][\da-fA-F]+|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)/y;
const escape = /\\(?:[abfnrtv\\"]|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|(?:\\(?:x[\da-fA-F]{2}|[0-3][0-7]{2}))+/y;
const simpleEscapes: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
  '"': '"',
};

export function parseHcl1(text: string, path: string): Body {
  return new Parser(text.replaceAll('\r\n', '\n'), path).body('', 0);
}

class Parser {
  #position = 0;
  #line = 1;
  /** A comment between a name and its value has no place in HCL 2, so it joins the next comments. */
  readonly #strayComments: string[] = [];

  constructor(
    private readonly text: string,
    private readonly path: string,
  ) {}

  body(close: string, depth: number): Body {
    return { kind: 'body', ...this.#members(close, () => this.#item(depth)) };
  }

  #list(depth: number): List {
    const first = this.#line;
    return { kind: 'list', ...this.#members(']', () => ({ value: this.#value(depth) })), multiline: this.#line > first };
  }

  #members<Member>(close: string, read: () => Member): { items: (Member & Omit<Element, 'value'>)[]; closing: string[] } {
    const items: (Member & Omit<Element, 'value'>)[] = [];
    const opened = this.#line;
    for (let above = this.#comments(); ; above = this.#comments()) {
      const next = this.text.charAt(this.#position);
      if (next === close) {
        this.#position++;
        return { items, closing: above };
      }
      if (next === '') this.#fail(`the bracket opened on line ${opened} is never closed`);
      const line = this.#line;
      const member = read();
      this.#take(/\s*,/y);
      const beside = this.#take(/(?:[ \t]*\/\*(?:(?!\*\/).)*\*\/)*[ \t]*(?:(?:#|\/\/).*)?/y)!.trim();
      this.#take(/\s*,/y);
      items.push({ ...member, above, beside, line });
    }
  }

  #item(depth: number): Pick<Item, 'key' | 'value'> {
    this.#checkDepth(depth);
    const key = this.#take(/"/y) ? this.#string() : (this.#take(word) ?? this.#fail(`expected a name, not ${this.#next()}`));
    const inner = this.#comments();
    const assigned = this.#take(/=/y);
    if (assigned) inner.push(...this.#comments());
    const line = this.#line;
    this.#strayComments.push(...inner.filter(Boolean));
    if (assigned || this.text[this.#position] === '{') return { key, value: this.#value(depth) };
    if (!/["\p{L}_]/u.test(this.text.charAt(this.#position))) this.#fail(`expected "=" or "{" after ${key}, not ${this.#next()}`);
    const label = this.#item(depth + 1);
    if (label.value.kind !== 'body') this.#fail(`expected "=" or "{" after ${key}`);
    return { key, value: { kind: 'body', items: [{ ...label, above: [], beside: '', line }], closing: [] } };
  }

  #value(depth: number): Node {
    this.#checkDepth(depth);
    if (this.#take(/"/y)) return { kind: 'text', value: this.#string() };
    if (this.#take(/\{/y)) return this.body('}', depth + 1);
    if (this.#take(/\[/y)) return this.#list(depth + 1);
    if (this.#take(/<</y)) return this.#heredoc();
    const digits = this.#take(number);
    return {
      kind: 'literal',
      source: digits ? decimal(digits) : (this.#take(/(?:true|false)\b/y) ?? this.#fail(`expected a value, not ${this.#next()}`)),
    };
  }

  #string(): string {
    let value = '';
    for (;;) {
      value += this.#take(/[^"\\$\n]+/y) ?? '';
      if (this.#take(/"/y)) return value;
      const sequence = this.#take(escape);
      if (sequence) value += decodeEscape(sequence);
      else if (this.text.startsWith('${', this.#position)) value += this.#interpolation();
      else
        value +=
          this.#take(/\$/y) ??
          this.#fail(this.text[this.#position] === '\\' ? 'this escape sequence is not valid' : 'the string is not closed');
    }
  }

  /** Between its braces, quotes and line breaks are plain text. */
  #interpolation(): string {
    let raw = this.#take(/\$\{/y)!;
    for (let open = 1; open > 0; open += raw.endsWith('{') ? 1 : -1)
      raw += this.#take(/[^{}]*[{}]/y) ?? this.#fail('a "${" is never closed');
    return raw;
  }

  #heredoc(): Heredoc {
    const indented = this.#take(/-/y);
    const marker = this.#take(/\w+(?=\n)/y) ?? this.#fail('a heredoc needs a marker, and nothing after it on the line');
    const whole =
      this.#take(new RegExp(`\\n(?:[^\\n]*\\n)*?[ \\t]*${marker}(?=\\n|$)`, 'y')) ??
      this.#fail(`the heredoc's closing ${marker} is missing`);
    const lines = whole.split('\n').slice(1);
    // Unlike HCL 2, it is the closing marker that sets the indentation, and only if every line has as much.
    const margin = lines.pop()!.slice(0, -marker.length);
    const cut = indented && lines.every((line) => line.startsWith(margin)) ? margin.length : 0;
    return { kind: 'heredoc', marker, value: lines.map((line) => `${line.slice(cut)}\n`).join('') + (indented ? '' : margin) };
  }

  #comments(): string[] {
    const found = this.#strayComments.splice(0);
    for (;;) {
      if (/\n[^]*\n/.test(this.#take(/\s*/y)!)) found.push('');
      const text = this.#take(comment);
      if (text === undefined) return found;
      found.push(text.trimEnd());
    }
  }

  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#position;
    const text = pattern.exec(this.text)?.[0];
    this.#position += text?.length ?? 0;
    if (text?.includes('\n')) this.#line += text.split('\n').length - 1;
    return text;
  }

  #next(): string {
    return this.#position < this.text.length ? JSON.stringify(this.text[this.#position]) : 'the end of the file';
  }

  #checkDepth(depth: number): void {
    if (depth >= limits.nesting / 2) this.#fail('values are nested too deeply');
  }

  #fail(problem: string): never {
    throw new TfoError(`${this.path}:${this.#line}: ${problem}.`);
  }
}

/** HCL 1 reads 0x1f as hexadecimal and 0755 as octal. */
function decimal(source: string): string {
  const [sign, digits] = source.startsWith('-') ? ['-', source.slice(1)] : ['', source];
  if (/^0[xX]|^0[0-7]+$/.test(digits)) return sign + String(BigInt(digits.replace(/^0(?=\d)/, '0o')));
  return sign + digits.replace(/^\./, '0.').replace(/\.(?!\d)/, '');
}

function decodeEscape(sequence: string): string {
  const letter = sequence[1]!;
  if (letter === 'u' || letter === 'U') return String.fromCodePoint(Number.parseInt(sequence.slice(2), 16));
  const bytes = (): number[] =>
    sequence
      .split('\\')
      .slice(1)
      .map((code) => (code[0] === 'x' ? Number.parseInt(code.slice(1), 16) : Number.parseInt(code, 8)));
  return simpleEscapes[letter] ?? Buffer.from(bytes()).toString();
}
