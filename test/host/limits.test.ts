import fs from 'node:fs';
import { expect, test } from 'vitest';
import { limits } from '../../src/host/limits.js';
import { needs, sourced } from '../graph/project.js';
import { makeRepo, type Files } from '../support/repo.js';

const env = { NODE_OPTIONS: '--max-old-space-size=512' };
const times = <Item>(count: number, make: (index: number) => Item) => Array.from({ length: count }, (_, index) => make(index));
const input = (expression: string, more: Files = {}) => ({ 'terragrunt.hcl': `inputs = { a = ${expression} }`, ...more });
const includes = (index: number) => `include {\n  path = "${index}.hcl"\n}\n`;
const tripleLoop = (item: string) => `[for a in range(1000) : [for b in range(1000) : [for c in range(1000) : ${item}]]]`;

const excesses: Record<keyof typeof limits, () => Files> = {
  fileBytes: () => input('file("large")', { large: Buffer.alloc(limits.fileBytes + 1) }),
  tokens: () => input(`[${'1,'.repeat(limits.tokens / 2)}]`),
  nesting: () => input('['.repeat(100_000)),
  chainLength: () => input(`${'1+'.repeat(100_000)}1`),
  includeDepth: () => ({ 'terragrunt.hcl': includes(0), ...Object.fromEntries(times(200, (at) => [`${at}.hcl`, includes(at + 1)])) }),
  yamlAliases: () => input('yamldecode(file("a.yml"))', { 'a.yml': `a0: &a0 [1]\n${times(40, (at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]\n`).join('')}` }),
  collectionSize: () => input('setproduct(range(1000), range(1000), range(1000))'),
  valueSize: () => input(tripleLoop('{ x = c }')),
  stringLength: () => input('format("%999999999s", "")'),
  templateDepth: () => input('templatefile("t", {})', { t: '${templatefile("t", {})}${templatefile("t", {})}' }),
  numberDigits: () => input('1e999999'),
};

test.each(Object.keys(excesses) as (keyof typeof limits)[])('past %s, a 512 MB heap is enough to refuse', async (name) => {
  const { code, stderr } = await makeRepo(excesses[name]()).run(['render', '--json'], { env });
  expect(stderr).toContain(name === 'fileBytes' ? '64 MB, which is the limit' : `than ${limits[name]} `);
  expect(code).toBe(1);
});

test.skipIf(!fs.existsSync('/dev/zero'))('a file that never ends is refused', async () => {
  expect((await makeRepo(input('file("/dev/zero")')).run(['render', '--json'], { env })).stderr).toContain('64 MB, which is the limit');
});

test('a 10 MB config renders', async () => {
  const lines = times(200_000, (at) => `key_${at} = { name = "value-${at}", ports = [${at}, 2] }\n`).join('');
  expect(lines.length).toBeGreaterThan(10 * 2 ** 20);
  const repo = makeRepo({ 'terragrunt.hcl': `inputs = {\n${lines}}` });
  const { stdout } = await repo.ok(['render', '--json'], { env });
  expect(JSON.parse(stdout).inputs.key_199999).toEqual({ name: 'value-199999', ports: [199_999, 2] });
  expect((await repo.ok(['render'], { env })).stdout).toContain('    ports = [199999, 2]\n');
});

test('10,000 locals may each use the next', async () => {
  const locals = `locals {\n${times(10_000, (at) => `l${at} = local.l${at + 1} + 1\n`).join('')}l10000 = 0\n}`;
  expect((await makeRepo({ 'terragrunt.hcl': locals }).ok(['eval', 'local.l0'], { env })).stdout).toBe('10000\n');
});

test('a chain of 10,000 units is ordered, drawn, rendered and given to Atlantis', async () => {
  const unit = (at: number) => sourced('git::https://example.com/m.git') + (at === 0 ? '' : needs(`../u${at - 1}`));
  const repo = makeRepo(Object.fromEntries(times(10_000, (at) => [`u${at}/terragrunt.hcl`, unit(at)])));
  expect((await repo.ok(['find', '--dag'], { env })).stdout).toBe(times(10_000, (at) => `u${at}\n`).join(''));
  expect((await repo.ok(['dag', 'graph'], { env })).stdout.match(/->/g)).toHaveLength(9999);
  expect(JSON.parse((await repo.ok(['render', '--json'], { env, cwd: 'u9999' })).stdout).dependencies.paths).toEqual(['../u9998']);
  expect((await repo.run(['atlantis', 'generate'], { env })).stderr).toContain('paths in all, which is the limit');
  expect((await repo.ok(['atlantis', 'generate', '--cascade-dependencies=false'], { env })).stdout.match(/ dir: u/g)).toHaveLength(10_000);
});
