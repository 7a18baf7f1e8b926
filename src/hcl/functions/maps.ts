import { ArgumentError } from '../eval/scope.js';
import {
  checkCollectionSize, convert, DYNAMIC, isMapping, listType, listValue, mapType, mapValue, objectValue, STRING, stringListValue,
  stringValue, tupleValue, typeOf, typesEqual, ValueError, type Value,
} from '../value/index.js';
import { defineFunction } from './define.js';
import { mappingOf, opaque, param, sequenceOf, textOf, wrongType, type Parameter } from './parameters.js';

const mapOrNull: Parameter<Value> = {
  name: 'maps', type: DYNAMIC, ...opaque, allowNull: true, read: (map) => (map.kind === 'null' ? map : mappingOf(map)),
};

export const mapFunctions = {
  keys: defineFunction({
    params: [param.mapping('map', DYNAMIC, opaque)],
    result: DYNAMIC,
    body: ([{ kind, entries }]) => (kind === 'map' ? stringListValue([...entries.keys()]) : tupleValue(Array.from(entries.keys(), stringValue))),
  }),

  values: defineFunction({
    params: [param.mapping('map', DYNAMIC, opaque)],
    result: DYNAMIC,
    body: ([map]) => (map.kind === 'map' ? listValue([...map.entries.values()], map.element) : tupleValue([...map.entries.values()])),
  }),

  lookup: defineFunction({
    params: [
      param.mapping('map', DYNAMIC, opaque),
      param.string('key'),
      param.optional(param.value('default', DYNAMIC, { allowNull: true, unknowns: 'all', marks: 'all' })),
    ],
    result: DYNAMIC,
    body([map, key, given]) {
      const fallback = given && map.kind === 'map' ? convert(given, map.element) : given;
      const found = map.entries.get(key) ?? fallback;
      if (!found) throw new ArgumentError(1, `there is no key ${JSON.stringify(key)}, and no default`);
      return found;
    },
  }),

  merge: defineFunction({
    params: [param.variadic(mapOrNull)],
    result: DYNAMIC,
    body([maps]) {
      const merged = new Map<string, Value>();
      for (const map of maps) if (isMapping(map)) for (const [key, item] of map.entries) merged.set(key, item);
      checkCollectionSize(merged.size);
      const [first] = maps;
      const type = first && first.kind !== 'object' ? typeOf(first) : undefined;
      const allAlike = type?.kind === 'map' && maps.every((map) => typesEqual(typeOf(map), type));
      return allAlike ? mapValue(merged, type.element) : objectValue(merged);
    },
  }),

  transpose: defineFunction({
    params: [param.mapping('values', mapType(listType(STRING)))],
    result: mapType(listType(STRING)),
    body([{ entries }]) {
      const owners = new Map<string, string[]>();
      for (const [key, list] of entries) {
        for (const name of sequenceOf(list).items.map(textOf)) {
          if (!owners.get(name)?.push(key)) owners.set(name, [key]);
        }
      }
      return mapValue([...owners].map(([name, keys]) => [name, stringListValue(keys)]), listType(STRING));
    },
  }),

  zipmap: defineFunction({
    params: [param.strings('keys'), param.sequence('values', DYNAMIC, opaque)],
    result: DYNAMIC,
    body([keys, values]) {
      if (values.kind === 'set') throw new ArgumentError(1, wrongType('a list or tuple', values).message);
      if (keys.length !== values.items.length) throw new ValueError(`there are ${keys.length} keys but ${values.items.length} values`);
      const entries = keys.map((key, index) => [key, values.items[index]!] as const);
      return values.kind === 'list' ? mapValue(entries, values.element) : objectValue(entries);
    },
  }),
};
