import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileGlob } from '../../../src/graph/filter/glob.js';
import { parseFilter } from '../../../src/graph/filter/parse.js';
import { TfoError } from '../../../src/host/errors.js';

test('reads every part of a query', () => {
  expect(parseFilter(' !2...^{./a b}...(..) | source = x?ref=v1 | [main]')).toEqual([
    { kind: 'not', term: { kind: 'graph', target: { kind: 'path', value: './a b' }, withoutTarget: true, dependents: { depth: 2 }, dependencies: { boundary: '..' } } },
    { kind: 'source', value: 'x?ref=v1' },
    { kind: 'git', from: 'main', to: 'HEAD' },
  ]);
});

test.each([
  ['db |', 'Expected a name'],
  ['...', 'Expected a name'],
  ['{./dev', '"}" is missing'],
  ['name=', 'Expected a value'],
  ['nmae=db', 'no attribute "nmae"'],
  ['type=module', 'type must be unit or stack'],
  ['[a...b...c]', 'A git range is'],
  ['a[1]', 'cannot follow an expression.*\\n\\n  a\\[1\\]\\n   \\^'],
])('refuses %s', (text, message) => {
  expect(() => parseFilter(text, 'ci.txt:3')).toThrow(new RegExp(`^ci.txt:3: .*${message}`));
});

test('any text gives a query or a diagnostic', () => {
  const piece = fc.constantFrom('...', '.', '!', '^', '|', '{', '}', '[', ']', '(', ')', '=', ' ', '1', 'name', '/', '*', '\n');
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      try {
        return parseFilter(pieces.join('')).length > 0;
      } catch (error) {
        return error instanceof TfoError;
      }
    }),
    { numRuns: 2000 },
  );
});

test.each([
  ['*', 'a/b', false],
  ['p**', 'prod/a/b', true],
  ['prod/**', 'prod', false],
  ['prod/**/db', 'prod/db', true],
  ['prod/**/db', 'prod/a/b/db', true],
  ['prod/**/db', 'prod/mydb', false],
  ['**/db', 'db', false],
  ['d[a-c]?', 'db😀', true],
  ['d[!b]', 'db', false],
  ['a\\*', 'a*', true],
  [`${'*a'.repeat(50)}b`, 'a'.repeat(200), false],
])('glob %s on %s', (pattern, text, expected) => {
  expect(compileGlob(pattern)(text)).toBe(expected);
});
