import { TfoError } from '../../host/errors.js';
import { didYouMean } from '../../host/suggest.js';
import { attributeNames, type Query, type Reach, type Target, type Term } from './syntax.js';

/** Parses one query of the filter language. `origin` names where it was written, such as "--filter" or "ci.txt:3". */
export function parseFilter(text: string, origin = '--filter'): Query {
  return new FilterParser(text, origin).query();
}

const choices: Readonly<Record<string, readonly string[]>> = { type: ['unit', 'stack'], external: ['true', 'false'] };

class FilterParser {
  private offset = 0;

  constructor(
    private readonly text: string,
    private readonly origin: string,
  ) {}

  query(): Query {
    const terms = [this.term()];
    while (this.take(/\|/y)) terms.push(this.term());
    const stray = this.text[this.offset];
    if (stray) this.fail(`"${stray}" cannot follow an expression. Put a path with such characters in braces: {./a[1]}.`);
    return terms;
  }

  private term(): Term {
    return this.negatable(() => {
      const before = this.take(/(?:(\d+)\s*|\(([^()]+)\)\s*)?\.\.\./y);
      const withoutTarget = this.take(/\^/y) !== undefined;
      const target = this.negatable(() => this.target());
      const after = this.take(/\.\.\.\s*(?:(\d+)|\(([^()]+)\))?/y);
      if (!before && !after && !withoutTarget) return target;
      return { kind: 'graph', target, withoutTarget, dependents: before && reachOf(before), dependencies: after && reachOf(after) };
    });
  }

  private negatable(operand: () => Term): Term {
    let negated = false;
    while (this.take(/!/y)) negated = !negated;
    return negated ? { kind: 'not', term: operand() } : operand();
  }

  private target(): Target {
    if (this.take(/\{/y)) return { kind: 'path', value: this.enclosed('}', 'a path') };
    if (this.take(/\[/y)) return this.range();
    const start = this.offset;
    const word = this.word('!|={}[]^', 'a name, a path, {a path}, an attribute=value or [a git range]');
    if (!this.take(/=/y)) return { kind: word.includes('/') || word === '.' || word === '..' ? 'path' : 'name', value: word };
    const kind = attributeNames.find((name) => name === word);
    if (!kind) this.fail(`There is no attribute "${word}".${didYouMean(word, attributeNames) || ` Use one of ${attributeNames.join(', ')}.`}`, start);
    const valueStart = this.offset;
    const value = this.word('|{}', `a value after "${kind}="`);
    if (choices[kind]?.includes(value) === false) this.fail(`${kind} must be ${choices[kind].join(' or ')}.`, valueStart);
    return { kind, value };
  }

  private range(): Target {
    const start = this.offset;
    const [from, to = 'HEAD', ...more] = this.enclosed(']', 'a git reference').split('...').map((ref) => ref.trim());
    if (!from || !to || more.length > 0) this.fail('A git range is [FROM...TO] or [FROM].', start);
    return { kind: 'git', from, to };
  }

  private enclosed(closer: string, expected: string): string {
    const end = this.text.indexOf(closer, this.offset);
    if (end < 0) this.fail(`"${closer}" is missing.`, this.text.length);
    const content = this.text.slice(this.offset, end).trim();
    if (!content) this.fail(`Expected ${expected}.`);
    this.offset = end + 1;
    this.skipSpace();
    return content;
  }

  /** Runs up to one of `stops` or an ellipsis, and may hold spaces. */
  private word(stops: string, expected: string): string {
    const start = this.offset;
    while (this.offset < this.text.length && !stops.includes(this.text[this.offset]!) && !this.text.startsWith('...', this.offset)) this.offset++;
    return this.text.slice(start, this.offset).trim() || this.fail(`Expected ${expected}.`);
  }

  private take(pattern: RegExp): RegExpExecArray | undefined {
    this.skipSpace();
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text) ?? undefined;
    if (match) this.offset = pattern.lastIndex;
    this.skipSpace();
    return match;
  }

  private skipSpace(): void {
    while (/\s/.test(this.text[this.offset] ?? '')) this.offset++;
  }

  private fail(cause: string, offset = this.offset): never {
    throw new TfoError(`${this.origin}: invalid filter. ${cause}\n\n  ${this.text}\n  ${' '.repeat(offset)}^`);
  }
}

function reachOf([, depth, boundary]: RegExpExecArray): Reach {
  return { depth: Number(depth) || undefined, boundary: boundary?.trim() };
}
