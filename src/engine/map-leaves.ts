import { isMapping, isSequence, objectValue, tupleValue, type Value } from '../hcl/index.js';

/** The value as tuples and objects, as JSON would give it, with `replace` applied to everything that is neither. */
export function mapLeaves(value: Value, replace: (leaf: Value) => Value): Value {
  if (isSequence(value)) return tupleValue(value.items.map((item) => mapLeaves(item, replace)));
  return isMapping(value) ? objectValue([...value.entries].map(([key, item]) => [key, mapLeaves(item, replace)])) : replace(value);
}
