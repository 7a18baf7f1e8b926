import { describe, expect, test } from 'vitest';
import * as hcl from '../../../src/hcl/index.js';
import { run } from '../support.js';

const unknowns = { any: hcl.UNKNOWN, text: hcl.unknownValue(hcl.STRING), flag: hcl.unknownValue(hcl.BOOL), names: hcl.unknownValue(hcl.listType(hcl.STRING)) };

describe('unknown values', () => {
  test.each([
    ['any + 1', 'number'], ['"a${any}"', 'string'], ['any.a[0]', 'dynamic'], ['names[0]', 'string'], ['names[*]', 'list of string'],
    ['flag ? 1 : "a"', 'string'], ['text == "a"', 'bool'], ['[for x in names : x]', 'dynamic'], ['[for x in [1] : x if flag]', 'dynamic'],
    ['{ (text) = 1 }', 'dynamic'], ['flag && true', 'bool'], ['all(names...)', 'dynamic'], ['"%{ for x in names }${x}%{ endfor }"', 'string'],
    ['tolist([any, [1]])', 'list of any single type'], ['any == null', 'bool'],
  ])('%s is an unknown %s', (source, type) => {
    const value = run(source, unknowns);
    expect([value.kind, hcl.typeName(hcl.typeOf(value))]).toEqual(['unknown', type]);
  });

  test.each([['flag && false', false], ['flag || true', true], ['[any, 2][1]', 2], ['true ? 1 : any', 1], ['text == 1', false]])('%s is known', (source, expected) => {
    expect(hcl.toPlain(run(source, unknowns))).toBe(expected);
  });
});

describe('sensitive values', () => {
  test.each([
    'sensitive(1) + 1', '-sensitive(1)', '"a${sensitive("b")}"', 'sensitive({a = 1}).a', 'sensitive([1])[0]', '[1][sensitive(0)]', 'sensitive(true) ? 1 : 2',
    '[sensitive(1)] == [1]', '[for x in sensitive([1]) : 2]', '[for x in [1] : x if sensitive(true)]', '{ (sensitive("k")) = 1 }', 'sensitive([{a = 1}])[*].a',
    'toset([sensitive(1)])', 'all(sensitive([1])...)[0]', 'sensitive(false) || true', '"%{ if sensitive(true) }a%{ endif }"', '"%{ for x in sensitive([1]) }a%{ endfor }"',
  ])('%s is sensitive', (source) => {
    expect(run(source).sensitive).toBe(true);
  });

  test('a mark on one element leaves its neighbour alone', () => {
    expect(run('{a = sensitive(1), b = 2}.b').sensitive).toBeUndefined();
  });

  test.each(['{a = 1}[secret]', '{for x in [1, 2] : secret => x}', 'secret + 1'])('the error of %s does not show one', (source) => {
    const secret = hcl.markSensitive(hcl.stringValue('hunter2'));
    expect(() => run(source, { secret })).toThrow(/^(?![^]*hunter2)test.hcl/);
  });
});

describe('logical operators', () => {
  test.each([['false && [][0]', false], ['true || [][0]', true], ['[][0] || true', true], ['true && null', false]])('%s is %s', (source, expected) => {
    expect(hcl.toPlain(run(source))).toBe(expected);
  });

  test.each(['true && [][0]', 'false || null', 'true || "x"'])('%s fails', (source) => {
    expect(() => run(source)).toThrow(hcl.DiagnosticError);
  });
});

describe('scopes', () => {
  const namespace = (members: Record<string, () => hcl.Value | hcl.Namespace>): hcl.Namespace => ({
    kind: 'namespace', get: (name) => members[name]?.(), names: () => Object.keys(members),
  });
  const suspension = { waiting: true };
  const suspend = () => {
    throw suspension;
  };
  const local = namespace({ inner: () => namespace({ one: () => hcl.numberValue(1) }), later: suspend });

  test('a traversal computes only what it passes through', () => {
    expect(hcl.toPlain(run('[local.inner.one, (local)["in${"ner"}"]]', { local }))).toEqual([1, { one: 1 }]);
  });

  test.each(['local', 'true ? 1 : local.later', 'local.later || true', 'false ? [local.later] : []'])("the scope's own exception passes through %s", (source) => {
    expect(() => run(source, { local })).toThrow(expect.objectContaining(suspension));
  });

  test.each([['local.iner', 'local does not have an attribute named "iner". Did you mean "inner"?'], ['locl', '"local"?'], ['tolst([])', '"tolist"?']])(
    '%s gets a suggestion',
    (source, message) => expect(() => run(source, { local })).toThrow(message),
  );

  test('a dotted key is ambiguous', () => {
    expect(() => run('{ local.inner = 1 }', { local })).toThrow('Ambiguous attribute key');
  });
});

describe('limits', () => {
  const chain = (steps: number, step: string, first: string) => () => {
    let value = run(first);
    for (let count = 0; count < steps; count++) value = run(step, { value });
  };

  test('a value that doubles, or nests, without end is refused', () => {
    expect(chain(100, '[value, value]', '1')).toThrow('elements in all, which is the limit');
    expect(chain(100, '"${value}${value}"', '"a"')).toThrow('characters, which is the limit');
    expect(chain(100, 'value * value', '7')).toThrow('digits, which is the limit');
    expect(chain(10_000, '[value]', '1')).toThrow('levels deep, which is the limit');
  });
});

test('references lists constant paths, without the variables of loops', () => {
  const found = hcl.references(hcl.parseExpression('[for x in local.a["b"][0] : "${x.y}${dep[key].out}" if x]', 'a.hcl'));
  expect(found.map(({ path }) => path.join('.'))).toEqual(['local.a.b.0', 'dep', 'key']);
});

test('a type constraint converts and fills in defaults', () => {
  const type = hcl.parseTypeConstraint(hcl.parseExpression('list(object({ a = optional(string, "x"), n = number, o = optional(set(bool)) }))', 'a.tf'));
  expect(hcl.toPlain(hcl.convert(run('[{ n = "1", extra = 0 }, { a = 2, n = 2 }]'), type))).toEqual([{ a: 'x', n: 1, o: null }, { a: '2', n: 2, o: null }]);
  expect(() => hcl.convert(run('[{}]'), type)).toThrow('element 0: attribute "n" is required');
  expect(() => hcl.parseTypeConstraint(hcl.parseExpression('list(strng)', 'a.tf'))).toThrow('a.tf:1:6: Invalid type specification');
});
