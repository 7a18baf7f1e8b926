import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isDestroy, parseTfArguments, planFileOf, withDestroyNamed, withFlagsFirst, withLeadingArguments, withoutFlags } from '../../src/engine/arguments.js';
import { ChangeScanner, PlanTrailerFilter } from '../../src/engine/output-text.js';
import { outputsAsPlanJson, parsePlan } from '../../src/engine/plan-json.js';
import { satisfies } from '../../src/engine/version-constraint.js';
import { fromPlain, objectValue, stringListValue, tupleValue, UNKNOWN, type Value } from '../../src/hcl/index.js';

test('parsing keeps every word, in order', () => {
  const word = fc.oneof(fc.string(), fc.constantFrom('-var', '--var-file', '-out=x', '-destroy', '--', '-'));
  fc.assert(fc.property(fc.array(word), (args) => void expect(parseTfArguments(args).flatMap(({ words }) => words)).toEqual(args)));
});

test("a flag's value is not taken for a plan file or for a flag", () => {
  expect(planFileOf({ name: 'apply', args: ['-var', 'a=b', '-lock=false'] })).toBeUndefined();
  expect(planFileOf({ name: 'apply', args: ['-parallelism', '2', 'saved'] })).toBe('saved');
  expect(isDestroy({ name: 'apply', args: ['-var', '-destroy'] })).toBe(false);
  expect(isDestroy({ name: 'plan', args: ['--destroy', '-destroy=false'] })).toBe(false);
  expect(withoutFlags(['-var', 'a=b', '-lock=false', '--var=c=d'], ['var'])).toEqual(['-lock=false']);
  expect(withLeadingArguments({ name: 'state', args: ['mv', 'a', 'b'] }, ['-lock=false']).args).toEqual(['mv', '-lock=false', 'a', 'b']);
});

test.each([
  ['apply saved -auto-approve -lock-timeout 5s', 'apply -auto-approve -lock-timeout 5s saved'],
  ['output name -json', 'output -json name'],
  ['state mv a b -lock=false', 'state mv -lock=false a b'],
  ['state list -id x a', 'state list -id x a'],
  ['import a.b id -var x=1', 'import -var x=1 a.b id'],
  ['import a.b -1x', 'import a.b -1x'],
  ['graph -type plan -draw-cycles', 'graph -type plan -draw-cycles'],
  ['apply -var a=b -destroy', 'destroy -var a=b'],
  ['apply -destroy=false', 'apply -destroy=false'],
  ['apply -destroy saved', 'apply -destroy saved'],
])('"%s" runs as "%s"', (line, expected) => {
  const [name, ...args] = line.split(' ');
  const command = withFlagsFirst(withDestroyNamed({ name: name!, args }));
  expect([command.name, ...command.args].join(' ')).toBe(expected);
});

test.each([
  ['1.11.4', '>= 1.4, < 2.0', true], ['1.11.4', '~> 1.10.0', false], ['1.11.4', '~> 1.10', true], ['2.0.0', '~> 1.10', false],
  ['1.5.0', '!= 1.5', false], ['1.5.0', 'v1.5.0', true], ['1.6.0-beta1', '>= 1.5', false], ['1.6.0-beta2', '>= 1.6.0-beta1', true],
])('%s against %s is %s', (version, constraint, met) => expect(satisfies(version, constraint)).toBe(met));

const splits = (text: string) => fc.uniqueArray(fc.nat(Buffer.byteLength(text)), { maxLength: 6 }).map((cuts) => [0, ...cuts.sort((a, b) => a - b)].map((start, index, all) => Buffer.from(text).subarray(start, all[index + 1])));
const plan = `  # a.b["é"] will be created\n\x1b[1m  # c.d\x1b[0m is tainted, so must be \x1b[31mreplaced\x1b[0m\n  # e.f has changed\n      # g.h will be destroyed\n\nChanges to Outputs:\n  + id = 1\n`;

test('changes are read from the text of a plan wherever its chunks end', () => {
  fc.assert(fc.property(splits(plan), (chunks) => {
    const scanner = new ChangeScanner();
    for (const chunk of chunks) scanner.write(chunk);
    expect(scanner.changes).toEqual({ resources: [{ address: 'a.b["é"]', action: 'add' }, { address: 'c.d', action: 'replace' }], outputs: ['id'] });
  }));
});

test("the advice on tfo's own plan file is dropped, and nothing else", () => {
  const trailer = `\n${'─'.repeat(77)}\n\nSaved the plan to: /tmp/plan\n\nTo perform exactly these actions, run it\n`;
  for (const [text, kept] of [[plan + trailer, plan], [`${plan}${'─'.repeat(77)}\n\nNote`, `${plan}${'─'.repeat(77)}\n\nNote`]]) {
    fc.assert(fc.property(splits(text), (chunks) => {
      const filter = new PlanTrailerFilter();
      expect(Buffer.concat([...chunks.map((chunk) => filter.write(chunk)), filter.end()]).toString().trimEnd()).toBe(kept.trimEnd());
    }));
  }
});

test('planned outputs keep their types and unknown parts when written and read back', () => {
  const outputs = new Map<string, Value>([['list', stringListValue(['a'])], ['whole', UNKNOWN], ['part', objectValue([['a', tupleValue([fromPlain(123456789012345678n), UNKNOWN])]])]]);
  expect(parsePlan(outputsAsPlanJson(outputs)).outputs).toEqual(outputs);
});
