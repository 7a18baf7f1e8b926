import { getHeapStatistics } from 'node:v8';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeYaml } from '../../../src/hcl/functions/index.js';
import { decodeFullYaml } from '../../../src/hcl/functions/yaml/decode-full.js';
import { decodeSimpleYaml } from '../../../src/hcl/functions/yaml/decode-simple.js';
import { toJson } from '../../../src/hcl/index.js';

test('the shortcut reads a typical settings file', () => {
  const text = "---\n# env\nid: 123456789012345678 # exact\nurl: http://h:1/a#b\nzones: [a, 'b']\nrules:\n- port: 80\n  open: yes\n- - ~\ntags: {}\n";
  expect(toJson(decodeSimpleYaml(text)!)).toBe(
    '{"id":123456789012345678,"rules":[{"open":true,"port":80},[null]],"tags":{},"url":"http://h:1/a#b","zones":["a","b"]}',
  );
});

test('whatever the shortcut accepts, the library reads alike', () => {
  const token = fc.constantFrom(...'a b 1 no - -x : :: # \' " "q" \'q\' [ ] [] {} , ? &a *a | << ~ --- é \\'.split(' '), ' ', ' ', ': ', '- ', ' #');
  const scalar = fc.oneof(fc.constantFrom('', 'x', '[a, 1]', '"y"'), fc.array(token, { maxLength: 4 }).map((tokens) => tokens.join('')));
  const line = fc.tuple(fc.constantFrom('', '', '', ' ', '  ', '    '), fc.constantFrom('a: ', 'b: ', 'a: ', '- ', '- c: ', ''), scalar);
  let accepted = 0;
  const property = fc.property(fc.array(line, { minLength: 1, maxLength: 4 }), (lines) => {
    const text = lines.map((parts) => parts.join('')).join('\n');
    const quick = decodeSimpleYaml(text);
    if (!quick) return;
    accepted++;
    expect(toJson(quick), text).toBe(toJson(decodeFullYaml(text)));
  });
  fc.assert(property, { numRuns: 5000 });
  expect(accepted).toBeGreaterThan(300);
});

test('several mappings merge, the last winning', () => {
  expect(toJson(decodeYaml('<<: [{ a: 1 }, { a: 2, b: 2 }]\nc: 3'))).toBe('{"a":2,"b":2,"c":3}');
});

test('an error names the line', () => {
  expect(() => decodeYaml('a: 1\nb: !Ref x')).toThrow('line 2: the tag "!Ref" is not supported');
  expect(() => decodeYaml('a: 1\nb: [1\nc: 2\n')).toThrow(/invalid YAML at line 3/);
});

test('a document that the heap cannot hold is refused before it is parsed', () => {
  const padding = ' '.repeat(getHeapStatistics().heap_size_limit / 100);
  expect(() => decodeFullYaml(`a: 1${padding}`)).toThrow(/too large for Node's heap/);
});

test('aliases that multiply, and nesting without end, are refused', () => {
  const levels = Array.from({ length: 30 }, (_, level) => `a${level + 1}: &a${level + 1} [*a${level}, *a${level}]`);
  expect(() => decodeYaml(['a0: &a0 x', ...levels].join('\n'))).toThrow(/more than 10000 aliases/);
  expect(() => decodeYaml('['.repeat(20_000) + ']'.repeat(20_000))).toThrow(/nested more than 256/);
});
