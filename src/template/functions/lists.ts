import { fn, type TemplateFunctions } from '../function.js';
import { checkCount } from '../limits.js';
import { isTrue, typeName, type TemplateValue } from '../value.js';
import { deepEqual, toInt } from './convert.js';
import { withMustForms } from './variants.js';

const list = fn(['...any'], (...items) => items);
const append = fn(['any', 'any'], (items, item) => [...asList(items), item]);

export const listFunctions: TemplateFunctions = {
  list,
  tuple: list,
  concat: fn(['...any'], (...lists) => {
    checkCount(lists.reduce<number>((count, items) => count + asList(items).length, 0));
    return lists.flatMap(asList);
  }),
  ...withMustForms({
    append,
    push: append,
    prepend: fn(['any', 'any'], (items, item) => [item, ...asList(items)]),
    first: fn(['any'], (items) => asList(items)[0] ?? null),
    last: fn(['any'], (items) => asList(items).at(-1) ?? null),
    rest: fn(['any'], (items) => (asList(items).length > 0 ? asList(items).slice(1) : null)),
    initial: fn(['any'], (items) => (asList(items).length > 0 ? asList(items).slice(0, -1) : null)),
    reverse: fn(['any'], (items) => asList(items).toReversed()),
    compact: fn(['any'], (items) => asList(items).filter(isTrue)),
    uniq: fn(['any'], (items) => unique(asList(items))),
    without: fn(['any', '...any'], (items, ...unwanted) => asList(items).filter((item) => !includes(unwanted, item))),
    has: fn(['any', 'any'], (item, items) => includes(asList(items ?? []), item)),
    slice: fn(['any', '...any'], (value, ...bounds) => {
      const items = asList(value);
      const [start = 0, end = items.length] = bounds.map((bound) => Number(toInt(bound)));
      if (items.length === 0) return null;
      if (start < 0 || start > end || end > items.length) {
        throw new Error(`slice bounds out of range [${start}:${end}] with length ${items.length}`);
      }
      return items.slice(start, end);
    }),
    chunk: fn(['int', 'any'], (wanted, value) => {
      const [size, items] = [Number(wanted), asList(value)];
      if (size < 1) throw new Error('the size of a chunk must be at least 1');
      return Array.from({ length: Math.ceil(items.length / size) }, (_, index) => items.slice(index * size, (index + 1) * size));
    }),
  }),
};

function asList(value: TemplateValue): TemplateValue[] {
  if (!Array.isArray(value)) throw new Error(`expected a list; got ${typeName(value)}`);
  return value;
}

function includes(items: readonly TemplateValue[], wanted: TemplateValue): boolean {
  return items.some((item) => deepEqual(item, wanted));
}

function unique(items: readonly TemplateValue[]): TemplateValue[] {
  const scalars = new Set<TemplateValue>();
  const others: TemplateValue[] = [];
  return items.filter((item) => (typeof item === 'object' ? !includes(others, item) && others.push(item) : !scalars.has(item) && scalars.add(item)));
}
