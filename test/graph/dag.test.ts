import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortOrCycle } from '../../src/graph/dag.js';
import { levelsOf } from '../../src/graph/ordering.js';

const chain = (length: number) => new Map(Array.from({ length }, (_, index) => [index, index === 0 ? [] : [index - 1]]));

test('sorts a chain of 10,000, and finds a cycle of that length', () => {
  const precedence = chain(10_000);
  expect(sortOrCycle(precedence)).toEqual({ sorted: [...precedence.keys()] });
  expect(levelsOf(precedence, new Set(precedence.keys()), true).get(0)).toBe(9999);
  expect(sortOrCycle(precedence.set(0, [9999]))).toEqual({ cycle: expect.objectContaining({ length: 10_000 }) });
});

test('any graph gives a valid order or a real cycle', () => {
  fc.assert(
    fc.property(fc.array(fc.uniqueArray(fc.nat(7), { maxLength: 2 }), { minLength: 8, maxLength: 8 }), fc.boolean(), (edges, acyclic) => {
      const precedence = new Map(edges.map((earlier, node) => [node, earlier.filter((other) => !acyclic || other > node)]));
      const result = sortOrCycle(precedence);
      if ('cycle' in result) return result.cycle.length > 0 && result.cycle.every((node, at) => precedence.get(node)!.includes(result.cycle[(at + 1) % result.cycle.length]));
      return result.sorted.length === 8 && result.sorted.every((node, at) => precedence.get(node)!.every((other) => result.sorted.indexOf(other) < at));
    }),
  );
});
