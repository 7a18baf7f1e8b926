// Values as JSON text, with every digit of a number kept.
import { limits } from '../../host/limits.js';
import { checkNesting, LimitError, ValueError } from './errors.js';
import { formatNum, parseNum } from './number.js';
import { boolValue, isSequence, NULL, numberValue, objectValue, stringValue, tupleValue, type Value } from './values.js';

export interface JsonOptions {
  /** Indents by this text; the default is one line without spaces. */
  readonly indent?: string;
  /** Escapes `<`, `>`, `&`, U+2028 and U+2029, as `jsonencode` and Go do. */
  readonly escapeHtml?: boolean;
}

/** Writes sensitive values as they are. An unknown or an infinity is a ValueError. */
export function toJson(value: Value, options: JsonOptions = {}): string {
  const text = write(value, options.indent ?? '', '\n');
  return options.escapeHtml ? text.replace(/[<>&\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`) : text;
}

/** Arrays become tuples, and objects objects, as with `jsondecode`. Bad JSON is a ValueError that names line and column. */
export function fromJson(text: string): Value {
  return new JsonReader(text).document();
}

function write(value: Value, indent: string, margin: string): string {
  switch (value.kind) {
    case 'string':
      return JSON.stringify(value.value);
    case 'bool':
      return String(value.value);
    case 'null':
      return 'null';
    case 'unknown':
      throw new ValueError('the value is not known until apply');
    case 'number':
      if (value.value === Infinity || value.value === -Infinity) throw new ValueError('infinity has no JSON form');
      return formatNum(value.value);
    default: {
      const inner = indent && margin + indent;
      const parts: string[] = [];
      if (isSequence(value)) for (const item of value.items) parts.push(write(item, indent, inner));
      else for (const [key, item] of value.entries) parts.push(JSON.stringify(key) + (indent ? ': ' : ':') + write(item, indent, inner));
      const body = indent && parts.length > 0 ? inner + parts.join(`,${inner}`) + margin : parts.join(',');
      return isSequence(value) ? `[${body}]` : `{${body}}`;
    }
  }
}

const JSON_NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/** The tokens of JSON, for readers that build different things from them. */
export class JsonScanner {
  position = 0;
  private tokens = 0;

  constructor(readonly text: string) {}

  /** Skips white space and gives the next character, or '' at the end. */
  peek(): string {
    let code = this.text.charCodeAt(this.position);
    while (code === 32 || code === 10 || code === 13 || code === 9) code = this.text.charCodeAt(++this.position);
    return this.text.charAt(this.position);
  }

  /** Reads a bracketed, comma-separated run, calling `member` at each member. */
  members(close: string, member: () => void): void {
    this.punctuation();
    if (this.peek() !== close) {
      for (member(); this.peek() === ','; member()) this.punctuation();
      if (this.peek() !== close) this.fail(`expected "," or "${close}"`);
    }
    this.position++;
  }

  string(): string {
    if (this.peek() !== '"') this.fail('expected a string in double quotes');
    const start = this.position;
    let escaped = false;
    for (let code = this.text.charCodeAt(++this.position); code !== 34; code = this.text.charCodeAt(++this.position)) {
      if (!(code >= 32)) this.fail('the string is not closed on its line, or holds a control character');
      if (code !== 92) continue;
      escaped = true;
      this.position++;
    }
    this.position++;
    if (!escaped) return this.text.slice(start + 1, this.position - 1);
    try {
      return (JSON.parse(this.text.slice(start, this.position)) as string).replace(/\p{Surrogate}/gu, '\ufffd');
    } catch {
      this.position = start;
      return this.fail('the string has an invalid escape sequence');
    }
  }

  colon(): void {
    if (this.peek() !== ':') this.fail('expected ":"');
    this.punctuation();
  }

  /** A number, `true`, `false` or `null`. */
  literal(): Value {
    for (const word of ['true', 'false', 'null']) {
      if (!this.text.startsWith(word, this.position)) continue;
      this.position += word.length;
      return word === 'null' ? NULL : boolValue(word === 'true');
    }
    JSON_NUMBER.lastIndex = this.position;
    const digits = JSON_NUMBER.exec(this.text)?.[0] ?? this.fail(this.peek() === '' ? 'the text ends too early' : 'expected a value');
    const value = numberValue(parseNum(digits)!);
    this.position += digits.length;
    return value;
  }

  end(): void {
    if (this.peek() !== '') this.fail('there is more text after the value');
  }

  fail(problem: string): never {
    const lines = this.text.slice(0, this.position).split('\n');
    throw new ValueError(`invalid JSON at line ${lines.length}, column ${lines.at(-1)!.length + 1}: ${problem}`);
  }

  /** Steps over a mark, and counts it with the token that follows. */
  private punctuation(): void {
    this.position++;
    if ((this.tokens += 2) > limits.tokens) throw new LimitError(`the JSON text has more than ${limits.tokens} tokens, which is the limit`);
  }
}

class JsonReader extends JsonScanner {
  document(): Value {
    const value = this.value(0);
    this.end();
    return value;
  }

  private value(depth: number): Value {
    checkNesting(depth);
    const next = this.peek();
    if (next === '"') return stringValue(this.string());
    if (next === '[') {
      const items: Value[] = [];
      this.members(']', () => items.push(this.value(depth + 1)));
      return tupleValue(items);
    }
    if (next !== '{') return this.literal();
    const entries = new Map<string, Value>();
    this.members('}', () => {
      const key = stringValue(this.string()).value;
      this.colon();
      entries.set(key, this.value(depth + 1));
    });
    return objectValue(entries);
  }
}
