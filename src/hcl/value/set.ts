import { containsSensitive, containsUnknown, markSensitive, unmarkDeep } from './marks.js';
import { compareNum, formatNum } from './number.js';
import { compareStrings } from './order.js';
import type { Type } from './types.js';
import { elementTypeOf, type SetValue, type Value } from './values.js';

/** Drops duplicates, sorts as TF does and moves marks from the items to the set. The items must have one type already. */
export function setValue(items: readonly Value[], element: Type = elementTypeOf(items)): SetValue {
  const seen = new Set<string>();
  const members: { value: Value; key: string }[] = [];
  for (const item of items) {
    const key = valueKey(item);
    // Two unknowns may turn out to differ, so both stay.
    if (seen.has(key) && !containsUnknown(item)) continue;
    seen.add(key);
    members.push({ value: unmarkDeep(item), key });
  }
  members.sort((a, b) => rank(a.value) - rank(b.value) || comparePrimitives(a.value, b.value) || compareStrings(a.key, b.key));
  return markSensitive({ kind: 'set', element, items: members.map((member) => member.value) }, items.some(containsSensitive));
}

/** Text that is the same for two known values of one type exactly when they are equal. Sets of structures are ordered by it. */
export function valueKey(value: Value): string {
  switch (value.kind) {
    case 'unknown':
      return '?';
    case 'null':
      return '~';
    case 'string':
      return JSON.stringify(value.value);
    case 'number':
      return value.value === 0 ? '0' : formatNum(value.value);
    case 'bool':
      return value.value ? 'T' : 'F';
    case 'map':
      return `{${[...value.entries].map(([key, item]) => `${JSON.stringify(key)}:${valueKey(item)};`).join('')}}`;
    case 'object':
      return `<${[...value.entries.values()].map((item) => `${valueKey(item)};`).join('')}>`;
    default:
      return `[${value.items.map((item) => `${valueKey(item)};`).join('')}]`;
  }
}

function rank(value: Value): number {
  return value.kind === 'null' ? 2 : value.kind === 'unknown' ? 1 : 0;
}

function comparePrimitives(left: Value, right: Value): number {
  if (left.kind === 'string' && right.kind === 'string') return compareStrings(left.value, right.value);
  return left.kind === 'number' && right.kind === 'number' ? compareNum(left.value, right.value) : 0;
}
