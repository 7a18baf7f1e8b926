import assert from 'node:assert';
import { builtinFunctions, builtins } from '../../src/hcl/functions/index.js';
import * as hcl from '../../src/hcl/index.js';
import { TfoError } from '../../src/host/errors.js';
import type { Target } from './fuzzer.js';

// Left out: functions that are slow by design, or differ from call to call. In a scope without a host, none reads a file.
const functionNames = [...builtinFunctions.keys()].filter((name) => !/bcrypt|rsadecrypt|^uuid$|timestamp/.test(name));
const variables = new Map<string, hcl.Value>([
  ['a', hcl.fromJson('{"b": [1, {"c": "x"}], "n": null}')],
  ['u', hcl.UNKNOWN],
  ['l', hcl.unknownValue(hcl.listType(hcl.STRING))],
  ['s', hcl.markSensitive(hcl.stringValue('secret'))],
]);
const scope = hcl.fixedScope(variables, { function: (name) => (functionNames.includes(name) ? builtins.function(name) : undefined) });

const operands = [
  'a', 'a.b', 'u', 'l', 's', 'null', 'true', '0', '2', '-1', '1.5', '1e30', '(1/0)', '""', '"a"', '"%d %s"', '"(a+)"', '"10.0.0.0/8"', '"2024-02-29T00:00:00Z"', '[]', '{}',
  '[1, "a"]', '[[1], [2, 3]]', '[null]', '[u]', '[s]', '{k = 1}', 'toset(["a", "b"])', 'tolist([1])', 'tomap({k = "v"})', 'tostring(null)',
];
const punctuation = [
  '{', '}', '[', ']', '(', ')', '"', '${', '%{', '~}', '${~', '$${', ',', '=', '=>', ':', '::', '?', '.', '...', '.*', '[*]', '.0', '-', '!', '+', '*', '/', '%', '<', '==',
  '&&', '||', '# c\n', '/* c */', '<<E\n', '<<-E\n', '\nE\n', 'for k, v in ', ' if ', '%{ if a }', '%{ else }', '%{ endif }', '%{ endfor }', '\\u00e9', 'x = ', 'b {\n',
];
const expressions = [
  '1 + 2 * -3 > 0 && !false ? "a${a.b[0]}" : null',
  '[for k, v in a : [k, v] if v != null]',
  '{ for v in ["a", "b", "a"] : v => u... }',
  '{ k = [1, 2.5e3], "q": a.b[*].c, (s) = a.b.*.c\n z = max([1, 2]...) }',
  '"%{ for x in [1, 2] ~} ${x} %{~ if x > 1 }y%{ else }n%{ endif }%{ endfor }"',
  '<<-E\n  one ${upper("t")}\n    $${two}\n  E\n',
];

/** The tree without positions. */
function shape(node: unknown): unknown {
  if (node instanceof Map) return shape([...node]);
  if (typeof node !== 'object' || node === null) return node;
  return Object.entries(node).filter(([key]) => !['file', 'start', 'end'].includes(key)).map(([key, inner]) => [key, shape(inner)]);
}

/** For steps that may not refuse what an earlier step took. */
function must<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof TfoError ? new Error(`refused later: ${error.message}`) : error;
  }
}

function evaluateAndWrite(expression: hcl.Expression) {
  hcl.references(expression);
  const value = hcl.evaluate(expression, scope);
  const json = hcl.toJson(value);
  // Doubles print shorter than they are, so only the text is sure to come back.
  if (json.length < 10_000) assert.equal(must(() => hcl.toJson(hcl.evaluate(hcl.parseExpression(hcl.writeValue(value), 'written'), scope))), json);
}

function evaluateBody({ attributes, blocks }: hcl.BodyContent, content: (body: hcl.Body) => hcl.BodyContent) {
  for (const { expression } of attributes.values()) {
    try {
      evaluateAndWrite(expression);
    } catch (error) {
      if (!(error instanceof TfoError)) throw error;
    }
  }
  for (const block of blocks) evaluateBody(content(block.body), content);
}

export const hclTargets: Record<string, Target> = {
  hcl: {
    seeds: [...expressions.map((source) => `x = ${source}\n`), 'b "l" m {\n  x=1 # c\n  long = {\n k=[\n1,\n]}\n inner { y = 2 }\n}\n'],
    words: [...punctuation, ...operands],
    check(input) {
      evaluateBody(hcl.parseNative(input, 'fuzz.hcl'), (body) => body as hcl.NativeBody);
    },
  },
  'hcl-format': {
    seeds: [...expressions.map((source) => `x=${source}\nyy = 1 // c\n`), 'b "l" m {\r\n  x=1 # c\r\n  long = [{\r\n k=- 1 . a\r\n},{}]\r\n}\r\n'],
    words: [...punctuation, ...operands],
    check(input) {
      const formatted = hcl.formatHcl(input, 'fuzz.hcl');
      assert.equal(must(() => hcl.formatHcl(formatted, 'fuzz.hcl')), formatted, 'not idempotent');
      assert.deepEqual(shape(hcl.parseNative(formatted, 'fuzz.hcl')), shape(hcl.parseNative(input, 'fuzz.hcl')), 'the meaning changed');
    },
  },
  'hcl-json': {
    seeds: ['{"x": {"k${1}": [1, -2.5e3, true, null]}, "//": "c", "b": {"l": [{"y": "%{ if a.n == null }\\u00e9\\n%{ endif }"}]}, "o": {"x": "${a.b[0]}"}}'],
    words: ['{', '}', '[', ']', '"', ':', ',', '"b":', '"o":', '"x":', '{}', '[]', '""', 'null', '1e400', '\\ud83d', '\\"', ...punctuation.slice(7, 13), '"${u}"'],
    check(input) {
      const content = (body: hcl.Body) => hcl.bodyContent(body, { attributes: ['x', 'y'], blocks: { b: 1, o: 'optional' }, partial: true });
      const body = hcl.parseFile(input, 'fuzz.hcl.json');
      JSON.parse(input);
      evaluateBody(content(body), content);
    },
  },
  'hcl-functions': {
    seeds: functionNames.flatMap((name) => [`${name}("a")`, `${name}([1, 2])`, `${name}("a", "b")`, `${name}([1], 2)`, `${name}("a", 1, 2)`, `${name}({k = 1}, "k", 0)`]),
    words: [...operands, ...operands, ...operands.map((operand) => `, ${operand}`), ...functionNames],
    check: (input) => evaluateAndWrite(hcl.parseExpression(input, 'fuzz.hcl')),
  },
};
