// The two properties that flow through every computation: sensitive and unknown.
import { measureContent } from './measure.js';
import { isMapping, isSequence, type Value } from './values.js';

/** Marks the value if `sensitive` is true; never removes a mark. */
export function markSensitive<T extends Value>(value: T, sensitive: boolean = true): T {
  return sensitive && !value.sensitive ? { ...value, sensitive: true } : value;
}

/** `value`, marked if `source` itself is. For a value taken out of, or computed from, another. */
export function inheritMark<T extends Value>(value: T, source: Value): T {
  return source.sensitive ? markSensitive(value) : value;
}

/** Removes the outermost mark only. */
export function unmark<T extends Value>(value: T): T {
  if (!value.sensitive) return value;
  const { sensitive: _, ...rest } = value;
  return rest as T;
}

export function unmarkDeep(value: Value): Value {
  if (!containsSensitive(value)) return value;
  if (isSequence(value)) return { ...unmark(value), items: value.items.map(unmarkDeep) };
  if (isMapping(value)) return { ...unmark(value), entries: new Map([...value.entries].map(([key, item]) => [key, unmarkDeep(item)])) };
  return unmark(value);
}

export function containsSensitive(value: Value): boolean {
  return Boolean(value.sensitive) || ((isSequence(value) || isMapping(value)) && measureContent(value).sensitive);
}

export function containsUnknown(value: Value): boolean {
  return value.kind === 'unknown' || ((isSequence(value) || isMapping(value)) && measureContent(value).unknown);
}
