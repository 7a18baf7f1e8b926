// How unknown and sensitive values pass through functions.
import { expect, test } from 'vitest';
import { builtinFunctions } from '../../../src/hcl/functions/index.js';
import { redact } from '../../../src/host/secrets.js';
import { run, show } from './support.js';

test.each([
  ['merge({ a = later, b = 1 }, { c = 2 })', '{a:?,b:1,c:2}'],
  ['merge({ a = later }, { a = 1 })', '{a:1}'],
  ['merge({ a = 1 }, anything)', '?'],
  ['concat([later], ["b"])', '[?,"b"]'],
  ['concat(tolist([later]), tolist([1]))', '[?,"1"]'],
  ['lookup({ a = later, b = 1 }, "b", anything)', '1'],
  ['lookup({ b = 1 }, later, 2)', '?'],
  ['length([later, later])', '2'],
  ['length(toset([later, "a"]))', '?'],
  ['keys({ a = later })', '["a"]'],
  ['values({ a = later, b = 1 })', '[?,1]'],
  ['zipmap(["a", "b"], [later, 1])', '{a:?,b:1}'],
  ['zipmap([later], [1])', '?'],
  ['flatten([[later], ["b"]])', '[?,"b"]'],
  ['flatten([anything, ["b"]])', '?'],
  ['element([later, "b"], 1)', '"b"'],
  ['slice([later, "b"], 1, 2)', '["b"]'],
  ['reverse([later, "b"])', '["b",?]'],
  ['chunklist([later, "b"], 1)', '[[?],["b"]]'],
  ['setproduct([later], ["a", "b"])', '[[?,"a"],[?,"b"]]'],
  ['sort([later, "b"])', '[?,?]'],
  ['distinct([later, "b"])', '?'],
  ['compact([later, "b"])', '?'],
  ['contains([later, "b"], "b")', 'true'],
  ['contains([later, "b"], "c")', '?'],
  ['index([later, "b"], "b")', '?'],
  ['alltrue([anything, false])', 'false'],
  ['anytrue([anything, false])', '?'],
  ['coalesce("a", later)', '"a"'],
  ['coalesce(later, "a")', '?'],
  ['coalescelist([], [later], anything)', '[?]'],
  ['one([later])', '?'],
  ['formatlist("x-%s", [later, "b"])', '[?,"x-b"]'],
  ['jsonencode({ a = later })', '?'],
  ['join(",", [later, "b"])', '?'],
  ['try(later, "a")', '?'],
  ['try([anything.id, 1], "a")', '?'],
  ['try({ a = later }.b, "a")', '"a"'],
  ['[for d in [{ ids = [later, "b"] }] : try(d.ids, [])]', '[[?,"b"]]'],
  ['can(anything.id)', '?'],
  ['templatestring("$${a}", { a = "x", b = later })', '"x"'],
  ['issensitive(later)', '?'],
])('unknown: %s is %s', (source, expected) => {
  expect(show(run(source).value)).toBe(expected);
});

test.each([
  ['upper(sensitive("a"))', '!"A"'],
  ['upper(sensitive(later))', '!?'],
  ['jsonencode({ a = sensitive(1) })', '!"{\\"a\\":1}"'],
  ['merge({ a = sensitive(1) }, { b = 2 })', '{a:!1,b:2}'],
  ['merge(sensitive({ a = 1 }), { b = 2 })', '!{a:1,b:2}'],
  ['lookup({ a = sensitive(1), b = 2 }, "b", sensitive(3))', '2'],
  ['lookup({}, "b", sensitive(3))', '!3'],
  ['lookup({ a = 1 }, sensitive("a"))', '!1'],
  ['flatten([sensitive([1]), [2]])', '![1,2]'],
  ['keys({ a = sensitive(1) })', '["a"]'],
  ['toset([sensitive(1)])', '![1]'],
  ['setproduct(toset([1]), [sensitive(2)])', '![[1,2]]'],
  ['templatestring("<$${a}>", { a = sensitive("x") })', '!"<x>"'],
  ['nonsensitive(sensitive([sensitive(1)]))', '[!1]'],
])('sensitive: %s is %s', (source, expected) => {
  expect(show(run(source).value)).toBe(expected);
});

test('no function crashes on unknown, null or ill-typed arguments', () => {
  const samples = ['anything', 'later', 'null', 'tolist(null)', '[later]', '{ a = null }', '-1'];
  const argumentLists = ['', ...samples, ...samples.flatMap((a) => samples.flatMap((b) => [`${a}, ${b}`, `${a}, ${b}, ${a}`]))];
  const crashes = [...builtinFunctions.keys()].flatMap((name) =>
    argumentLists.flatMap((args) => {
      try {
        run(`${name}(${args})`, '/nowhere');
        return [];
      } catch (error) {
        return error instanceof Error && 'diagnostic' in error ? [] : [`${name}(${args}): ${error}`];
      }
    }),
  );
  expect(crashes).toEqual([]);
});

test('sensitive() keeps its strings out of logs', () => {
  run('sensitive({ token = ["marked-by-hand"] })');
  expect(redact('got marked-by-hand')).toBe('got (sensitive)');
});

test('an error does not quote a value derived from a secret', () => {
  expect(() => run('cidrhost(upper(sensitive("hush-hush")), 1)')).toThrow(/invalid CIDR address: \(sensitive\)/);
});

test('an error names the argument and the cause', () => {
  expect(() => run('substr("abc", "x", 1)')).toThrow(/test\.hcl:1:15.*parameter "offset": a number is required/);
  expect(() => run('substr("abc")')).toThrow(/"offset" is missing/);
});
