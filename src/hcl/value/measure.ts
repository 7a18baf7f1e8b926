// Facts about everything inside a value. Remembering them keeps a loop over a large collection linear,
// and shows the true size of a value whose parts are shared.
import { limits } from '../../host/limits.js';
import { checkNesting, LimitError } from './errors.js';
import { isMapping, isSequence, type MappingValue, type SequenceValue, type Value } from './values.js';

export interface Measure {
  readonly size: number;
  readonly depth: number;
  readonly sensitive: boolean;
  readonly unknown: boolean;
}

// Below this size, walking again is cheaper than remembering.
const REMEMBERED_SIZE = 64;
const remembered = new WeakMap<object, Measure>();

export function measureContent(value: SequenceValue | MappingValue): Measure {
  const content = isSequence(value) ? value.items : value.entries;
  const known = remembered.get(content);
  if (known) return known;
  // Weighed by memory, so that the largest value allowed fits a 512 MB heap.
  const total = { size: isSequence(value) ? 2 : 5, depth: 1, sensitive: false, unknown: false };
  for (const item of content.values()) {
    if (item.sensitive) total.sensitive = true;
    if (isSequence(item) || isMapping(item)) {
      const inner = measureContent(item);
      total.size += inner.size;
      total.depth = Math.max(total.depth, inner.depth + 1);
      total.sensitive ||= inner.sensitive;
      total.unknown ||= inner.unknown;
    } else {
      total.size += sizeOf(item);
      total.unknown ||= item.kind === 'unknown';
    }
  }
  if (total.size >= REMEMBERED_SIZE) remembered.set(content, total);
  return total;
}

export function sizeOf(value: Value): number {
  if (value.kind === 'string') return 1 + (value.value.length >> 4);
  return isSequence(value) || isMapping(value) ? measureContent(value).size : 1;
}

export function checkValueSize(size: number): void {
  if (size > limits.valueSize) throw new LimitError(`the value would hold more than ${limits.valueSize} elements in all, which is the limit`);
}

/** The value itself, if it is within the limits of size and nesting. */
export function withinLimits(value: Value): Value {
  if (!isSequence(value) && !isMapping(value)) return value;
  const { size, depth } = measureContent(value);
  checkValueSize(size);
  checkNesting(depth);
  return value;
}
