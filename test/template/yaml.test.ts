import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatValue } from '../../src/template/format.js';
import { toTemplateValue } from '../../src/template/value.js';
import { formatYaml, parseYaml } from '../../src/template/yaml.js';

test("scalars get Go's types", () => {
  expect(parseYaml("[1, 1.0, 010, 1_000, yes, ~, '1', !!str 1, 123456789012345678]", 'f')).toEqual([1n, 1, 8n, 1000n, 'yes', null, '1', '1', 123456789012345678n]);
  expect(formatValue(parseYaml('2001-01-02', 'f'))).toBe('2001-01-02 00:00:00 +0000 UTC');
});

test('own keys win over merged ones', () => {
  expect(formatValue(parseYaml('a: &x {c: 1, d: 1}\nb: {d: 2, <<: *x}', 'f'))).toBe('map[a:map[c:1 d:1] b:map[c:1 d:2]]');
});

test('lines that continue a quoted string or a flow collection need no indentation', () => {
  expect(parseYaml('a:\n  - "one\n\n  two\nthree"\n  - [1,\n  2\n]\nb: x', 'f')).toEqual(toTemplateValue({ a: ['one\ntwo three', [1, 2]], b: 'x' }));
  expect(() => parseYaml('a: "open\nb: 1', 'f')).toThrow('f:1: invalid YAML');
});

test('faults name their line', () => {
  expect(() => parseYaml('a: 1\na: 2', 'f')).toThrow('f:2: the key "a" is given twice');
  expect(() => parseYaml('a: &a\n  - *a', 'f')).toThrow('contains itself');
  const bomb = Array.from({ length: 30 }, (_, level) => `a${level + 1}: &a${level + 1} [*a${level}, *a${level}]`).join('\n');
  expect(() => parseYaml(`a0: &a0 x\n${bomb}`, 'f')).toThrow('aliases expand to too many values');
});

test("output has Go's layout", () => {
  const value = toTemplateValue({ a10: [{ b: 'yes', c: ['x: y'] }], a2: 'one\ntwo', e: {} });
  expect(formatYaml(value)).toBe('a2: |-\n    one\n    two\na10:\n    - b: "yes"\n      c:\n        - \'x: y\'\ne: {}\n');
});

test('what is written reads back', () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: fc.constantFrom('\n', ' ', 'a', '\t', '-', ':', '1', '😀') }));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, text, fc.integer(), fc.array(tie('value'), { maxLength: 3 }), fc.dictionary(text, tie('value'), { maxKeys: 3 })),
  }));
  fc.assert(fc.property(value, (data) => void expect(parseYaml(formatYaml(toTemplateValue({ data })), 'f')).toEqual(toTemplateValue({ data }))), { numRuns: 500 });
});
