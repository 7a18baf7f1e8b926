import { formatValue } from '../format.js';
import { fn, type TemplateFunction, type TemplateFunctions } from '../function.js';
import { spend } from '../limits.js';
import { isTrue, sortedEntries, stringList, typeName, type TemplateMap, type TemplateValue } from '../value.js';
import { withMustForms } from './variants.js';

export const dictFunctions: TemplateFunctions = {
  dict: fn(['...any'], (...items) =>
    new Map(items.flatMap((key, at) => (at % 2 ? [] : [[formatValue(key), at + 1 < items.length ? items[at + 1]! : '']]))),
  ),
  get: fn(['map', 'string'], (map, key) => (map.has(key) ? map.get(key)! : '')),
  set: fn(['map', 'string', 'any'], (map, key, value) => map.set(key, value)),
  unset: fn(['map', 'string'], (map, key) => {
    map.delete(key);
    return map;
  }),
  hasKey: fn(['map', 'string'], (map, key) => map.has(key)),
  pluck: fn(['string', '...map'], (key, ...maps) => maps.filter((map) => map.has(key)).map((map) => map.get(key)!)),
  keys: fn(['...map'], (...maps) => stringList(maps.flatMap((map) => sortedEntries(map).map(([key]) => key)))),
  values: fn(['map'], (map) => sortedEntries(map).map(([, value]) => value)),
  pick: fn(['map', '...string'], (map, ...keys) => filterKeys(map, (key) => keys.includes(key))),
  omit: fn(['map', '...string'], (map, ...keys) => filterKeys(map, (key) => !keys.includes(key))),
  dig: fn(['any', 'any', 'any', '...any'], dig),
  ...withMustForms({ merge: merger(false), mergeOverwrite: merger(true) }),
};

function filterKeys(map: TemplateMap, keep: (key: string) => boolean): TemplateMap {
  spend(map.size);
  return new Map([...map].filter(([key]) => keep(key)));
}

/** The arguments are the keys, then the default, then the map. */
function dig(...args: TemplateValue[]): TemplateValue {
  let value = args.at(-1)!;
  for (const key of args.slice(0, -2).map(formatValue)) {
    if (!(value instanceof Map)) throw new Error(`cannot look for "${key}" in a value of type ${typeName(value)}`);
    if (!value.has(key)) return args.at(-2)!;
    value = value.get(key)!;
  }
  return value;
}

/** Merges deeply, into the first map itself. Without `overwrite`, only its absent and empty values give way. */
function merger(overwrite: boolean): TemplateFunction {
  const merge = (target: TemplateMap, source: TemplateMap): TemplateMap => {
    spend(source.size + 1);
    for (const [key, value] of source) {
      const present = target.get(key);
      if (present instanceof Map && value instanceof Map) merge(present, value);
      else if (overwrite || (value !== null && !isTrue(present ?? null))) target.set(key, value);
    }
    return target;
  };
  return fn(['map', '...map'], (...maps) => maps.reduce(merge));
}
