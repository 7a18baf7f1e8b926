// Sprig's forgiving conversions: what cannot be converted is zero.
import { formatValue } from '../format.js';
import { visit } from '../limits.js';
import { parseFloatLiteral, parseIntLiteral } from '../syntax/literals.js';
import { GoObject, stringList, typeName, type TemplateMap, type TemplateValue } from '../value.js';

export function toInt(value: TemplateValue): bigint {
  if (typeof value === 'string') return parseIntLiteral(value.replace(/(?<=^[-+]?\d+)\.\d*$/, '')) ?? 0n;
  if (typeof value === 'number') return Number.isFinite(value) ? BigInt.asIntN(64, BigInt(Math.trunc(value))) : 0n;
  if (value instanceof GoObject) return toInt(value.plain());
  return typeof value === 'object' ? 0n : BigInt(value);
}

export function toFloat(value: TemplateValue): number {
  if (typeof value === 'string') return parseFloatLiteral(value) ?? 0;
  return typeof value === 'object' ? 0 : Number(value);
}

/** Nil items are left out, and a single value is a list of one. */
export function toStrings(value: TemplateValue): string[] {
  return stringList((Array.isArray(value) ? value : [value]).filter((item) => item !== null).map(formatValue));
}

export function deepEqual(left: TemplateValue, right: TemplateValue): boolean {
  visit(null);
  if (Array.isArray(left)) return Array.isArray(right) && left.length === right.length && left.every((item, at) => deepEqual(item, right[at]!));
  if (left instanceof Map) {
    return right instanceof Map && left.size === right.size && [...left].every(([key, item]) => right.has(key) && deepEqual(item, right.get(key)!));
  }
  return left instanceof GoObject ? typeName(left) === typeName(right) && String(left) === String(right) : left === right;
}

export function deepCopy(value: TemplateValue): TemplateValue {
  visit(null);
  if (Array.isArray(value)) return value.map(deepCopy);
  return value instanceof Map ? (new Map([...value].map(([key, item]) => [key, deepCopy(item)])) satisfies TemplateMap) : value;
}
