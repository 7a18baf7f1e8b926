// Jinja's own filters for texts and numbers.
import { center, pad, percentFormat } from './format.js';
import { capitalize, replace, splitLines, strip } from './methods.js';
import { dumpJson } from './serialize.js';
import { asNumber, def, isNumeric, repr, str, truthy, tuple, type Callable, type Value } from './value.js';

const ofText =
  (change: (text: string) => Value): Callable =>
  ([value]) =>
    change(str(value));

const entities: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&#34;', "'": '&#39;' };
const escape = ofText((text) => text.replace(/[&<>"']/g, (letter) => entities[letter]!));
const withDefault = def('value default_value boolean', (value, fallback = '', falsy) =>
  value === undefined || (truthy(falsy) && !truthy(value)) ? fallback : value,
);

export const textFilters: Readonly<Record<string, Callable>> = {
  default: withDefault,
  d: withDefault,
  escape,
  e: escape,
  forceescape: escape,
  string: ofText((text) => text),
  safe: ofText((text) => text),
  pprint: ([value]) => repr(value),
  lower: ofText((text) => text.toLowerCase()),
  upper: ofText((text) => text.toUpperCase()),
  capitalize: ofText(capitalize),
  title: ofText((text) => text.replace(/[^-\s({[<]+/g, capitalize)),
  striptags: ofText((text) =>
    text
      .replace(/<!--.*?-->|<[^>]*>/gs, '')
      .replace(/\s+/g, ' ')
      .trim(),
  ),
  wordcount: ofText((text) => BigInt(text.match(/[\p{L}\p{N}_]+/gu)?.length ?? 0)),
  trim: def('value chars', (value, chars) => strip(str(value), chars, 'both')),
  center: def('value width', (value, width = 80n) => center(str(value), asNumber(width))),
  replace: def('s old new count', (value, old, fresh, count) => replace(str(value), str(old), str(fresh), count)),
  format: ([pattern, ...args], keywords) => percentFormat(str(pattern), keywords.size > 0 ? new Map(keywords) : tuple(args)),
  indent: def('s width first blank', (value, width = 4n, first, blank) => {
    const margin = typeof width === 'string' ? width : pad('', asNumber(width), '<');
    const indented = (line: string, index: number): boolean => (index === 0 ? truthy(first) : line !== '' || truthy(blank));
    return str(value)
      .split(/\r?\n/)
      .map((line, index) => (indented(line, index) ? margin + line : line))
      .join('\n');
  }),
  truncate: def('s length killwords end leeway', (value, length = 255n, killWords, end = '...', leeway = 5n) => {
    if (str(value).length <= asNumber(length) + asNumber(leeway)) return str(value);
    const start = str(value).slice(0, asNumber(length) - str(end).length);
    return (truthy(killWords) ? start : start.replace(/ [^ ]*$/, '')) + str(end);
  }),
  wordwrap: def('s width break_long_words wrapstring break_on_hyphens', (value, width = 79n, breakWords = true, joint, breakHyphens = true) =>
    splitLines(str(value))
      .flatMap((line) => wrap(line, Math.max(1, asNumber(width)), truthy(breakWords), truthy(breakHyphens)))
      .join(str(joint ?? '\n')),
  ),
  urlencode: ([value]) => {
    if (!(value instanceof Map)) return quoteUrl(value).replaceAll('%2F', '/');
    return [...value]
      .map((pair) => pair.map(quoteUrl).join('='))
      .join('&')
      .replaceAll('%20', '+');
  },
  tojson: def('value indent', (value, indent) =>
    dumpJson(value, { indent, sortKeys: true }).replace(/[<>&']/g, (letter) => `\\u00${letter.charCodeAt(0).toString(16)}`),
  ),
  abs: ([value]) => (typeof value === 'bigint' ? (value < 0n ? -value : value) : Math.abs(asNumber(value))),
  float: def('value default', (value, fallback = 0) => parseFloatValue(value) ?? fallback),
  int: def('value default base', (value, fallback = 0n, base = 10n) => {
    if (typeof value === 'bigint') return value;
    const prefix = { 2: '0b', 8: '0o', 16: '0x' }[asNumber(base)] ?? '';
    const digits = typeof value === 'string' ? value.trim().replace(prefix, '') : '';
    if (/^[-+]?\d+$/.test(digits) || (prefix === '0x' && /^[\da-f]+$/i.test(digits))) return BigInt(prefix + digits);
    const number = parseFloatValue(value);
    return number === undefined ? fallback : BigInt(Math.trunc(number));
  }),
  round: def('value precision method', (value, precision = 0n, method = 'common') => {
    if (typeof value === 'bigint' && method === 'common' && asNumber(precision) >= 0) return value;
    const scale = 10 ** asNumber(precision);
    const scaled = asNumber(value) * scale;
    if (method !== 'common') return (method === 'ceil' ? Math.ceil(scaled) : Math.floor(scaled)) / scale;
    return (Math.abs(scaled % 1) === 0.5 ? 2 * Math.round(scaled / 2) : Math.round(scaled)) / scale;
  }),
};

export function parseFloatValue(value: Value): number | undefined {
  if (isNumeric(value)) return Number(value);
  return typeof value === 'string' && /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(value) ? Number(value) : undefined;
}

function quoteUrl(value: Value): string {
  return encodeURIComponent(str(value)).replace(/[!'()*]/g, (letter) => `%${letter.charCodeAt(0).toString(16).toUpperCase()}`);
}

function wrap(text: string, width: number, breakWords: boolean, breakHyphens: boolean): string[] {
  const lines = [''];
  for (let word of text.split(breakHyphens ? /(\s+)|(?<=\p{L}{2}-)(?=\p{L}{2})/u : /(\s+)/).filter(Boolean)) {
    while (breakWords && word.trim().length > width) {
      const room = Math.max(0, width - lines.at(-1)!.length);
      lines.push(lines.pop()! + word.slice(0, room), '');
      word = word.slice(room);
    }
    if (word.trim() !== '' && lines.at(-1) !== '' && lines.at(-1)!.length + word.length > width) lines.push(word);
    else lines.push(lines.pop()! + word);
  }
  return lines.map((line) => line.trimEnd());
}
