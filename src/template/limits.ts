// Bounds that turn a runaway template into an error. Rendering is synchronous, so one budget serves a render and all that it starts.
import { limits } from '../host/limits.js';

export const templateLimits = {
  /** Blocks and parentheses inside one another, and templates that call one another. */
  depth: 500,
  /** Actions run, plus values visited or made. */
  steps: 20_000_000,
  characters: limits.stringLength,
  items: limits.collectionSize,
} as const;

let depth = 0;
let steps = 0;

/** Runs one template. The outermost gets a fresh budget. */
export function nested<Result>(work: () => Result): Result {
  if (depth >= templateLimits.depth) throw new Error(`templates call one another more than ${templateLimits.depth} deep`);
  if (depth++ === 0) steps = 0;
  try {
    return work();
  } finally {
    depth--;
  }
}

export function spend(count = 1): void {
  if (depth === 0 || (steps += count) <= templateLimits.steps) return;
  throw new Error(`the template takes more than ${templateLimits.steps} steps`);
}

/** To be called before making a text, where its length is known. */
export function checkLength(length: number | bigint): number {
  if (length > templateLimits.characters) throw new Error(`the text would be longer than ${templateLimits.characters} characters`);
  return Number(length);
}

export function checkCount(count: number | bigint): number {
  if (count > templateLimits.items) throw new Error(`the list would have more than ${templateLimits.items} items`);
  return Number(count);
}

/** Charges for one value in a walk. Shared parts can make a small value stand for a huge one. */
export function visit(value: unknown): void {
  spend(typeof value === 'string' ? 4 + (value.length >> 2) : 4);
}
