// Evaluates the same expressions here and in the real TF binary.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DiagnosticError, quoteString } from '../../../src/hcl/index.js';
import { makeTempDir, writeFiles, type Files } from '../../support/repo.js';
import { tf } from '../../support/tf.js';
import { json } from './support.js';

function expectSameAsTf(expressions: string[], files: Files = {}) {
  const dir = makeTempDir();
  const rows = expressions.map((source) => `try(jsonencode(${source}), "fails"),\n`);
  writeFiles(dir, { ...files, 'main.tf': `locals {\nresults = [\n${rows.join('')}]\n}\n` });
  const env = { PATH: process.env.PATH, HOME: dir, CHECKPOINT_DISABLE: '1' };
  const printed = execFileSync(tf, ['console'], { cwd: dir, env, input: 'base64encode(jsonencode(local.results))', encoding: 'utf8' });
  const theirs: string[] = JSON.parse(Buffer.from(JSON.parse(printed.trim().split('\n').at(-1)!), 'base64').toString());
  const ours = (source: string) => {
    try {
      return JSON.parse(json(`jsonencode(${source})`, dir));
    } catch (error) {
      if (error instanceof DiagnosticError) return 'fails';
      throw error;
    }
  };
  expect(expressions.map((source) => `${source} = ${ours(source)}`)).toEqual(expressions.map((source, index) => `${source} = ${theirs[index]}`));
}

const lines = (text: string) => text.trim().split(/\s*\n\s*/);

test('edge cases of every subject', () => {
  const expressions = readFileSync(new URL('edge-cases.txt', import.meta.url), 'utf8');
  expectSameAsTf(lines(expressions), {
    't/a.txt': '', 't/c.txt': '', 't/[x].txt': '', 't/s/b.txt': '', 't/one.tpl': '${x}', 't/if.tpl': '%{if false}${x}%{endif}', 't/bom.tpl': '\ufeffa',
  });
});

test('numeric format verbs', () => {
  const spec = fc.tuple(fc.constantFrom('', '0', '-', '+', ' ', '#', '-0', '+0'), fc.constantFrom('', '3', '12'), fc.constantFrom('', '.', '.1', '.3', '.8'));
  const number = fc.tuple(fc.integer({ min: -99_999, max: 99_999 }), fc.constantFrom(0, 0, -1, -3, -8, 2, 19)).map(([digits, power]) => `${digits}e${power}`);
  const calls = fc.tuple(spec, fc.constantFrom(...'bdoxXeEfgGv'), number).map(([parts, verb, value]) => `format("%${parts.join('')}${verb}|", ${value})`);
  expectSameAsTf(fc.sample(calls, 400));
});

test('yamlencode', () => {
  const piece = fc.oneof({ weight: 20, arbitrary: fc.constantFrom('a', 'word', ' ', 'é') }, fc.constantFrom('\n', '\n', '\t', '"', '😀', ': '));
  const text = fc.array(piece, { maxLength: 70, size: 'medium' }).map((pieces) => quoteString(pieces.join('')));
  const { value } = fc.letrec<{ value: string }>((self) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.constantFrom('1.5', 'null', 'true'),
      fc.array(self('value'), { maxLength: 3 }).map((items) => `[${items.join(', ')}]`),
      fc.array(fc.tuple(text, self('value')), { maxLength: 3 }).map((pairs) => `{${pairs.map((pair) => pair.join(' = ')).join(', ')}}`),
    ),
  }));
  expectSameAsTf(fc.sample(value, 200).map((source) => `yamlencode(${source})`));
});
