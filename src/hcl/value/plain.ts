// Values as plain JavaScript data. Prefer JSON text where long fractions must survive.
import { checkNesting, ValueError } from './errors.js';
import { isWholeNum, numToBigInt, numToDouble } from './number.js';
import { boolValue, isSequence, NULL, numberValue, objectValue, stringValue, tupleValue, type Value } from './values.js';

export type Plain = string | number | bigint | boolean | null | Plain[] | { [key: string]: Plain };

/** A whole number past 2^53 becomes a bigint. Marks are dropped. An unknown is a ValueError. */
export function toPlain(value: Value): Plain {
  switch (value.kind) {
    case 'string':
    case 'bool':
      return value.value;
    case 'null':
      return null;
    case 'unknown':
      throw new ValueError('the value is not known until apply');
    case 'number':
      return typeof value.value !== 'number' && isWholeNum(value.value) ? numToBigInt(value.value) : numToDouble(value.value);
    default:
      return isSequence(value) ? value.items.map(toPlain) : Object.fromEntries([...value.entries].map(([key, item]) => [key, toPlain(item)]));
  }
}

/** Arrays become tuples; objects and Maps become objects, without their undefined properties. */
export function fromPlain(data: unknown): Value {
  return read(data, 0);
}

function read(data: unknown, depth: number): Value {
  checkNesting(depth);
  if (data === null || data === undefined) return NULL;
  if (typeof data === 'string') return stringValue(data);
  if (typeof data === 'boolean') return boolValue(data);
  if (typeof data === 'number' || typeof data === 'bigint') return numberValue(data);
  if (Array.isArray(data)) return tupleValue(data.map((item) => read(item, depth + 1)));
  if (typeof data !== 'object') throw new ValueError(`a ${typeof data} is not data`);
  const entries: [unknown, unknown][] = data instanceof Map ? [...data] : Object.entries(data);
  return objectValue(entries.filter(([, item]) => item !== undefined).map(([key, item]) => [String(key), read(item, depth + 1)]));
}
