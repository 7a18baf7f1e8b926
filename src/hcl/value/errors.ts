import { TfoError } from '../../host/errors.js';
import { limits } from '../../host/limits.js';

/**
 * A value that does not fit its use. The message is a phrase without a full stop, such as `a number is required`.
 * The evaluator turns one thrown by a function or an operator into a diagnostic with a source range.
 */
export class ValueError extends TfoError {}

/** A value past one of the limits. Unlike other faults, `try` and `can` do not hide it. */
export class LimitError extends ValueError {}

/** Call before building a collection of this many elements. */
export function checkCollectionSize(size: number): void {
  if (size > limits.collectionSize) throw new LimitError(`the result would have more than ${limits.collectionSize} elements, which is the limit`);
}

/** Call before building a string of this length. */
export function checkStringLength(length: number): void {
  if (length > limits.stringLength) throw new LimitError(`the result would be longer than ${limits.stringLength} characters, which is the limit`);
}

export function checkNesting(depth: number): void {
  if (depth > limits.nesting) throw new LimitError(`the value is nested more than ${limits.nesting} levels deep, which is the limit`);
}
