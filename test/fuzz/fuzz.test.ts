import { expect, test } from 'vitest';
import { fuzz } from './fuzzer.js';
import { targets } from './targets.js';

test.each(Object.entries(targets))('a short run finds no fault in %s', (_name, target) => {
  const { accepted, faults } = fuzz(target, { seed: 1, inputs: target.seeds.length + 300 });
  expect(faults).toEqual([]);
  expect(accepted).toBeGreaterThan(10);
});

test('a crash is found and shrunk', () => {
  const check = (input: string) => void (input.includes('{') && JSON.parse('?'));
  expect(fuzz({ seeds: ['plain text'], words: ['{'], check }, { seed: 1, inputs: 200 }).faults).toEqual([{ input: '{', problem: expect.stringContaining('SyntaxError') }]);
});
