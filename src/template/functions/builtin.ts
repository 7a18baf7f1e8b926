// The functions that every Go template has.
import { formatValue, sprint, sprintf } from '../format.js';
import { fn, type TemplateFunctions } from '../function.js';
import { compareStrings, GoObject, isTrue, typeName, type TemplateValue } from '../value.js';

export const builtinFunctions = {
  // The engine stops evaluating the arguments of these two at the first that decides.
  and: fn(['any', '...any'], (...values) => values.at(-1)!),
  or: fn(['any', '...any'], (...values) => values.at(-1)!),
  not: fn(['any'], (value) => !isTrue(value)),
  eq: fn(['any', 'any', '...any'], (left, ...others) => others.some((right) => equal(left, right))),
  ne: fn(['any', 'any'], (left, right) => !equal(left, right)),
  lt: fn(['any', 'any'], (left, right) => compare(left, right) < 0),
  le: fn(['any', 'any'], (left, right) => compare(left, right) <= 0),
  gt: fn(['any', 'any'], (left, right) => !(compare(left, right) <= 0)),
  ge: fn(['any', 'any'], (left, right) => !(compare(left, right) < 0)),
  len: fn(['any'], lengthOf),
  index: fn(['any', '...any'], (value, ...keys) => keys.reduce(itemAt, value)),
  slice: fn(['any', '...int'], slice),
  call: fn(['any', '...any'], (value) => {
    throw new Error(`non-function of type ${typeName(value)}`);
  }),
  print: fn(['...any'], (...values) => sprint(values)),
  println: fn(['...any'], (...values) => `${values.map(formatValue).join(' ')}\n`),
  printf: fn(['string', '...any'], (format, ...values) => sprintf(format, values)),
  html: fn(['...any'], (...values) => printed(values).replace(/["'&<>\0]/g, (character) => htmlEscapes[character]!)),
  js: fn(['...any'], (...values) => printed(values).replace(/["'\\<>&=]|[^\p{L}\p{M}\p{N}\p{P}\p{S} \x7f]/gu, escapeForScript)),
  urlquery: fn(['...any'], (...values) => percentEncode(printed(values), /[^\w.~ -]+/g).replaceAll(' ', '+')),
} satisfies TemplateFunctions;

export function percentEncode(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (run) => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'));
}

const htmlEscapes: Readonly<Record<string, string>> = { '"': '&#34;', "'": '&#39;', '&': '&amp;', '<': '&lt;', '>': '&gt;', '\0': '\ufffd' };

function printed(values: TemplateValue[]): string {
  return sprint(values.map((value) => value ?? '<no value>'));
}

function escapeForScript(character: string): string {
  return '"\'\\'.includes(character) ? `\\${character}` : `\\u${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
}

function comparable(left: TemplateValue, right: TemplateValue): [TemplateValue, TemplateValue] {
  const [first, second] = [left, right].map((value) => (value instanceof GoObject ? value.plain() : value));
  if (typeof first !== typeof second) throw new Error(`incompatible types for comparison: ${typeName(left)} and ${typeName(right)}`);
  return [first!, second!];
}

function equal(left: TemplateValue, right: TemplateValue): boolean {
  if (left === null || right === null) return left === right;
  const [first, second] = comparable(left, right);
  if (typeof first === 'object') throw new Error(`non-comparable type ${typeName(first)}`);
  return first === second;
}

function compare(left: TemplateValue, right: TemplateValue): number {
  const [first, second] = comparable(left, right);
  if (typeof first === 'string') return compareStrings(first, second as string);
  if (typeof first !== 'bigint' && typeof first !== 'number') throw new Error(`invalid type for comparison: ${typeName(first)}`);
  return first === second ? 0 : first < (second as typeof first) ? -1 : 1;
}

function lengthOf(value: TemplateValue): bigint {
  if (typeof value === 'string') return BigInt(Buffer.byteLength(value));
  if (Array.isArray(value)) return BigInt(value.length);
  if (value instanceof Map) return BigInt(value.size);
  throw new Error(value === null ? 'len of nil' : `len of type ${typeName(value)}`);
}

function itemAt(value: TemplateValue, key: TemplateValue): TemplateValue {
  if (value instanceof Map) {
    // Keys that YAML wrote as numbers or booleans are kept as their text.
    if (typeof key === 'object') throw new Error(`value has type ${typeName(key)}; should be string`);
    return value.get(formatValue(key)) ?? null;
  }
  if (value === null) throw new Error('index of untyped nil');
  if (typeof value !== 'string' && !Array.isArray(value)) throw new Error(`can't index item of type ${typeName(value)}`);
  if (typeof key !== 'bigint') throw new Error(`cannot index slice/array with type ${typeName(key)}`);
  if (key < 0n || key >= lengthOf(value)) throw new Error(`index out of range: ${key}`);
  return typeof value === 'string' ? BigInt(Buffer.from(value)[Number(key)]!) : value[Number(key)]!;
}

function slice(value: TemplateValue, ...bounds: bigint[]): TemplateValue {
  if (typeof value !== 'string' && !Array.isArray(value)) throw new Error(`can't slice item of type ${typeName(value)}`);
  if (bounds.length > (typeof value === 'string' ? 2 : 3)) throw new Error(`too many slice indexes: ${bounds.length}`);
  const length = lengthOf(value);
  const [start = 0n, end = length] = bounds;
  if (start < 0n || end > length || start > end) throw new Error(`slice bounds out of range [${start}:${end}] with length ${length}`);
  return typeof value === 'string' ? Buffer.from(value).toString('utf8', Number(start), Number(end)) : value.slice(Number(start), Number(end));
}
