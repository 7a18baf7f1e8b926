// The methods of Python's str, list and dict.
import { braceFormat, center, pad } from './format.js';
import { asDict, asNumber, compare, def, equal, items, own, repr, str, truthy, tuple, type Callable, type Dict, type Value } from './value.js';

type Methods<Self> = Readonly<Record<string, (self: Self) => Callable>>;

export function methodOf(target: Value, name: string): Callable | undefined {
  if (typeof target === 'string') return own(textMethods, name)?.(target);
  if (Array.isArray(target)) return own(listMethods, name)?.(target);
  return target instanceof Map ? own(dictMethods, name)?.(target) : undefined;
}

const matches =
  (pattern: RegExp) =>
  (text: string): Callable =>
  () =>
    pattern.test(text);

/** For a method that changes its object and returns None. */
function mutator(parameters: string, change: (...args: Value[]) => unknown): Callable {
  return def(parameters, (...args) => {
    change(...args);
    return null;
  });
}

const textMethods: Methods<string> = {
  lower: (text) => () => text.toLowerCase(),
  casefold: (text) => () => text.toLowerCase(),
  upper: (text) => () => text.toUpperCase(),
  capitalize: (text) => () => capitalize(text),
  title: (text) => () => text.replace(/\p{L}+/gu, capitalize),
  swapcase: (text) => () => text.replace(/\p{L}/gu, (letter) => (letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase())),
  strip: (text) => def('chars', (chars) => strip(text, chars, 'both')),
  lstrip: (text) => def('chars', (chars) => strip(text, chars, 'start')),
  rstrip: (text) => def('chars', (chars) => strip(text, chars, 'end')),
  removeprefix:
    (text) =>
    ([prefix]) =>
      text.startsWith(str(prefix)) ? text.slice(str(prefix).length) : text,
  removesuffix:
    (text) =>
    ([suffix]) =>
      text.endsWith(str(suffix)) ? text.slice(0, text.length - str(suffix).length) : text,
  startswith:
    (text) =>
    ([prefix]) =>
      [prefix].flat().some((one) => text.startsWith(str(one))),
  endswith:
    (text) =>
    ([suffix]) =>
      [suffix].flat().some((one) => text.endsWith(str(one))),
  replace: (text) => def('old new count', (old, fresh, count) => replace(text, str(old), str(fresh), count)),
  split: (text) => def('sep maxsplit', (separator, limit = -1n) => split(text, separator, asNumber(limit))),
  rsplit: (text) =>
    def('sep maxsplit', (separator, limit = -1n) =>
      split(reverse(text), truthy(separator) ? reverse(str(separator)) : null, asNumber(limit))
        .map(reverse)
        .reverse(),
    ),
  splitlines: (text) => () => splitLines(text),
  partition:
    (text) =>
    ([separator]) =>
      partition(text, str(separator), text.indexOf(str(separator))) ?? tuple([text, '', '']),
  rpartition:
    (text) =>
    ([separator]) =>
      partition(text, str(separator), text.lastIndexOf(str(separator))) ?? tuple(['', '', text]),
  join:
    (text) =>
    ([list]) =>
      items(list).map(str).join(text),
  find:
    (text) =>
    ([part, start = 0n]) =>
      BigInt(text.indexOf(str(part), asNumber(start))),
  rfind:
    (text) =>
    ([part]) =>
      BigInt(text.lastIndexOf(str(part))),
  index:
    (text) =>
    ([part]) =>
      BigInt(found(text.indexOf(str(part)), part)),
  count:
    (text) =>
    ([part]) =>
      BigInt(text.split(str(part)).length - 1),
  format: (text) => (args, keywords) => braceFormat(text, args, keywords),
  zfill:
    (text) =>
    ([width]) =>
      text.replace(/^([-+]?)(.*)/s, (_, sign: string, rest: string) => sign + pad(rest, asNumber(width) - sign.length, '>', '0')),
  ljust:
    (text) =>
    ([width, fill = ' ']) =>
      pad(text, asNumber(width), '<', str(fill)),
  rjust:
    (text) =>
    ([width, fill = ' ']) =>
      pad(text, asNumber(width), '>', str(fill)),
  center:
    (text) =>
    ([width, fill = ' ']) =>
      center(text, asNumber(width), str(fill)),
  isdigit: matches(/^\p{Nd}+$/u),
  isdecimal: matches(/^\p{Nd}+$/u),
  isnumeric: matches(/^\p{N}+$/u),
  isalpha: matches(/^\p{L}+$/u),
  isalnum: matches(/^[\p{L}\p{N}]+$/u),
  isascii: matches(/^[\x00-\x7f]*$/),
  isspace: matches(/^\s+$/),
  isidentifier: matches(/^[\p{L}_][\p{L}\p{N}_]*$/u),
  islower: matches(/^(?=.*\p{Ll})\P{Lu}*$/su),
  isupper: matches(/^(?=.*\p{Lu})\P{Ll}*$/su),
};

const listMethods: Methods<Value[]> = {
  append: (list) => mutator('item', (item) => list.push(item)),
  extend: (list) => mutator('items', (more) => items(more).forEach((item) => list.push(item))),
  insert: (list) => mutator('index item', (index, item) => list.splice(asNumber(index), 0, item)),
  remove: (list) => mutator('item', (item) => list.splice(indexOf(list, item), 1)),
  reverse: (list) => mutator('', () => list.reverse()),
  clear: (list) => mutator('', () => list.splice(0)),
  sort: (list) => mutator('reverse', (descending) => list.sort((a, b) => (truthy(descending) ? compare(b, a) : compare(a, b)))),
  pop:
    (list) =>
    ([index = -1n]) =>
      list.splice(asNumber(index), 1)[0],
  index:
    (list) =>
    ([item]) =>
      BigInt(indexOf(list, item)),
  count:
    (list) =>
    ([item]) =>
      BigInt(list.filter((member) => equal(member, item)).length),
  copy: (list) => () => [...list],
};

const dictMethods: Methods<Dict> = {
  items: (map) => () => [...map].map(tuple),
  keys: (map) => () => [...map.keys()],
  values: (map) => () => [...map.values()],
  get:
    (map) =>
    ([key, fallback = null]) =>
      map.has(key) ? map.get(key) : fallback,
  copy: (map) => () => new Map(map),
  setdefault:
    (map) =>
    ([key, value = null]) =>
      (map.has(key) ? map : map.set(key, value)).get(key),
  update:
    (map) =>
    ([more = new Map()], keywords) => {
      for (const [key, value] of [...asDict(more), ...keywords]) map.set(key, value);
      return null;
    },
  pop:
    (map) =>
    ([key, fallback]) => {
      const value = map.has(key) ? map.get(key) : fallback;
      map.delete(key);
      return value;
    },
};

export function capitalize(text: string): string {
  return text.toLowerCase().replace(/^./u, (letter) => letter.toUpperCase());
}

export function reverse(text: string): string {
  return Array.from(text).reverse().join('');
}

export function splitLines(text: string): string[] {
  return text === '' ? [] : text.replace(/(\r\n?|\n)$/, '').split(/\r\n?|\n/);
}

export function strip(text: string, chars: Value, side: 'start' | 'end' | 'both'): string {
  const kept = (letter: string): boolean => (typeof chars === 'string' ? !chars.includes(letter) : /\S/.test(letter));
  const letters = Array.from(text);
  if (!letters.some(kept)) return '';
  return letters.slice(side === 'end' ? 0 : letters.findIndex(kept), side === 'start' ? undefined : letters.findLastIndex(kept) + 1).join('');
}

export function replace(text: string, old: string, fresh: string, count: Value): string {
  let left = typeof count === 'bigint' ? Number(count) : -1;
  return text.replaceAll(old, () => (left !== 0 && left-- ? fresh : old));
}

export function split(text: string, separator: Value, limit: number): string[] {
  if (separator === '') throw new Error('the separator is empty');
  if (typeof separator === 'string') {
    const parts = text.split(separator);
    return limit < 0 || parts.length <= limit ? parts : [...parts.slice(0, limit), parts.slice(limit).join(separator)];
  }
  const words = [...text.matchAll(/\S+/g)];
  return limit < 0 || words.length <= limit ? words.map(String) : [...words.slice(0, limit).map(String), text.slice(words[limit]!.index)];
}

function partition(text: string, separator: string, index: number): Value[] | undefined {
  return index < 0 ? undefined : tuple([text.slice(0, index), separator, text.slice(index + separator.length)]);
}

function indexOf(list: readonly Value[], item: Value): number {
  return found(
    list.findIndex((member) => equal(member, item)),
    item,
  );
}

function found(index: number, item: Value): number {
  if (index < 0) throw new Error(`${repr(item)} was not found`);
  return index;
}
