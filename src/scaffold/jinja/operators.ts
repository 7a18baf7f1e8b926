import { resolve } from 'node:path';
import { percentFormat } from './format.js';
import { checkLength, checkSize } from './limits.js';
import { methodOf } from './methods.js';
import { pathObject } from './path.js';
import { asNumber, compare, equal, isNumeric, isTuple, items, PyObject, str, tuple, typeName, type Value } from './value.js';

export function applyOperator(operator: string, left: Value, right: Value): Value {
  if (operator === '~') return checkSize(str(left) + str(right));
  if (isNumeric(left) && isNumeric(right)) return calculate(operator, left, right);
  if (operator === '+' && typeof left === 'string' && typeof right === 'string') return checkSize(left + right);
  if (operator === '+' && Array.isArray(left) && Array.isArray(right)) return checkSize(left.concat(right));
  if (operator === '/' && left instanceof PyObject) return pathObject(resolve(left.text, str(right)));
  if (operator === '%' && typeof left === 'string') return percentFormat(left, right);
  const [sequence, count] = typeof left === 'bigint' ? [right, left] : [left, right];
  if (operator === '*' && typeof count === 'bigint' && (typeof sequence === 'string' || Array.isArray(sequence))) {
    const times = Math.max(0, Number(count));
    checkLength(Math.max(1, sequence.length) * times, typeof sequence === 'string' ? 'text' : 'list');
    return typeof sequence === 'string' ? sequence.repeat(times) : Array.from({ length: times }).flatMap(() => sequence);
  }
  throw new Error(`cannot apply ${operator} to ${typeName(left)} and ${typeName(right)}`);
}

function calculate(operator: string, left: bigint | number | boolean, right: bigint | number | boolean): Value {
  if (!right && ['/', '//', '%'].includes(operator)) throw new Error('division by zero');
  if (typeof left === 'number' || typeof right === 'number' || operator === '/' || (operator === '**' && Number(right) < 0)) {
    const [a, b] = [Number(left), Number(right)];
    return {
      '+': a + b,
      '-': a - b,
      '*': a * b,
      '/': a / b,
      '//': Math.floor(a / b),
      '%': a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b,
      '**': a ** b,
    }[operator];
  }
  const [a, b] = [BigInt(left), BigInt(right)];
  if (operator === '**') {
    checkLength(Number(b) * a.toString(2).length, 'list');
    return a ** b;
  }
  if (operator === '+' || operator === '-') return operator === '+' ? a + b : a - b;
  if (operator === '*') return a * b;
  const remainder = ((a % b) + b) % b;
  return operator === '%' ? remainder : (a - remainder) / b;
}

export function applyComparison(operator: string, left: Value, right: Value): boolean {
  if (operator === '==' || operator === '!=') return equal(left, right) === (operator === '==');
  const order = compare(left, right);
  return order === 0 ? operator.endsWith('=') : order < 0 === operator.startsWith('<');
}

/** `target.name`: a method if there is one, or else an item. Nothing of JavaScript's is ever reached. */
export function getAttribute(target: Value, name: string): Value {
  // The pairs that `groupby` makes have names too.
  if (isTuple(target) && (name === 'grouper' || name === 'list')) return target[name === 'grouper' ? 0 : 1];
  return methodOf(target, name) ?? getItem(target, name);
}

/** `target[key]`. */
export function getItem(target: Value, key: Value): Value {
  if (target instanceof Map) return target.get(key);
  if (target instanceof PyObject) return target.members.get(str(key));
  return typeof key === 'bigint' && (typeof target === 'string' || Array.isArray(target))
    ? (Array.isArray(target) ? target : items(target)).at(Number(key))
    : undefined;
}

export function getSlice(target: Value, bounds: readonly Value[]): Value {
  const all = items(target);
  const [from, to, step = 1] = bounds.map((bound) => (bound === null || bound === undefined ? undefined : asNumber(bound)));
  if (step === 0) throw new Error('the step of a slice cannot be zero');
  const [low, high] = step > 0 ? [0, all.length] : [-1, all.length - 1];
  const place = (index: number): number => Math.min(high, Math.max(low, index < 0 ? index + all.length : index));
  const end = to === undefined ? (step > 0 ? high : low) : place(to);
  const picked: Value[] = [];
  for (let index = from === undefined ? (step > 0 ? low : high) : place(from); step > 0 ? index < end : index > end; index += step)
    picked.push(all[index]);
  return typeof target === 'string' ? picked.join('') : isTuple(target) ? tuple(picked) : picked;
}
