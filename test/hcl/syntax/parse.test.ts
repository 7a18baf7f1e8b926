import { parse as hcl2json } from '@cdktf/hcl2json';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as hcl from '../../../src/hcl/index.js';
import { limits } from '../../../src/host/limits.js';
import { attributesOf, run } from '../support.js';

describe('native syntax', () => {
  test('keeps blocks in source order, with their labels', () => {
    const body = hcl.parseNative('hook "z" {}\nhook a "b c" { x = 1 }\nlast {\n inner {\n }\n}', 'a.hcl');
    expect(body.blocks.map(({ type, labels }) => [type, ...labels])).toEqual([['hook', 'z'], ['hook', 'a', 'b c'], ['last']]);
  });

  test.each([
    ['"a\\t\\u00e9\\U0001F680\\""', 'a\té🚀"'],
    ['"$${a} %%{b} $ % $$"', '${a} %{b} $ % $$'],
    ['<<A\n x\\n\n${1}\nA', ' x\\n\n1\n'],
    ['<<-A\n    a\n\n      b\n  A', 'a\n\n  b\n'],
    ['<<-A\n  %{ for x in [1, 2] ~}\n${x}\n  %{ endfor ~}\n  A', '1\n2\n'],
    ['{ null = 1, "a b": 2, (1 + 1) = 3\n\n __proto__ = 4 }', Object.fromEntries([['null', 1], ['a b', 2], ['2', 3], ['__proto__', 4]])],
    ['[{a = [1, 2]}].*.a[0]', [1, 2]],
    ['[{a = [1, 2]}][*].a[0]', [1]],
    ['1 + /* two */ 2 * -3 # rest', -5],
    ['123456789012345678901', 123456789012345678901n],
  ])('reads %s', (source, expected) => {
    expect(attributesOf(`x = ${source}`).x).toEqual(expected);
  });

  test('a file saved with CRLF gives the values of its LF form, but a lone CRLF is content', () => {
    const text = 'a = <<-T\n  one\n  two\n  T\nb = { # note\n c = 1\n}\n';
    expect(attributesOf(text.replaceAll('\n', '\r\n'))).toEqual(attributesOf(text));
    expect(attributesOf('a = <<T\none\r\nT\n').a).toBe('one\r\n');
  });

  test.each([
    ['a = \u201cx\u201d', /1:5.*curly quote/],
    ['a = "x\u201d\n', /curly quote/],
    ['a =\u00a01', /U\+00A0.*non-breaking space/],
    ["\na = 'x'", /2:5.*Single quotes/],
    ['a = 1;', /Semicolons/],
    ['a = ${b}', /only inside a quoted string/],
    ['a = 1\na = 2', /2:1.*already set at a.hcl:1:1/],
    ['a = 1, b = 2', /not commas/],
    ['b {\n a = 1\n', /1:1.*Unclosed configuration block/],
    ['a = [\n1,\n', /1:5.*Unclosed bracket/],
    ['a = <<T\nx\n', /no line with only T/],
    ['a = <<T \nx\nT\n', /no space before or after the name/],
    ['a = "\\d"', /Invalid escape/],
    ['a = "%{ if true }x"', /has no endif/],
    ['a = 1 /* open', /Unterminated comment/],
    ['b "${x}" {}', /label must be constant/],
    ['a = 1e999999', /digits, which is the limit/],
  ])('explains %j', (text, message) => {
    expect(() => hcl.parseNative(text, 'a.hcl')).toThrow(message);
  });

  test('an error shows its line and marks the place', () => {
    expect(() => hcl.parseNative('ok = 1\nx = [1 2]\n', 'dir/a.hcl')).toThrow(/^dir\/a.hcl:2:8: Missing item separator: .*\n {2}2 \| x = \[1 2\]\n {4}\| {8}\^$/);
  });

  test('an excerpt hides the literals given to sensitive', () => {
    expect(() => hcl.parseNative('x = ["shown", sensitive("hun\\"ter2") 1]', 'a.hcl')).toThrow('x = ["shown", sensitive("*********") 1]');
  });

  test('refuses a file of too many tokens', () => {
    expect(() => hcl.parseNative('\n'.repeat(limits.tokens + 1), 'a.hcl')).toThrow('File too large');
  });

  test.each(['[', '(', '{a=', '-', 'f(', '"${', 'a ? b : ', '"%{if a}', 'a[*]'])('refuses %s nested without end', (opener) => {
    const text = opener === '"%{if a}' ? `"${'%{if a}'.repeat(50_000)}"` : opener === 'a[*]' ? `a${'[*]'.repeat(50_000)}` : opener.repeat(50_000);
    expect(() => hcl.parseNative(`x = ${text}`, 'a.hcl')).toThrow(`more than ${limits.nesting} levels`);
  });

  test('takes a long chain of operators, up to the limit', () => {
    expect(hcl.toPlain(run(Array(limits.chainLength).fill('1').join('+')))).toBe(limits.chainLength);
    expect(() => run(Array(50_000).fill('1').join('+'))).toThrow('Expression too long');
  });
});

describe('JSON syntax', () => {
  const schema: hcl.BodySchema = { attributes: ['inputs'], blocks: { include: 'optional', hook: 1 } };
  const blocksOf = (json: unknown) => hcl.bodyContent(hcl.parseFile(JSON.stringify(json), 'a.hcl.json'), schema).blocks.map(({ type, labels }) => [type, ...labels]);

  test('tells blocks, labels and comments apart by the schema', () => {
    expect(blocksOf({ '//': '${', hook: { z: {}, a: [{}, {}] }, inputs: { hook: 1 } })).toEqual([['hook', 'z'], ['hook', 'a'], ['hook', 'a']]);
    expect(blocksOf({ include: { path: 'x' } })).toEqual([['include']]);
    expect(blocksOf({ include: { root: { path: 'x' } } })).toEqual([['include', 'root']]);
    expect(() => blocksOf({ input: {} })).toThrow('Did you mean "inputs"?');
  });

  test('strings are templates, except in a var file', () => {
    const text = '{"a": "${1 + 1}", "b": {"k${1}": "n=\\"${2}\\""}, "c": 123456789012345678}';
    expect(attributesOf(text, 'a.hcl.json')).toEqual({ a: 2, b: { k1: 'n="2"' }, c: 123456789012345678n });
    expect(attributesOf(text, 'a.tfvars.json').a).toBe('${1 + 1}');
  });

  test('errors point into the file', () => {
    expect(() => attributesOf('{\n"a": "x${nope}"}', 'a.json')).toThrow('a.json:2:10: Unknown variable');
    expect(() => attributesOf('{\n"a": 1,\n}', 'a.json')).toThrow('a.json:3:1: Invalid JSON');
  });
});

describe('schemas', () => {
  test.each([
    ['inputs {\n}', 'use the equals sign: inputs = { ... }'],
    ['hook = {}', 'define a block of type "hook"'],
    ['inptus = {}', 'Did you mean "inputs"?'],
    ['hook {}', 'needs 1 label'],
    ['constructor {}', 'Unsupported block type'],
    ['', '"inputs" is required'],
  ])('refuses %j', (text, message) => {
    expect(() => hcl.bodyContent(hcl.parseNative(text, 'a.hcl'), { required: ['inputs'], blocks: { hook: 1 } })).toThrow(message);
  });
});

describe("against HashiCorp's parser", () => {
  const pieces = ['a', '1', '.', '[', ']', '{', '}', '(', ')', '"', '${', ',', '=', ':', '?', '-', '!', '*', ' ', '\n', 'for a in a', '=>', '...', '"s"', '# c\n', '<<E\nt\nE\n', '&&'];

  test('accepts and refuses the same texts', async () => {
    const valid = ['{a = 1, b = [1, "s"]}', 'a ? [for a in a : a] : f(a...)', '{for a in a : a => a... if !a}', '"x${a.b[1]}y"', 'a[*].b.*.c', '(1 - -1)'];
    const mutated = fc.tuple(fc.constantFrom(...valid), fc.nat(), fc.nat(2), fc.constantFrom('', ...pieces)).map(([text, at, cut, piece]) => {
      const position = at % (text.length + 1);
      return text.slice(0, position) + piece + text.slice(position + cut);
    });
    const agrees = async (source: string) => {
      const text = `x = ${source}\n`;
      const theirs = await hcl2json('a.hcl', text).then(() => true, (error: Error) => !String(error).includes('parse config'));
      const ours = await Promise.resolve().then(() => hcl.parseNative(text, 'a.hcl')).then(() => true, () => false);
      expect(ours).toBe(theirs);
    };
    await fc.assert(fc.asyncProperty(mutated, agrees), { numRuns: 600 });
  });

  test('reads the same constants', async () => {
    const text = 'a = [1.5, true, null, "q\\"\\u00e9"]\nb = { "k k" = {}, n : 2 }\nc = <<-T\n    one\n      two\n\n    T\n';
    expect(attributesOf(text)).toEqual(await hcl2json('a.hcl', text));
  });
});
