// The values that templates work with, after Go's: a `bigint` is an int, a `number` is a float64, and null is nil.
import { compareStrings } from '../hcl/value/order.js';

export { compareStrings };

export type TemplateValue = null | boolean | string | bigint | number | TemplateValue[] | TemplateMap | GoObject;

export type TemplateMap = Map<string, TemplateValue>;

/** A Go value that is none of the plain kinds, such as a time or a version. */
export abstract class GoObject {
  /** As `%T` prints it. */
  abstract readonly typeName: string;

  /** What `.Name args` gives; undefined when there is no such field or method. */
  abstract member(name: string, args: readonly TemplateValue[]): TemplateValue | undefined;

  /** As `%v` prints it. */
  abstract toString(): string;

  /** The plain value that stands for it in JSON, in YAML and in comparisons. */
  plain(): TemplateValue {
    return this.toString();
  }
}

/** Go's idea of truth: false, 0, nil and anything of length zero are false. */
export function isTrue(value: TemplateValue): boolean {
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Map) return value.size > 0;
  return value !== null && value !== false && value !== '' && value !== 0n && value !== 0;
}

const stringLists = new WeakSet<TemplateValue[]>();

/** Marks a list as a `[]string`, which only shows in type names. */
export function stringList(items: string[]): string[] {
  stringLists.add(items);
  return items;
}

export function typeName(value: TemplateValue): string {
  if (value === null) return '<nil>';
  if (Array.isArray(value)) return stringLists.has(value) ? '[]string' : '[]interface {}';
  if (value instanceof Map) return 'map[string]interface {}';
  if (value instanceof GoObject) return value.typeName;
  return typeof value === 'bigint' ? 'int' : typeof value === 'number' ? 'float64' : typeof value === 'boolean' ? 'bool' : 'string';
}

/** A map's entries in the order in which Go ranges over and prints them. */
export function sortedEntries(map: TemplateMap): [string, TemplateValue][] {
  return [...map].sort(([left], [right]) => compareStrings(left, right));
}

/** Converts JavaScript data: objects become maps, whole numbers ints, and undefined nil. */
export function toTemplateValue(data: unknown): TemplateValue {
  if (data === null || data === undefined) return null;
  if (typeof data === 'number') return Number.isSafeInteger(data) ? BigInt(data) : data;
  if (typeof data === 'string' || typeof data === 'boolean' || typeof data === 'bigint' || data instanceof GoObject) return data;
  if (Array.isArray(data)) return data.map(toTemplateValue);
  const entries: [unknown, unknown][] = data instanceof Map ? [...data] : Object.entries(data);
  return new Map(entries.map(([key, item]) => [String(key), toTemplateValue(item)]));
}
