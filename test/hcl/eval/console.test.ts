// The evaluator against the real TF binary: every expression must give the same value and type, or fail in both.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { DiagnosticError, fromJson, toJson, toTypedJson, type ObjectValue, type TupleValue, type Value } from '../../../src/hcl/index.js';
import { makeRepo } from '../../support/repo.js';
import { tf } from '../../support/tf.js';
import { run } from '../support.js';

const numbers = ['0', '7', '-3', '0.1', '2.5', '1e30', '9007199254740993', '"12"'];
const shapes = [
  'null', '1', '"s"', 'true', '[]', '[1]', '["a", true]', '[null]', '[[1], []]', '{}', '{a = 1}', '{a = "x", b = 2}', '{a = null}', '{a = [1]}',
  'tolist([1])', 'toset(["b", "a"])', 'toset([2])', 'tomap({k = true})', '[{a = 1}, {b = "x"}]', 'tostring(null)',
];
const pairs = (items: string[]) => items.flatMap((left) => items.map((right) => [left, right]));

const expressions = [
  ...pairs(numbers).flatMap(([a, b]) => ['+', '-', '*', '<=', '==', ...(b === '0' ? [] : ['/', '%'])].map((operator) => `tostring(${a} ${operator} ${b})`)),
  ...pairs(shapes).flatMap(([a, b]) => [`true ? ${a} : ${b}`, `${a} == ${b}`, `tolist([${a}, ${b}])`, `toset([${a}, ${b}])`, `tomap({x = ${a}, y = ${b}})`]),
  ...shapes.flatMap((shape) => [`(${shape})[*]`, `(${shape})[0]`, `(${shape}).a`, `(${shape})[*].a`, `[for k, v in ${shape} : [k, v]]`, `"x\${${shape}}"`]),
  'toset([10, 9, 1.5, -1])', 'toset([[10], [9]])', 'toset([{a = "b"}, {a = "a b"}, {a = "a"}])', 'toset([true, false])',
  '{for v in ["a", "b", "a"] : v => 1...}', '{for v in ["a", "a"] : v => 1}', 'true ? 1 : "${[][0]}x"', 'true ? 1 : ([][0] ? "a" : "b")',
  '"a %{~ if true ~} b %{~ else ~} c %{~ endif ~} d"', '"$$${1}%%{"', '1 / 3 * 3 == 1', '0.1 + 0.2 == 0.3',
];

function member(value: Value, ...path: (string | number)[]): Value {
  return path.reduce((inner, step) => (typeof step === 'number' ? (inner as TupleValue).items[step]! : (inner as ObjectValue).entries.get(step)!), value);
}

test('agrees with TF on values, types and faults', () => {
  const outputs = expressions.map((source, index) => `e${index} = try([${source}], "fails")`);
  const repo = makeRepo({ 'main.tf': `output "all" {\n value = {\n${outputs.join('\n')}\n}\n}\n` });
  const runTf = (...args: string[]) => execFileSync(tf, args, { cwd: repo.root, env: repo.env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1e8 });
  runTf('apply', '-auto-approve');
  const all = member(fromJson(runTf('output', '-json')), 'all');

  const differences = expressions.flatMap((source, index) => {
    const expected = `{"type":${toJson(member(all, 'type', 1, `e${index}`))},"value":${toJson(member(all, 'value', `e${index}`))}}`;
    let actual = '{"type":"string","value":"fails"}';
    try {
      actual = toJson(toTypedJson(run(`[${source}]`)));
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
    }
    return actual === expected ? [] : [`${source}: ${actual}, not ${expected}`];
  });
  expect(differences).toEqual([]);
});
