// The values of Jinja templates, after Python's: a `bigint` is an int, a `number` a float, null is None and undefined is Undefined.
import { compareStrings, type TemplateValue } from '../../template/value.js';

export type Value = undefined | null | boolean | string | bigint | number | Value[] | Dict | PyObject | Callable;
export type Dict = Map<Value, Value>;
export type Keywords = ReadonlyMap<string, Value>;
export type Callable = (args: readonly Value[], keywords: Keywords) => Value;

/** Something with attributes, such as a loop, a namespace or a version. */
export class PyObject {
  constructor(
    readonly members: { get(name: string): Value; set?(name: string, value: Value): unknown },
    readonly text: string,
  ) {}
}

export const noKeywords: Keywords = new Map();

export function dict(entries: Readonly<Record<string, Value>>): Map<string, Value> {
  return new Map(Object.entries(entries));
}

/** Answers are plain data, which Go templates and Jinja hold in the same form. */
export function fromAnswers(answers: ReadonlyMap<string, TemplateValue>): ReadonlyMap<string, Value> {
  return answers as ReadonlyMap<string, Value>;
}

/** Declares a function by its parameter names ("text width"), which callers may use as keywords. */
export function def(parameters: string, body: (...args: Value[]) => Value): Callable {
  const names = parameters.split(' ');
  return (args, keywords) => {
    const bound = [...args];
    for (const [name, value] of keywords) {
      if (!names.includes(name)) throw new Error(`there is no argument named "${name}"`);
      bound[names.indexOf(name)] = value;
    }
    return body(...bound);
  };
}

/** Looks a name up in a table of functions, never in its prototype. */
export function own<Entry>(table: Readonly<Record<string, Entry>>, name: string): Entry | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

const tuples = new WeakSet<Value[]>();

/** Marks a list as a tuple, which shows in print and in `%` formatting. */
export function tuple(items: Value[]): Value[] {
  tuples.add(items);
  return items;
}

export function isTuple(value: Value): value is Value[] {
  return Array.isArray(value) && tuples.has(value);
}

export function isNumeric(value: Value): value is bigint | number | boolean {
  return typeof value === 'bigint' || typeof value === 'number' || typeof value === 'boolean';
}

export function truthy(value: Value): boolean {
  if (Array.isArray(value)) return value.length > 0;
  return value instanceof Map ? value.size > 0 : Boolean(value);
}

export function str(value: Value): string {
  if (typeof value === 'string') return value;
  if (value === undefined) return '';
  return value instanceof PyObject ? value.text : repr(value);
}

export function repr(value: Value): string {
  if (value === null) return 'None';
  if (value === undefined) return 'Undefined';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') return floatText(value);
  if (typeof value === 'string') return quote(value);
  if (value instanceof Map) return `{${[...value].map(([key, item]) => `${repr(key)}: ${repr(item)}`).join(', ')}}`;
  if (!Array.isArray(value)) return value instanceof PyObject ? value.text : '<function>';
  const items = value.map(repr).join(', ');
  return tuples.has(value) ? `(${items}${value.length === 1 ? ',' : ''})` : `[${items}]`;
}

function floatText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  const size = Math.abs(value);
  if (size >= 1e16 || (size > 0 && size < 1e-4)) return value.toExponential().replace(/e([+-])(\d)$/, 'e$10$2');
  return Number.isInteger(value) ? value.toFixed(1) : String(value);
}

function quote(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const named: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\' };
  const escaped = text.replace(/[\\\x00-\x1f\x7f]/g, (letter) => named[letter] ?? `\\x${letter.charCodeAt(0).toString(16).padStart(2, '0')}`);
  return mark + escaped.replaceAll(mark, `\\${mark}`) + mark;
}

export function typeName(value: Value): string {
  if (value === null) return 'NoneType';
  if (Array.isArray(value)) return tuples.has(value) ? 'tuple' : 'list';
  if (value instanceof Map) return 'dict';
  const names: Record<string, string> = { undefined: 'Undefined', boolean: 'bool', string: 'str', bigint: 'int', number: 'float' };
  return names[typeof value] ?? typeof value;
}

export function equal(left: Value, right: Value): boolean {
  if (isNumeric(left) && isNumeric(right)) return !Number.isNaN(left) && !Number.isNaN(right) && compare(left, right) === 0;
  if (Array.isArray(left) && Array.isArray(right)) return left.length === right.length && left.every((item, index) => equal(item, right[index]));
  if (left instanceof Map && right instanceof Map) {
    return left.size === right.size && [...left].every(([key, item]) => right.has(key) && equal(item, right.get(key)));
  }
  return left === right;
}

export function compare(left: Value, right: Value): number {
  if (isNumeric(left) && isNumeric(right)) return left < right ? -1 : left > right ? 1 : 0;
  if (typeof left === 'string' && typeof right === 'string') return compareStrings(left, right);
  if (!Array.isArray(left) || !Array.isArray(right)) throw new Error(`cannot compare ${typeName(left)} with ${typeName(right)}`);
  const index = left.findIndex((item, at) => at < right.length && !equal(item, right[at]));
  return index < 0 ? left.length - right.length : compare(left[index], right[index]);
}

/** What a loop over the value visits, as a new list. */
export function items(value: Value): Value[] {
  if (value === undefined) return [];
  if (typeof value === 'string' || Array.isArray(value)) return Array.from<Value>(value);
  if (value instanceof Map) return [...value.keys()];
  throw new Error(`${typeName(value)} is not iterable`);
}

export function asDict(value: Value): Dict {
  if (value instanceof Map) return value;
  throw new Error(`expected a dict, not ${typeName(value)}`);
}

export function asNumber(value: Value): number {
  if (isNumeric(value)) return Number(value);
  throw new Error(`expected a number, not ${typeName(value)}`);
}

export function contains(container: Value, item: Value): boolean {
  if (typeof container !== 'string') return items(container).some((member) => equal(member, item));
  if (typeof item !== 'string') throw new Error(`cannot look for ${typeName(item)} in a str`);
  return container.includes(item);
}
