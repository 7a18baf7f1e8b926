// A shortcut for the YAML that most settings files are: nested blocks of one-line scalars. Loading the library for them would
// take longer than evaluating a hundred units. Whatever is not plainly of this kind, errors included, is left to decode-full.ts.
import { limits } from '../../../host/limits.js';
import { EMPTY_OBJECT, NULL, objectValue, stringValue, tupleValue, ValueError, type Value } from '../../value/index.js';
import { keyText, resolvePlain } from './scalars.js';

interface Line {
  readonly indent: number;
  readonly text: string;
}

const quoted = `"[^"\\\\]*"|'[^']*'`;
const plainStart = String.raw`(?:[^\s\-?:,[\]{}#&*!|>'"%@\x60]|-[\w.])`;
const entryPattern = new RegExp(String.raw`^(${quoted}|${plainStart}[^:#]{0,200}):(?: +|$)`);
const blockScalar = new RegExp(String.raw`^(?:${quoted}|${plainStart}(?!.*:(?: |$)).*)$`);
const flowScalar = new RegExp(String.raw`^(?:${quoted}|${plainStart}[^:?[\]{}]*)$`);
const notSimple = new ValueError('not simple YAML');

export function decodeSimpleYaml(text: string): Value | undefined {
  if (/[^\S \n]|^\.\.\./m.test(text)) return undefined;
  const lines: Line[] = [];
  for (const line of text.split('\n')) {
    const indent = line.search(/[^ ]/);
    if (indent >= 0 && line[indent] !== '#') lines.push({ indent, text: line.slice(indent).trimEnd() });
  }
  const reader = new BlockReader(lines[0]?.text === '---' && lines[0].indent === 0 ? lines.slice(1) : lines);
  try {
    return reader.document();
  } catch (error) {
    if (error instanceof ValueError) return undefined;
    throw error;
  }
}

class BlockReader {
  private at = 0;

  constructor(private readonly lines: Line[]) {}

  document(): Value | undefined {
    const value = this.lines[0] && this.block(this.lines[0], 0);
    return this.at === this.lines.length ? value : undefined;
  }

  private block({ indent, text }: Line, depth: number): Value {
    if (depth > limits.nesting) throw notSimple;
    return isItem(text) ? this.sequence(indent, depth) : this.mapping(indent, depth);
  }

  private sequence(indent: number, depth: number): Value {
    const items: Value[] = [];
    for (let line = this.lines[this.at]; line?.indent === indent && isItem(line.text); line = this.lines[this.at]) {
      const text = line.text.slice(1).trimStart();
      if (isItem(text) || entryPattern.test(text)) {
        const inner = { indent: indent + line.text.length - text.length, text };
        this.lines[this.at] = inner;
        items.push(this.block(inner, depth + 1));
      } else items.push(this.value(text, depth, (next) => next.indent > indent));
    }
    return tupleValue(items);
  }

  private mapping(indent: number, depth: number): Value {
    const entries = new Map<string, Value>();
    const isChild = (next: Line): boolean => next.indent > indent || (next.indent === indent && isItem(next.text));
    for (let line = this.lines[this.at]; line?.indent === indent; line = this.lines[this.at]) {
      const [head, written] = entryPattern.exec(line.text) ?? [];
      if (!head || !written) throw notSimple;
      const key = keyText(scalar(written.trimEnd(), blockScalar));
      if (key === '<<') throw notSimple;
      entries.set(key, this.value(line.text.slice(head.length), depth, isChild));
    }
    return objectValue(entries);
  }

  /** What follows a key or a dash: the rest of the line, or the block below it. */
  private value(rest: string, depth: number, isChild: (next: Line) => boolean): Value {
    const next = this.lines[++this.at];
    // A "#" inside quotes cuts the text short here, and what is left then matches no scalar.
    const comment = rest.startsWith('#') ? 0 : rest.indexOf(' #');
    const text = comment < 0 ? rest : rest.slice(0, comment).trimEnd();
    if (text === '') return next && isChild(next) ? this.block(next, depth + 1) : NULL;
    if (text === '{}') return EMPTY_OBJECT;
    if (!text.startsWith('[') || !text.endsWith(']')) return scalar(text, blockScalar);
    const inner = text.slice(1, -1).trim();
    return tupleValue(inner === '' ? [] : inner.split(',').map((item) => scalar(item.trim(), flowScalar)));
  }
}

function isItem(text: string): boolean {
  return text === '-' || text.startsWith('- ');
}

function scalar(text: string, pattern: RegExp): Value {
  if (!pattern.test(text)) throw notSimple;
  return text[0] === '"' || text[0] === "'" ? stringValue(text.slice(1, -1)) : resolvePlain(text);
}
