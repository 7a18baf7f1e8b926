// Jinja's own filters for lists and dicts.
import { randomInt } from 'node:crypto';
import { findIn } from './expressions.js';
import { checkLength } from './limits.js';
import { reverse } from './methods.js';
import { applyOperator, getAttribute, getItem } from './operators.js';
import { tests } from './tests.js';
import { asDict, asNumber, compare, def, equal, items, noKeywords, str, truthy, tuple, type Callable, type Value } from './value.js';

/** `all` is where `map` finds the filter that it is given by name. */
export function collectionFilters(all: Readonly<Record<string, Callable>>): Record<string, Callable> {
  const length: Callable = ([value]) => BigInt(items(value).length);
  return {
    length,
    count: length,
    list: ([value]) => items(value),
    first: ([value]) => items(value)[0],
    last: ([value]) => items(value).at(-1),
    random: ([value]) => items(value)[randomInt(Math.max(1, items(value).length))],
    reverse: ([value]) => (typeof value === 'string' ? reverse(value) : items(value).reverse()),
    items: ([value = new Map()]) => [...asDict(value)].map(tuple),
    attr: ([value, name]) => getAttribute(value, str(name)),
    join: def('value d attribute', (value, separator, attribute) =>
      items(value)
        .map((item) => str(follow(item, attribute)))
        .join(str(separator)),
    ),
    sum: def('iterable attribute start', (value, attribute, start = 0n) =>
      items(value).reduce((sum, item) => applyOperator('+', sum, follow(item, attribute)), start),
    ),
    sort: def('value reverse case_sensitive attribute', (value, descending, exact, attribute) => sorted(value, keyOf(exact, attribute), descending)),
    min: def('value case_sensitive attribute', (value, exact, attribute) => sorted(value, keyOf(exact, attribute), false)[0]),
    max: def('value case_sensitive attribute', (value, exact, attribute) => sorted(value, keyOf(exact, attribute), true)[0]),
    dictsort: def('value case_sensitive by reverse', (value, exact, by, descending) =>
      sorted([...asDict(value)].map(tuple), keyOf(exact, by === 'value' ? 1n : 0n), descending),
    ),
    unique: def('value case_sensitive attribute', (value, exact, attribute) => {
      const keys = items(value).map(keyOf(exact, attribute));
      return items(value).filter((_, index) => keys.findIndex((key) => equal(key, keys[index])) === index);
    }),
    groupby: def('value attribute', (value, attribute) => {
      const groups: [Value, Value[]][] = [];
      for (const item of sorted(value, keyOf(true, attribute), false)) {
        if (groups.length === 0 || !equal(groups.at(-1)![0], follow(item, attribute))) groups.push([follow(item, attribute), []]);
        groups.at(-1)![1].push(item);
      }
      return groups.map(tuple);
    }),
    batch: def('value linecount fill_with', (value, count, fill = null) => {
      const [list, size] = [items(value), checkLength(Math.max(1, asNumber(count)), 'list')];
      while (fill !== null && list.length % size !== 0) list.push(fill);
      return Array.from({ length: Math.ceil(list.length / size) }, (_, index) => list.slice(index * size, (index + 1) * size));
    }),
    slice: def('value slices', (value, count) => {
      const list = items(value);
      return Array.from({ length: checkLength(asNumber(count), 'list') }, (_, index) =>
        list.splice(0, Math.ceil(list.length / (asNumber(count) - index))),
      );
    }),
    map: ([value, name, ...args], keywords) => {
      if (name !== undefined) return items(value).map((item) => findIn(all, 'filter', str(name))([item, ...args], keywords));
      return items(value)
        .map((item) => follow(item, keywords.get('attribute')))
        .map((item) => (item === undefined ? keywords.get('default') : item));
    },
    select: ([value, ...test]) => items(value).filter((item) => passes(item, test)),
    reject: ([value, ...test]) => items(value).filter((item) => !passes(item, test)),
    selectattr: ([value, attribute, ...test]) => items(value).filter((item) => passes(follow(item, attribute), test)),
    rejectattr: ([value, attribute, ...test]) => items(value).filter((item) => !passes(follow(item, attribute), test)),
  };
}

/** The item's attribute, which may be a path such as "owner.name"; without one, the item itself. */
function follow(item: Value, attribute: Value): Value {
  if (attribute === undefined || attribute === null) return item;
  return str(attribute)
    .split('.')
    .reduce<Value>((holder, step) => getItem(holder, /^\d+$/.test(step) ? BigInt(step) : step), item);
}

function keyOf(caseSensitive: Value, attribute: Value): (item: Value) => Value {
  return (item) => {
    const key = follow(item, attribute);
    return typeof key === 'string' && !truthy(caseSensitive) ? key.toLowerCase() : key;
  };
}

function sorted(value: Value, key: (item: Value) => Value, descending: Value): Value[] {
  return items(value).sort((a, b) => compare(key(a), key(b)) * (truthy(descending) ? -1 : 1));
}

function passes(item: Value, [name, ...args]: readonly Value[]): boolean {
  return truthy(name === undefined ? item : findIn(tests, 'test', str(name))([item, ...args], noKeywords));
}
