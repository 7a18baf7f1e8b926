// Ways to make one value of two. Unknown and sensitive flow through them.
import {
  compareStrings,
  inheritMark,
  isMapping,
  isSequence,
  objectValue,
  tupleValue,
  UNKNOWN,
  type MappingValue,
  type Value,
} from '../hcl/index.js';

export function combine(weak: Value, strong: Value, how: 'append' | 'prepend' | 'union' | 'sorted-union' | 'keys' | 'deep'): Value {
  if (weak.kind === 'null') return strong;
  if (how === 'deep') return deepMerge(weak, strong, 'join');
  if (how === 'keys') return isMapping(weak) && isMapping(strong) ? mergeKeys(weak, strong, (_, item) => item) : UNKNOWN;
  if (!isSequence(weak) || !isSequence(strong)) return UNKNOWN;
  const items = how === 'prepend' ? [...itemsOf(strong), ...itemsOf(weak)] : [...itemsOf(weak), ...itemsOf(strong)];
  if (how === 'append' || how === 'prepend' || !items.every((item) => item.kind === 'string')) return tupleValue(items);
  const distinct = [...new Map(items.map((item) => [item.value, item])).values()];
  return tupleValue(how === 'union' ? distinct : distinct.sort((a, b) => compareStrings(a.value, b.value)));
}

/** Maps merge at every level. Lists are joined or replaced. Otherwise the strong value wins. */
export function deepMerge(weak: Value, strong: Value, lists: 'join' | 'replace'): Value {
  if (isMapping(weak) && isMapping(strong)) return mergeKeys(weak, strong, (below, above) => deepMerge(below, above, lists));
  const joins = lists === 'join' && isSequence(strong);
  if (joins && isSequence(weak)) return tupleValue([...itemsOf(weak), ...itemsOf(strong)]);
  // The unknown may turn out to be a collection that adds to this one.
  return weak.kind === 'unknown' && (joins || isMapping(strong)) ? inheritMark(inheritMark(UNKNOWN, weak), strong) : strong;
}

/** The entries of a mapping, each with the mapping's own mark. */
export function entriesOf(mapping: MappingValue): ReadonlyMap<string, Value> {
  return mapping.sensitive ? new Map([...mapping.entries].map(([key, item]) => [key, inheritMark(item, mapping)])) : mapping.entries;
}

function itemsOf(sequence: Value): readonly Value[] {
  return isSequence(sequence) ? sequence.items.map((item) => inheritMark(item, sequence)) : [];
}

function mergeKeys(weak: MappingValue, strong: MappingValue, both: (weak: Value, strong: Value) => Value): Value {
  const entries = new Map(entriesOf(weak));
  for (const [key, item] of entriesOf(strong)) {
    const below = entries.get(key);
    entries.set(key, below ? both(below, item) : item);
  }
  return objectValue(entries);
}
