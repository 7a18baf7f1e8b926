/** Orders strings by code point, which is the byte order of UTF-8 that TF sorts by. */
export function compareStrings(left: string, right: string): number {
  const length = Math.min(left.length, right.length);
  for (let index = 0; index < length; index++) {
    const a = left.charCodeAt(index);
    const b = right.charCodeAt(index);
    if (a !== b) return a >= 0xd800 && b >= 0xd800 ? left.codePointAt(index)! - right.codePointAt(index)! : a - b;
  }
  return left.length - right.length;
}

/** A map in key order; the last of two equal keys wins. A Map that is in order already is returned as it is. */
export function sortedMap<T>(entries: Iterable<readonly [string, T]>): ReadonlyMap<string, T> {
  const map: ReadonlyMap<string, T> = entries instanceof Map ? entries : new Map(entries);
  let previous = '';
  for (const key of map.keys()) {
    if (compareStrings(previous, key) > 0) {
      const sorted = new Map<string, T>();
      for (const name of [...map.keys()].sort(compareStrings)) sorted.set(name, map.get(name)!);
      return sorted;
    }
    previous = key;
  }
  return map;
}
