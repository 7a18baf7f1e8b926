/** The entry for `key`, computed and stored if this is the first time that it is asked for. */
export function remembered<Key, Entry>(entries: Map<Key, Entry>, key: Key, compute: () => Entry): Entry {
  if (!entries.has(key)) entries.set(key, compute());
  return entries.get(key) as Entry;
}
