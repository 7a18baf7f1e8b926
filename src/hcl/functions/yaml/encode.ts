// `yamlencode`, byte for byte: its text ends up in resources, where any other layout would be a change.
import { escapeYamlCharacter } from '../../../host/yaml-escape.js';
import { checkStringLength, formatNum, isMapping, isSequence, type Value } from '../../value/index.js';

const lineWidth = 80;
const longestSimpleKey = 128;
const unprintable = /[^\n -~\u00a0-\ud7ff\ue000-\ufefe\uff00-\ufffd]/u;
const lineBreak = /[\r\n\u0085\u2028\u2029]/;

export function encodeYaml(value: Value): string {
  const writer = new Writer();
  writer.node(value, 0, 2);
  writer.newLine(0);
  return value.kind === 'null' || value.kind === 'number' || value.kind === 'bool' ? `${writer.text}...\n` : writer.text;
}

class Writer {
  text = '';
  private column = 0;

  /** Writes from the current column. A collection's further lines start at `indent`, a string's at `textIndent`. */
  node(value: Value, indent: number, textIndent = indent): void {
    if (isBlock(value) && isSequence(value)) {
      value.items.forEach((item, index) => {
        if (index > 0) this.newLine(indent);
        this.write('- ');
        this.node(item, indent + 2);
      });
    } else if (isBlock(value) && isMapping(value)) {
      [...value.entries].forEach(([key, item], index) => {
        if (index > 0) this.newLine(indent);
        this.entry(key, item, indent);
      });
    } else if (value.kind === 'string') this.string(value.value, textIndent);
    else if (value.kind === 'number') this.write(formatNum(value.value));
    else this.write(value.kind === 'bool' ? String(value.value) : isSequence(value) ? '[]' : isMapping(value) ? '{}' : 'null');
  }

  newLine(indent: number): void {
    if (this.column > 0) this.text += '\n';
    this.column = 0;
    this.write(' '.repeat(indent));
  }

  private entry(key: string, value: Value, indent: number): void {
    if (lineBreak.test(key) || Buffer.byteLength(key) > longestSimpleKey) {
      this.write('? ');
      this.string(key, indent + 2);
      this.newLine(indent);
      this.write(': ');
      return this.node(value, indent + 2);
    }
    this.quoted(key, undefined);
    this.write(isBlock(value) ? ':' : ': ');
    const inner = isSequence(value) ? indent : indent + 2;
    if (isBlock(value)) this.newLine(inner);
    this.node(value, inner);
  }

  private string(text: string, indent: number): void {
    if (!text.includes('\n') || unprintable.test(text) || / ($|[\n\u2028\u2029])/.test(text)) return this.quoted(text, indent);
    const endsOpen = /(^|[\n\u2028\u2029])[\n\u2028\u2029]$/.test(text);
    this.write(`|${/^[ \n\u2028\u2029]/.test(text) ? '2' : ''}${endsOpen ? '+' : lineBreak.test(text.slice(-1)) ? '' : '-'}\n`);
    this.write(text.replace(/^(?=.)/gm, ' '.repeat(indent)));
    if (lineBreak.test(text.slice(-1))) this.column = 0;
  }

  /** Folds at a space past the line's width, unless `indent` is undefined. */
  private quoted(text: string, indent: number | undefined): void {
    const chars = Array.from(text);
    const escapesAll = text.startsWith('\ufeff');
    const mayFold = (index: number): boolean => chars[index] === ' ' && index > 0 && index < chars.length - 1 && chars[index - 1] !== ' ';
    this.write('"');
    for (const [index, char] of chars.entries()) {
      if (escapesAll || unprintable.test(char) || lineBreak.test(char) || char === '"' || char === '\\') this.write(escapeYamlCharacter(char));
      else if (indent !== undefined && this.column > lineWidth && mayFold(index)) {
        this.newLine(indent);
        if (chars[index + 1] === ' ') this.write('\\');
      } else this.write(char);
    }
    this.write('"');
  }

  private write(text: string): void {
    this.text += text;
    this.column += text.length;
    checkStringLength(this.text.length);
  }
}

function isBlock(value: Value): boolean {
  return isSequence(value) ? value.items.length > 0 : isMapping(value) && value.entries.size > 0;
}
