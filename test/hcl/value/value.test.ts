import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as hcl from '../../../src/hcl/index.js';
import { anyValue, run } from '../support.js';

test('a decimal prints as it was written', () => {
  fc.assert(fc.property(fc.stringMatching(/^-?[1-9]\d{0,60}(\.\d{0,60}[1-9])?$/), (text) => hcl.formatNum(hcl.parseNum(text)!) === text));
});

test('a double prints as JavaScript reads it back', () => {
  fc.assert(fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (double) => Number(hcl.formatNum(hcl.numFromDouble(double))) === double));
  expect(hcl.formatNum(hcl.numFromDouble(Math.SQRT2))).toBe('1.4142135623730951');
});

test('whole numbers compute exactly on both sides of 2^53', () => {
  const whole = fc.oneof(fc.bigInt({ min: -(2n ** 54n), max: 2n ** 54n }), fc.bigInt({ min: -(2n ** 200n), max: 2n ** 200n }));
  fc.assert(
    fc.property(whole, whole.filter((number) => number !== 0n), (a, b) => {
      const [left, right] = [hcl.numFromBigInt(a), hcl.numFromBigInt(b)];
      const results = [hcl.addNum, hcl.subtractNum, hcl.multiplyNum, hcl.moduloNum].map((operation) => hcl.numToBigInt(operation(left, right)));
      expect(results).toEqual([a + b, a - b, a * b, a % b]);
    }),
  );
});

test('floor and ceil round toward the infinities', () => {
  expect(['-1.5', '1.5'].flatMap((text) => [hcl.floorNum(hcl.parseNum(text)!), hcl.ceilNum(hcl.parseNum(text)!)])).toEqual([-2, -1, 1, 2]);
});

test('JSON text keeps every value', () => {
  fc.assert(fc.property(anyValue, fc.constantFrom('', '  '), (value, indent) => hcl.valuesEqual(hcl.fromJson(hcl.toJson(value, { indent, escapeHtml: true })), value)));
});

test('the typed JSON form keeps types, and reads the sensitive flag', () => {
  const value = run('{ s = toset(["b", "a"]), m = tomap({ k = tolist([1]) }), n = tostring(null) }');
  expect(hcl.fromTypedJson(hcl.fromJson(hcl.toJson(hcl.toTypedJson(value))))).toEqual(value);
  expect(hcl.fromTypedJson(hcl.fromJson('{"sensitive": true, "type": "string", "value": "x"}')).sensitive).toBe(true);
});

test.each(['{"a": 1,}', '[1 2]', '"\\x"', '01', '', '[1]]', '"a\nb"'])('%j is not JSON', (text) => {
  expect(() => hcl.fromJson(text)).toThrow(/invalid JSON at line \d+, column \d+/);
});

test('plain data keeps __proto__ as a key and large integers as bigints', () => {
  const plain = hcl.toPlain(hcl.fromJson('{"__proto__": {"id": 123456789012345678}}'));
  expect(Object.entries(plain as object)).toEqual([['__proto__', { id: 123456789012345678n }]]);
  expect(hcl.toJson(hcl.fromPlain(plain))).toBe('{"__proto__":{"id":123456789012345678}}');
});

test('strings sort by their UTF-8 bytes', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'é', '\uff5e', '😀', '😁', '\u{10000}') });
  fc.assert(fc.property(text, text, (a, b) => Math.sign(hcl.compareStrings(a, b)) === Buffer.compare(Buffer.from(a), Buffer.from(b))));
});
