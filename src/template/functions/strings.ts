import { formatValue, quote } from '../format.js';
import { fn, type TemplateFunctions } from '../function.js';
import { checkCount, checkLength } from '../limits.js';
import { compareStrings, stringList, type TemplateMap } from '../value.js';
import { toStrings } from './convert.js';

const trimAll = fn(['string', 'string'], (cutset, text) => trimWhere(text, (character) => cutset.includes(character)));

export const stringFunctions: TemplateFunctions = {
  hello: fn([], () => 'Hello!'),
  trim: fn(['string'], (text) => text.trim()),
  trimAll,
  trimall: trimAll,
  trimPrefix: fn(['string', 'string'], (prefix, text) => (text.startsWith(prefix) ? text.slice(prefix.length) : text)),
  trimSuffix: fn(['string', 'string'], (suffix, text) => (text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text)),
  nospace: fn(['string'], (text) => text.replace(/\s+/g, '')),
  contains: fn(['string', 'string'], (part, text) => text.includes(part)),
  hasPrefix: fn(['string', 'string'], (prefix, text) => text.startsWith(prefix)),
  hasSuffix: fn(['string', 'string'], (suffix, text) => text.endsWith(suffix)),
  repeat: fn(['int', 'string'], repeat),
  substr: fn(['int', 'int', 'string'], substring),
  trunc: fn(['int', 'string'], (count, text) => (count < 0n ? bytesOf(text, count) : bytesOf(text, 0, count))),
  abbrev: fn(['int', 'string'], (width, text) => (width < 4n ? text : abbreviate(text, 0, Number(width)))),
  abbrevboth: fn(['int', 'int', 'string'], (left, width, text) =>
    (width < (left > 0n ? 7n : 4n) ? text : abbreviate(text, Number(left), Number(width))),
  ),
  initials: fn(['string'], (text) => (text.match(/(?<!\S)\S/gu) ?? []).join('')),
  wrap: fn(['int', 'string'], (width, text) => wrap(text, Number(width), '\n', false)),
  wrapWith: fn(['int', 'string', 'string'], (width, separator, text) => wrap(text, Number(width), separator || '\n', true)),
  quote: fn(['...any'], (...values) => toStrings(values).map((text) => quote(text)).join(' ')),
  squote: fn(['...any'], (...values) => toStrings(values).map((text) => `'${text}'`).join(' ')),
  cat: fn(['...any'], (...values) => toStrings(values).join(' ')),
  indent: fn(['int', 'string'], indent),
  nindent: fn(['int', 'string'], (count, text) => `\n${indent(count, text)}`),
  replace: fn(['string', 'string', 'string'], (old, replacement, text) =>
    join(old === '' ? ['', ...split(text, ''), ''] : text.split(old), replacement),
  ),
  plural: fn(['string', 'string', 'int'], (one, many, count) => (count === 1n ? one : many)),
  toString: fn(['any'], formatValue),
  toStrings: fn(['any'], toStrings),
  join: fn(['string', 'any'], (separator, values) => join(toStrings(values), separator)),
  sortAlpha: fn(['any'], (values) => toStrings(values ?? '<nil>').sort(compareStrings)),
  splitList: fn(['string', 'string'], (separator, text) => stringList(split(text, separator))),
  split: fn(['string', 'string'], (separator, text) => numbered(split(text, separator))),
  splitn: fn(['string', 'int', 'string'], (separator, count, text) => {
    const parts = count === 0n ? [] : split(text, separator);
    if (count > 0n && parts.length > count) parts.push(parts.splice(Number(count) - 1).join(separator));
    return numbered(parts);
  }),
};

/** Go counts positions in bytes. */
function bytesOf(text: string, start: number | bigint, end?: number | bigint): string {
  return Buffer.from(text).subarray(Number(start), end === undefined ? undefined : Number(end)).toString();
}

function substring(start: bigint, end: bigint, text: string): string {
  const length = BigInt(Buffer.byteLength(text));
  const [from, to] = start < 0n ? [0n, end] : [start, end < 0n || end > length ? length : end];
  if (from > to || to > length) throw new Error(`slice bounds out of range [${from}:${to}] with length ${length}`);
  return bytesOf(text, from, to);
}

function trimWhere(text: string, unwanted: (character: string) => boolean): string {
  const characters = Array.from(text);
  const wanted = (character: string): boolean => !unwanted(character);
  return characters.slice(characters.findIndex(wanted), characters.findLastIndex(wanted) + 1).join('');
}

function repeat(count: bigint, text: string): string {
  if (count < 0n) throw new Error('negative repeat count');
  checkLength(count * BigInt(text.length));
  return text && text.repeat(Number(count));
}

function split(text: string, separator: string): string[] {
  if (separator !== '') return text.split(separator);
  checkCount(text.length);
  return Array.from(text);
}

function join(parts: readonly string[], separator: string): string {
  checkLength(parts.reduce((length, part) => length + part.length + separator.length, 0));
  return parts.join(separator);
}

function indent(count: bigint, text: string): string {
  const margin = repeat(count, ' ');
  return margin + join(text.split('\n'), `\n${margin}`);
}

function numbered(parts: readonly string[]): TemplateMap {
  checkCount(parts.length);
  return new Map(parts.map((part, index) => [`_${index}`, part]));
}

/** At most `width` bytes that include the one at `offset`, with "..." for each end that is cut. */
function abbreviate(text: string, offset: number, width: number): string {
  const length = Buffer.byteLength(text);
  if (length <= width) return text;
  const start = Math.min(offset, length - width + 3);
  if (start <= 4) return `${bytesOf(text, 0, width - 3)}...`;
  return start + width - 3 < length ? `...${bytesOf(text, start, start + width - 6)}...` : `...${bytesOf(text, start)}`;
}

function wrap(text: string, wanted: number, separator: string, breakWords: boolean): string {
  const width = Math.max(wanted, 1);
  const lines: string[] = [];
  let at = 0;
  while (text.length - at > width) {
    const space = text.slice(at, at + width + 1).lastIndexOf(' ');
    if (text[at] === ' ') {
      at++;
      continue;
    }
    const end = space >= 0 ? at + space : breakWords ? at + width : text.indexOf(' ', at);
    if (end < 0) break;
    lines.push(text.slice(at, end));
    at = text[end] === ' ' ? end + 1 : end;
  }
  return join([...lines, text.slice(at)], separator);
}
