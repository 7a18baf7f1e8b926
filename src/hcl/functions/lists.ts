import { ArgumentError, type HclFunction } from '../eval/scope.js';
import {
  BOOL, checkCollectionSize, checkNesting, compareStrings, containsUnknown, convert, DYNAMIC, equals, isSequence, listType, listValue,
  markSensitive, nullValue, NUMBER, STRING, stringListValue, tryConvert, tupleValue, unify, UNKNOWN, unknownValue, ValueError, valueKey,
  type ListValue, type SequenceValue, type TupleValue, type Value,
} from '../value/index.js';
import { defineFunction } from './define.js';
import { opaque, param, textOf, wrongType, type Parameter, type ParameterOptions } from './parameters.js';

const anyList = listType(DYNAMIC);

/** A list or tuple: a set has no positions. */
function ordered(name: string, options: ParameterOptions): Parameter<ListValue | TupleValue> {
  const read = (value: Value): ListValue | TupleValue => {
    if (value.kind !== 'list' && value.kind !== 'tuple') throw wrongType('a list or tuple', value);
    return value;
  };
  return { name, type: DYNAMIC, read, ...options };
}

/** `alltrue` and `anytrue`: one element equal to `decisive` settles the result, whatever is still unknown. */
function quantifier(decisive: boolean): HclFunction {
  return defineFunction({
    params: [param.sequence('list', listType(BOOL), { unknowns: 'inside' })],
    result: BOOL,
    body([{ items }]) {
      if (items.some((item) => item.kind !== 'unknown' && (item.kind === 'bool' && item.value) === decisive)) return decisive;
      return items.some(containsUnknown) ? unknownValue(BOOL) : !decisive;
    },
  });
}

export const listFunctions = {
  alltrue: quantifier(false),
  anytrue: quantifier(true),

  chunklist: defineFunction({
    params: [param.sequence('list', anyList, opaque), param.integer('size')],
    result: listType(anyList),
    body([list, size]) {
      if (size < 0) throw new ArgumentError(1, 'it must not be negative');
      const { items, element } = list as ListValue;
      const chunks: Value[] = [];
      for (let start = 0, step = size || items.length; start < items.length; start += step) {
        chunks.push(listValue(items.slice(start, start + step), element));
      }
      return listValue(chunks, listType(element));
    },
  }),

  coalescelist: defineFunction({
    params: [param.variadic(param.value('lists', DYNAMIC, { allowNull: true, unknowns: 'all' }))],
    result: DYNAMIC,
    body([lists]) {
      for (const [index, list] of lists.entries()) {
        if (list.kind === 'unknown') break;
        const { kind } = list.kind === 'null' ? list.type : list;
        if (kind !== 'list' && kind !== 'tuple') throw new ArgumentError(index, wrongType('a list or tuple', list).message);
      }
      const found = lists.find((list) => list.kind === 'unknown' || (isSequence(list) && list.items.length > 0));
      if (!found) throw new ValueError('all the lists are empty');
      return found.kind === 'unknown' ? UNKNOWN : found;
    },
  }),

  compact: defineFunction({
    params: [param.sequence('list', listType(STRING))],
    result: listType(STRING),
    body: ([{ items }]) => listValue(items.filter((item) => item.kind === 'string' && item.value !== ''), STRING),
  }),

  concat: defineFunction({
    params: [ordered('seq', opaque), param.variadic(ordered('seqs', opaque))],
    result: DYNAMIC,
    body([first, others]) {
      const lists = [first, ...others];
      checkCollectionSize(lists.reduce((size, list) => size + list.items.length, 0));
      const element = lists.every((list) => list.kind === 'list') ? unify(lists.map((list) => list.element)) : undefined;
      const items = lists.flatMap((list) => list.items);
      return element ? convert(tupleValue(items), listType(element)) : tupleValue(items);
    },
  }),

  contains: defineFunction({
    params: [param.sequence('list', DYNAMIC, { unknowns: 'inside' }), param.value('value', DYNAMIC, { unknowns: 'inside' })],
    result: BOOL,
    body([{ items }, wanted]) {
      let isOpen = false;
      for (const item of items) {
        const same = equals(item, wanted);
        if (same.kind === 'bool' && same.value) return true;
        isOpen ||= same.kind === 'unknown';
      }
      return isOpen ? unknownValue(BOOL) : false;
    },
  }),

  distinct: defineFunction({
    params: [param.sequence('list', anyList)],
    result: anyList,
    body: ([list]) => withItems(list, [...new Map(list.items.map((item) => [valueKey(item), item])).values()]),
  }),

  element: defineFunction({
    params: [ordered('list', opaque), param.int64('index')],
    result: DYNAMIC,
    body([{ items }, index]) {
      if (items.length === 0) throw new ArgumentError(0, 'it must not be empty');
      return items.at(Number(index % BigInt(items.length)))!;
    },
  }),

  flatten: defineFunction({
    params: [param.sequence('list', DYNAMIC, opaque)],
    result: DYNAMIC,
    body([list]) {
      const flat: Value[] = [];
      let [sensitive, isOpen] = [false, false];
      const visit = (value: Value, depth: number): void => {
        checkNesting(depth);
        const mayNest = value.kind === 'unknown' && ['dynamic', 'list', 'set', 'tuple'].includes(value.type.kind);
        if (!mayNest && !isSequence(value)) return checkCollectionSize(flat.push(value));
        sensitive ||= value.sensitive === true;
        isOpen ||= mayNest || hasOpenLength(value);
        if (isSequence(value)) for (const item of value.items) visit(item, depth + 1);
      };
      visit(list, 0);
      return markSensitive(isOpen ? UNKNOWN : tupleValue(flat), sensitive);
    },
  }),

  index: defineFunction({
    params: [ordered('list', { unknowns: 'inside' }), param.value('value', DYNAMIC, { unknowns: 'inside' })],
    result: NUMBER,
    body([{ items }, wanted]) {
      for (const [index, item] of items.entries()) {
        const same = equals(item, wanted);
        if (same.kind !== 'bool') return unknownValue(NUMBER);
        if (same.value) return index;
      }
      throw new ValueError('the list does not hold the value');
    },
  }),

  matchkeys: defineFunction({
    params: [param.sequence('values', anyList, { unknowns: 'inside' }), param.sequence('keys', anyList), param.sequence('searchset', anyList)],
    result: anyList,
    body([values, keys, search]) {
      if (values.items.length !== keys.items.length) throw new ValueError('values and keys must have the same length');
      const keyType = unify([(keys as ListValue).element, (search as ListValue).element]);
      if (!keyType) throw new ValueError('keys and searchset must have the same type');
      const keyOf = (key: Value): string => valueKey(tryConvert(key, keyType) ?? key);
      const wanted = new Set(search.items.map(keyOf));
      return withItems(values, values.items.filter((_, index) => wanted.has(keyOf(keys.items[index]!))));
    },
  }),

  one: defineFunction({
    params: [param.sequence('list', DYNAMIC, { unknowns: 'inside' })],
    result: DYNAMIC,
    body([list]) {
      if (hasOpenLength(list)) return UNKNOWN;
      if (list.items.length > 1) throw new ArgumentError(0, `it must have no more than one element, but has ${list.items.length}`);
      return list.items[0] ?? nullValue(list.kind === 'tuple' ? DYNAMIC : list.element);
    },
  }),

  reverse: defineFunction({
    params: [param.sequence('list', DYNAMIC, opaque)],
    result: DYNAMIC,
    body: ([list]) => (hasOpenLength(list) ? UNKNOWN : withItems(list, list.items.toReversed())),
  }),

  slice: defineFunction({
    params: [ordered('list', opaque), param.integer('start_index'), param.integer('end_index')],
    result: DYNAMIC,
    body([list, start, end]) {
      if (end < 0 || end > list.items.length) {
        throw new ArgumentError(2, `it must be between 0 and the length of the list, which is ${list.items.length}`);
      }
      if (start < 0 || start > end) throw new ArgumentError(1, 'it must be between 0 and end_index');
      return withItems(list, list.items.slice(start, end));
    },
  }),

  sort: defineFunction({
    params: [param.sequence('list', listType(STRING), { unknowns: 'inside' })],
    result: listType(STRING),
    body([{ items }]) {
      if (items.some(containsUnknown)) return listValue(items.map(() => unknownValue(STRING)), STRING);
      return stringListValue(items.map(textOf).sort(compareStrings));
    },
  }),
};

/** Unknown members of a set may turn out equal to others. */
export function hasOpenLength(value: Value): boolean {
  return value.kind === 'set' && value.items.length > 1 && containsUnknown(value);
}

function withItems(like: SequenceValue, items: readonly Value[]): Value {
  return like.kind === 'tuple' ? tupleValue(items) : listValue(items, like.element);
}
