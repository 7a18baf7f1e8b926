import { applyComparison, applyOperator } from './operators.js';
import { contains, equal, isNumeric, str, type Callable, type Value } from './value.js';

const test =
  (check: (value: Value, other: Value) => boolean): Callable =>
  ([value, other]) =>
    check(value, other);
const leaves = (value: Value, divisor: Value, remainder: bigint): boolean => equal(applyOperator('%', value, divisor), remainder);
const isSequence = test((value) => typeof value === 'string' || Array.isArray(value) || value instanceof Map);

const comparisons = { '==': 'eq equalto', '!=': 'ne', '<': 'lt lessthan', '<=': 'le', '>': 'gt greaterthan', '>=': 'ge' };

export const tests: Readonly<Record<string, Callable>> = {
  ...Object.fromEntries(
    Object.entries(comparisons).flatMap(([operator, names]) =>
      [operator, ...names.split(' ')].map((name) => [name, test((left, right) => applyComparison(operator, left, right))]),
    ),
  ),
  defined: test((value) => value !== undefined),
  undefined: test((value) => value === undefined),
  none: test((value) => value === null),
  true: test((value) => value === true),
  false: test((value) => value === false),
  boolean: test((value) => typeof value === 'boolean'),
  string: test((value) => typeof value === 'string'),
  integer: test((value) => typeof value === 'bigint'),
  float: test((value) => typeof value === 'number'),
  number: test(isNumeric),
  mapping: test((value) => value instanceof Map),
  callable: test((value) => typeof value === 'function'),
  sequence: isSequence,
  iterable: isSequence,
  sameas: test((value, other) => value === other),
  in: test((value, container) => contains(container, value)),
  even: test((value) => leaves(value, 2n, 0n)),
  odd: test((value) => leaves(value, 2n, 1n)),
  divisibleby: test((value, divisor) => leaves(value, divisor, 0n)),
  lower: test((value) => str(value) === str(value).toLowerCase() && str(value) !== str(value).toUpperCase()),
  upper: test((value) => str(value) === str(value).toUpperCase() && str(value) !== str(value).toLowerCase()),
};
