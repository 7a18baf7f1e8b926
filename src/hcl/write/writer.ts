// Values and bodies as HCL text in the canonical layout. Sensitive values are written as they are.
import { isIdentifier } from '../syntax/scanner.js';
import { ValueError } from '../value/errors.js';
import { formatNum } from '../value/number.js';
import { isSequence, type Value } from '../value/values.js';
import { formatHcl } from './format.js';

export type BodyItem =
  | { readonly name: string; readonly value: Value }
  /** An attribute whose expression is HCL source. */
  | { readonly name: string; readonly source: string }
  | { readonly type: string; readonly labels?: readonly string[]; readonly body: readonly BodyItem[] }
  /** A line of its own: a comment with its `#`, or '' for a blank line. */
  | string;

/** A whole file. An unknown, an infinity or a name that is not an identifier is a ValueError. */
export function writeBody(items: readonly BodyItem[]): string {
  return formatHcl(bodyText(items), 'generated text');
}

/** One expression; an object takes a line for each attribute. */
export function writeValue(value: Value): string {
  return writeBody([{ name: 'v', value }]).slice('v = '.length, -1);
}

const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '"': '\\"', '\\': '\\\\', '${': '$${', '%{': '%%{' };

/** A quoted string that reads back as exactly this text. */
export function quoteString(text: string): string {
  return `"${text.replace(/["\\]|[$%]\{|[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/gu, (match) => ESCAPES[match] ?? unicodeEscape(match.codePointAt(0)!))}"`;
}

function unicodeEscape(code: number): string {
  if (code >= 0xd800 && code <= 0xdfff) return '\ufffd';
  return code > 0xffff ? `\\U${code.toString(16).padStart(8, '0')}` : `\\u${code.toString(16).padStart(4, '0')}`;
}

function bodyText(items: readonly BodyItem[]): string {
  return items.map((item) => `${itemText(item)}\n`).join('');
}

function itemText(item: BodyItem): string {
  if (typeof item === 'string') return item;
  const name = 'type' in item ? item.type : item.name;
  if (!isIdentifier(name)) throw new ValueError(`${JSON.stringify(name)} is not a valid name for an argument or a block`);
  if ('type' in item) return `${[name, ...(item.labels ?? []).map(quoteString)].join(' ')} {\n${bodyText(item.body)}}`;
  return `${name} = ${'value' in item ? valueText(item.value) : item.source}`;
}

function valueText(value: Value): string {
  switch (value.kind) {
    case 'string':
      return quoteString(value.value);
    case 'bool':
      return String(value.value);
    case 'null':
      return 'null';
    case 'unknown':
      throw new ValueError('the value is not known until apply');
    case 'number':
      if (value.value === Infinity || value.value === -Infinity) throw new ValueError('infinity cannot be written as HCL');
      return formatNum(value.value);
    default: {
      if (isSequence(value)) return `[${value.items.map(valueText).join(', ')}]`;
      // A bare `for` as the first key would start a for expression.
      const lines = [...value.entries].map(([key, item], index) => {
        return `${isIdentifier(key) && (key !== 'for' || index > 0) ? key : quoteString(key)} = ${valueText(item)}\n`;
      });
      return lines.length === 0 ? '{}' : `{\n${lines.join('')}}`;
    }
  }
}
