import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { acquireLock } from '../../src/host/lock.js';
import { cacheLayout, unitLockDir } from '../../src/source/layout.js';
import { listTree } from '../../src/source/working-dir/list-files.js';
import { prepareWorkingDir } from '../../src/source/working-dir/prepare.js';
import { zipOf } from '../support/archives.js';
import { makeRepo, writeFiles } from '../support/repo.js';
import { newRun } from './fetching.js';

async function setUp() {
  const repo = makeRepo({ 'app/terragrunt.hcl': '', 'old.zip': zipOf({ 'main.tf': 'old' }), 'new.zip': zipOf({ 'main.tf': 'x'.repeat(5000) }) });
  const prepare = async (source: string) => {
    const layout = cacheLayout({ unitDir: repo.path('app'), source });
    return { ...layout, ...(await prepareWorkingDir({ layout, store: newRun(repo).store })) };
  };
  return { repo, prepare, old: await prepare('../old.zip'), current: await prepare('../new.zip') };
}

test('info counts entries and bytes', async () => {
  const { repo } = await setUp();
  expect(JSON.parse((await repo.ok(['cache', 'info', '--json'])).stdout).caches[0]).toEqual({ kind: 'sources', entries: 2, bytes: 5003 });
  expect((await repo.ok(['cache', 'info'])).stdout).toMatch(/sources +2 +5.0 kB\n.*units +2/s);
  expect(await repo.run(['cache', 'clean', 'unit'])).toMatchObject({ code: 1, stderr: expect.stringContaining('no cache "unit"') });
});

test("prune removes what is long unused, but not a unit's current copy", async () => {
  const { repo, old, current } = await setUp();
  for (const path of [old.copyDir, dirname(old.moduleRoot)]) fs.utimesSync(path, 1, 1);
  fs.utimesSync(current.copyDir, 2, 2);
  await repo.ok(['cache', 'prune']);
  expect([old.copyDir, old.moduleRoot, current.copyDir, current.moduleRoot].map(fs.existsSync)).toEqual([false, false, true, true]);
});

test('clean keeps state under any name, the workspace, and a unit that is in use', async () => {
  const { repo, prepare, current } = await setUp();
  const kept = { '.terraform/environment': 'dev', 'errored.tfstate': '', 'my.json': '{"serial": 1, "lineage": "x"}', 'terraform.tfstate.d/dev/terraform.tfstate': '' };
  writeFiles(current.workingDir, { ...kept, '.terraform/modules/m/main.tf': '' });
  const lock = await acquireLock(unitLockDir(current.unitCacheDir));
  expect((await repo.ok(['cache', 'clean', 'units'])).stderr).toContain('another tfo process');
  expect(fs.existsSync(join(current.workingDir, 'main.tf'))).toBe(true);
  lock.release();
  expect((await repo.ok(['cache', 'clean'])).stdout.match(/Kept state file app/g)).toHaveLength(3);
  expect([listTree(current.workingDir).sort(), fs.existsSync(current.moduleRoot)]).toEqual([Object.keys(kept), false]);
  await prepare('../new.zip');
  expect(fs.existsSync(join(current.workingDir, 'main.tf'))).toBe(true);
});

test('prune removes old journals but no merge base, and clean removes both', async () => {
  const repo = makeRepo({ 'cache/runs/old.jsonl': 'a', 'cache/runs/new.jsonl': 'b', 'cache/scaffold/v1/0a': 'c' });
  const env = { TFO_CACHE_DIR: repo.path('cache') };
  for (const name of ['runs/old.jsonl', 'scaffold/v1/0a']) fs.utimesSync(repo.path('cache', name), 1, 1);
  await repo.ok(['cache', 'prune'], { env });
  expect(listTree(repo.path('cache')).sort()).toEqual(['runs/new.jsonl', 'scaffold/v1/0a']);
  await repo.ok(['cache', 'clean'], { env });
  expect(listTree(repo.path('cache'))).toEqual([]);
});

test("clean empties an edition's working directory and keeps its state", async () => {
  const repo = makeRepo({ 'app/terragrunt.hcl': 'terraform { source = "../m" }', 'm/main.tf': 'resource "terraform_data" "a" {}' });
  const copies = () => listTree(repo.path('app/.terragrunt-cache')).filter((path) => path.endsWith('main.tf'));
  await repo.ok(['apply', '-auto-approve', '--edition', 'trial'], { cwd: 'app' });
  expect(copies()).toHaveLength(1);
  await repo.ok(['cache', 'clean', 'units']);
  expect(copies()).toEqual([]);
  await repo.ok(['plan', '-detailed-exitcode', '--edition', 'trial'], { cwd: 'app' });
});
