import { limits } from '../../host/limits.js';
import type { HclFunction } from '../eval/scope.js';
import {
  checkCollectionSize, convert, DYNAMIC, LimitError, listType, listValue, setType, setValue, tupleType, tupleValue, unify, UNKNOWN,
  ValueError, valueKey,
  type ListValue, type SequenceValue, type SetValue, type Value,
} from '../value/index.js';
import { defineFunction } from './define.js';
import { hasOpenLength } from './lists.js';
import { opaque, param, type ParameterOptions } from './parameters.js';

const anySet = setType(DYNAMIC);

type Combine = (first: readonly Value[], others: readonly (readonly Value[])[]) => readonly Value[];

function setOperation(combine: Combine, options?: ParameterOptions): HclFunction {
  return defineFunction({
    params: [param.sequence('first_set', anySet, options), param.variadic(param.sequence('other_sets', anySet, options))],
    result: anySet,
    body: ([first, others]) => combineSets([first, ...others], combine),
  });
}

export const setFunctions = {
  setunion: setOperation((first, others) => first.concat(others.flat()), { unknowns: 'inside' }),
  setintersection: setOperation((first, others) => others.reduce((common, other) => common.filter(memberOf(other)), first)),

  setsubtract: defineFunction({
    params: [param.sequence('a', anySet), param.sequence('b', anySet)],
    result: anySet,
    body: (sets) =>
      combineSets(sets, (first, [second = []]) => {
        const isRemoved = memberOf(second);
        return first.filter((item) => !isRemoved(item));
      }),
  }),

  setproduct: defineFunction({
    params: [
      param.sequence('first', DYNAMIC, opaque), param.sequence('second', DYNAMIC, opaque), param.variadic(param.sequence('sets', DYNAMIC, opaque)),
    ],
    result: DYNAMIC,
    body([first, second, others]) {
      const given = [first, second, ...others];
      if (given.some(hasOpenLength)) return UNKNOWN;
      const factors = given.map((factor) => (factor.kind === 'tuple' ? convert(factor, listType(DYNAMIC)) : factor) as ListValue | SetValue);
      const size = factors.reduce((product, { items }) => product * items.length, 1) || 0;
      checkCollectionSize(size);
      if (size * factors.length > limits.valueSize) {
        throw new LimitError(`the result would have more than ${limits.valueSize} parts, which is the limit`);
      }
      const rows = Array.from({ length: size }, (_, row) => {
        let stride = size;
        return tupleValue(factors.map(({ items }) => items[Math.floor(row / (stride /= items.length)) % items.length]!));
      });
      const rowType = tupleType(factors.map(({ element }) => element));
      return factors.some(({ kind }) => kind === 'set') ? setValue(rows, rowType) : listValue(rows, rowType);
    },
  }),
};

function combineSets(given: readonly SequenceValue[], combine: Combine): Value {
  const sets = given as readonly SetValue[];
  // An empty literal has no element type, and must not take the others' away.
  const types = sets.filter(({ items, element }) => items.length > 0 || element.kind !== 'dynamic').map(({ element }) => element);
  const element = types.length === 0 ? DYNAMIC : unify(types);
  if (!element) throw new ValueError('the sets must have compatible element types');
  const [first = [], ...others] = sets.map((set) => (convert(set, setType(element)) as SetValue).items);
  const items = combine(first, others);
  checkCollectionSize(items.length);
  return setValue(items, element);
}

function memberOf(items: readonly Value[]): (item: Value) => boolean {
  const keys = new Set(items.map(valueKey));
  return (item) => keys.has(valueKey(item));
}
