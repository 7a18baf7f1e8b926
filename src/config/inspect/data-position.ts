import { isMap, isNode, isScalar, isSeq, parseDocument } from 'yaml';
import type { SourceRange } from '../../hcl/index.js';
import { readTextFile } from '../../host/text.js';

/** Where a key stands in a YAML or JSON file; the nearest key above it if it comes from an alias. */
export function placeInData(path: string, keys: readonly string[]): SourceRange {
  const text = readTextFile(path);
  let node: unknown = parseDocument(text, { uniqueKeys: false }).contents;
  let start = 0;
  for (const key of keys) {
    const pair = isMap(node) ? node.items.findLast((item) => isScalar(item.key) && String(item.key.value) === key) : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const place: unknown = pair?.key ?? node;
    if (!isNode(place)) break;
    start = place.range?.[0] ?? start;
  }
  return { file: { path, text }, start, end: start };
}
