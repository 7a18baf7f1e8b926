import { containsSensitive, containsUnknown, markSensitive } from './marks.js';
import { equalNum } from './number.js';
import { BOOL, hasDynamicType, typesEqual } from './types.js';
import { boolValue, FALSE, isMapping, isSequence, typeOf, unknownValue, type Value } from './values.js';

/** The `==` operator: no conversion, any two nulls are equal, and unknown and sensitive flow into the result. */
export function equals(left: Value, right: Value): Value {
  return markSensitive(compare(left, right), containsSensitive(left) || containsSensitive(right));
}

/** Whether two values have the same type and content. Marks are ignored; an unknown equals nothing. */
export function valuesEqual(left: Value, right: Value): boolean {
  if (left.kind === 'null' || right.kind === 'null') return left.kind === right.kind;
  if (left.kind === 'string' || left.kind === 'bool') return right.kind === left.kind && left.value === right.value;
  if (left.kind === 'number') return right.kind === 'number' && equalNum(left.value, right.value);
  if (left.kind !== right.kind) return false;
  if ('element' in left && 'element' in right && !typesEqual(left.element, right.element)) return false;
  if (isSequence(left) && isSequence(right)) {
    return left.items.length === right.items.length && left.items.every((item, index) => childrenEqual(item, right.items[index]));
  }
  if (!isMapping(left) || !isMapping(right) || left.entries.size !== right.entries.size) return false;
  for (const [key, item] of left.entries) if (!childrenEqual(item, right.entries.get(key))) return false;
  return true;
}

// Inside a structure the type of a null is part of the structure's type.
function childrenEqual(left: Value, right: Value | undefined): boolean {
  if (!right) return false;
  return left.kind === 'null' && right.kind === 'null' ? typesEqual(left.type, right.type) : valuesEqual(left, right);
}

function compare(left: Value, right: Value): Value {
  if (!containsUnknown(left) && !containsUnknown(right)) return boolValue(valuesEqual(left, right));
  if (left.kind === 'null' || right.kind === 'null') return left.kind === 'unknown' || right.kind === 'unknown' ? unknownValue(BOOL) : FALSE;
  if (left.kind === 'unknown' && right.kind === 'unknown') return unknownValue(BOOL);
  const [a, b] = [typeOf(left), typeOf(right)];
  return hasDynamicType(a) || hasDynamicType(b) || typesEqual(a, b) ? unknownValue(BOOL) : FALSE;
}
