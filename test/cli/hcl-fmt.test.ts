import fs from 'node:fs';
import { expect, test } from 'vitest';
import { makeRepo } from '../support/repo.js';

const [messy, tidy] = ['a=1\nbb=2\n', 'a  = 1\nbb = 2\n'];

test('formats every .hcl file but those in caches and excluded folders, and goes on after a broken one', async () => {
  const skipped = ['.terragrunt-cache/a.hcl', '.terragrunt-stack/a.hcl', 'x/vendor/a.hcl', 'main.tf'];
  const repo = makeRepo({ ...Object.fromEntries([...skipped, 'z/a.hcl'].map((name) => [name, messy])), 'broken.hcl': '\na = [' });
  const { code, stderr } = await repo.run(['hcl', 'fmt', '--exclude-dir', 'vendor']);
  expect([code, stderr]).toEqual([1, expect.stringContaining('broken.hcl:2:5')]);
  expect([...skipped, 'z/a.hcl'].map(repo.read)).toEqual([messy, messy, messy, messy, tidy]);
});

test('--check --diff changes nothing and prints a patch', async () => {
  const repo = makeRepo({ 'a.hcl': messy, 'b.hcl': tidy });
  const { code, stdout } = await repo.run(['hclfmt', '--terragrunt-check', '--terragrunt-diff']);
  expect([code, repo.read('a.hcl')]).toEqual([1, messy]);
  expect(stdout).toBe('diff old/a.hcl new/a.hcl\n--- old/a.hcl\n+++ new/a.hcl\n@@ -1,2 +1,2 @@\n-a=1\n-bb=2\n+a  = 1\n+bb = 2\n');
});

test('--stdin writes to standard output', async () => {
  expect((await makeRepo().ok(['hcl', 'fmt', '--stdin'], { input: messy })).stdout).toBe(tidy);
});

test('--filter matches the paths of files', async () => {
  const repo = makeRepo({ 'prod/a.hcl': messy, 'prod/b.hcl': messy, 'dev/a.hcl': messy });
  await repo.ok(['hcl', 'fmt', '--filter', './prod/**', '--filter', '!name=b.hcl']);
  expect(['prod/a.hcl', 'prod/b.hcl', 'dev/a.hcl'].map(repo.read)).toEqual([tidy, messy, messy]);
});

test('a link stays a link, and UTF-16 becomes UTF-8', async () => {
  const repo = makeRepo({ 'real.txt': Buffer.from(`\ufeff${messy}`, 'utf16le') });
  fs.symlinkSync('real.txt', repo.path('link.hcl'));
  await repo.ok(['hcl', 'fmt', '--file', 'link.hcl']);
  expect([fs.lstatSync(repo.path('link.hcl')).isSymbolicLink(), repo.read('real.txt')]).toEqual([true, tidy]);
});
