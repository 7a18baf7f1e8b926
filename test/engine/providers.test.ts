import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tfPlatform } from '../../src/engine/install.js';
import { createProviderCache, providersIntact } from '../../src/engine/providers/cache.js';
import { capture } from '../../src/host/capture.js';
import { silentLogger } from '../../src/host/logger.js';
import { providerHost, providerZip, requireProviders, serveProviders } from '../support/provider-registry.js';
import { makeRepo } from '../support/repo.js';
import { tf } from '../support/tf.js';
import { serve } from '../support/web-server.js';

async function setUp(modules: Record<string, string>, moreEnv = {}) {
  const registry = await serveProviders({ one: ['1.0.0', '1.1.0'], two: ['1.0.0'] });
  const repo = makeRepo({ tfrc: registry.cliConfig, ...Object.fromEntries(Object.entries(modules).map(([unit, text]) => [`${unit}/main.tf`, text])) });
  const env = { ...repo.env, TF_CLI_CONFIG_FILE: repo.path('tfrc'), ...moreEnv };
  const tfInit = async (unit: string, initEnv: typeof env, args: string[] = []) => {
    const { exitCode, stderr } = await capture(tf, ['init', '-no-color', ...args], { cwd: repo.path(unit), env: initEnv });
    if (exitCode !== 0) throw new Error(stderr);
  };
  /** One run; returns the most inits that were under way at once. */
  async function initAll(units: string[], args: string[] = []) {
    const cache = createProviderCache({ logger: silentLogger });
    let [running, most] = [0, 0];
    const run = (unit: string, initEnv: typeof env) => {
      most = Math.max(most, ++running);
      return tfInit(unit, initEnv, args).finally(() => running--);
    };
    await Promise.all(units.map((unit) => cache.init({ workingDir: repo.path(unit), env, args: ['init', ...args] }, (initEnv) => run(unit, initEnv))));
    return most;
  }
  const lockOf = (unit: string) => repo.read(`${unit}/.terraform.lock.hcl`);
  const packageOf = (unit: string, version = '1.1.0') => fs.realpathSync(repo.path(unit, '.terraform/providers', providerHost, 'acme/one', version, tfPlatform));
  return { registry, repo, env, tfInit, initAll, lockOf, packageOf };
}

const [one, two, both] = [['one'], ['two'], ['one', 'two']].map((types) => requireProviders(types));

test('units without lock files download and store a provider once, and get the lock file that TF alone writes', async () => {
  const { registry, env, tfInit, initAll, lockOf, packageOf } = await setUp({ a: one, b: one, c: both, d: two, bare: both, bareOne: one });
  await initAll(['a', 'b', 'c', 'd']);
  expect(registry.downloads()).toBe(2);
  expect(new Set(['a', 'b', 'c'].map((unit) => packageOf(unit))).size).toBe(1);
  await Promise.all([tfInit('bare', env), tfInit('bareOne', env)]);
  expect(lockOf('bare').match(/zh:/g)).toHaveLength(4);
  expect([lockOf('a'), lockOf('b'), lockOf('c')]).toEqual([lockOf('bareOne'), lockOf('bareOne'), lockOf('bare')]);
});

test('inits with stored providers run side by side, and so do those with none', async () => {
  const { registry, repo, initAll, lockOf } = await setUp({ a: one, b: one, c: one, x: '', y: 'resource "terraform_data" "a" {}' });
  await initAll(['a']);
  repo.write({ 'b/.terraform.lock.hcl': lockOf('a'), 'c/.terraform.lock.hcl': lockOf('a') });
  expect(await initAll(['a', 'b', 'c', 'x', 'y'])).toBe(5);
  expect(registry.downloads()).toBe(1);
});

test('a lock file from another platform gains this one and shares the download', async () => {
  const { registry, repo, env, tfInit, initAll, lockOf } = await setUp({ a: one, b: one, bare: one });
  await tfInit('bare', env);
  const foreign = lockOf('bare').replace(/h1:[^"]+/, `h1:${'A'.repeat(43)}=`);
  repo.write({ 'a/.terraform.lock.hcl': foreign, 'b/.terraform.lock.hcl': foreign });
  await initAll(['a', 'b']);
  expect(registry.downloads()).toBe(2);
  expect(lockOf('a').match(/h1:/g)).toHaveLength(2);
  expect(lockOf('b')).toBe(lockOf('a'));
});

test('a lock file with other hashes is refused although the provider is stored', async () => {
  const { repo, initAll, lockOf } = await setUp({ a: one, b: one });
  await initAll(['a']);
  const wrong = lockOf('a').replace(/h1:[^"]+/, `h1:${'A'.repeat(43)}=`).replace(/zh:..../g, 'zh:0000');
  repo.write({ 'b/.terraform.lock.hcl': wrong });
  await expect(initAll(['b'])).rejects.toThrow(/checksums/);
  expect(lockOf('b')).toBe(wrong);
});

test('TF still chooses the version, also on an upgrade', async () => {
  const { registry, initAll, lockOf } = await setUp({ a: one, b: one, old: requireProviders(['one'], '1.0.0') });
  await initAll(['a', 'b', 'old']);
  expect(lockOf('old')).toContain('"1.0.0"');
  await registry.publish('one', ['1.0.0', '1.1.0', '1.2.0']);
  await initAll(['a', 'b'], ['-upgrade']);
  expect(lockOf('a')).toContain('"1.2.0"');
  expect(lockOf('b')).toBe(lockOf('a'));
  expect(registry.downloads()).toBe(3);
});

test('the lock file of an init that was cut short is completed by the next', async () => {
  const { repo, env, tfInit, initAll, lockOf } = await setUp({ a: one, b: one });
  await initAll(['a']);
  const staging = join(repo.home, process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'tfo/providers/v1/staging');
  await createProviderCache({ logger: silentLogger }).init({ workingDir: repo.path('b'), env, args: ['init'] }, async (initEnv) => {
    await tfInit('b', initEnv);
    fs.cpSync(staging, repo.path('at-kill/staging'), { recursive: true });
    fs.cpSync(repo.path('b/.terraform.lock.hcl'), repo.path('at-kill/lock'));
  });
  fs.cpSync(repo.path('at-kill/staging'), staging, { recursive: true });
  fs.cpSync(repo.path('at-kill/lock'), repo.path('b/.terraform.lock.hcl'));
  expect(lockOf('b')).not.toContain('zh:');
  await initAll(['b']);
  expect(lockOf('b')).toBe(lockOf('a'));
});

test('an altered package is not passed on', async () => {
  const { initAll, lockOf, packageOf } = await setUp({ a: one, b: one });
  await initAll(['a']);
  fs.appendFileSync(join(packageOf('a'), 'LICENSE'), 'changed');
  await expect(initAll(['b'])).rejects.toThrow(/had been altered/);
  await initAll(['b']);
  expect(lockOf('b')).toBe(lockOf('a'));
});

test("the user's own plugin cache is used, by one init at a time", async () => {
  const { repo, initAll, packageOf } = await setUp({ a: one, b: one, own: '' });
  fs.appendFileSync(repo.path('tfrc'), `plugin_cache_dir = ${JSON.stringify(repo.path('own'))}\n`);
  expect(await initAll(['a', 'b'])).toBe(1);
  expect(packageOf('b').startsWith(repo.path('own'))).toBe(true);
});

// Elsewhere TF trusts only the system's certificates.
test.runIf(process.platform === 'linux')("the user's network mirror is used, once", async () => {
  const base = `/${providerHost}/acme/one`;
  const json = (value: object) => ({ headers: { 'content-type': 'application/json' }, body: JSON.stringify(value) });
  const routes = {
    [`${base}/index.json`]: json({ versions: { '1.0.0': {} } }),
    [`${base}/1.0.0.json`]: json({ archives: { [tfPlatform]: { url: 'one.zip' } } }),
    [`${base}/one.zip`]: providerZip('one', '1.0.0'),
  };
  const mirror = await serve(routes, { tls: true });
  const { registry, repo, initAll } = await setUp({ a: one, b: one, c: one }, mirror.env);
  repo.write({ tfrc: `provider_installation {\n  network_mirror { url = "${mirror.url}/" }\n}\n` });
  await initAll(['a', 'b', 'c']);
  expect([mirror.count('one.zip'), registry.requests.length]).toEqual([1, 0]);
});

test('cache clean frees the providers, and the unit then asks for an init', async () => {
  const { repo, env, initAll } = await setUp({ a: one });
  await initAll(['a']);
  await repo.ok(['cache', 'prune']);
  expect(providersIntact(repo.path('a'), env)).toBe(true);
  await repo.ok(['cache', 'clean', 'providers']);
  expect(providersIntact(repo.path('a'), env)).toBe(false);
  await initAll(['a']);
  expect(providersIntact(repo.path('a'), env)).toBe(true);
});

test('run-all shares a provider and copies whole lock files back to the units', async () => {
  const { registry, repo, env } = await setUp({ module: one });
  for (const unit of ['a', 'b', 'c']) repo.write({ [`live/${unit}/terragrunt.hcl`]: 'terraform { source = "../../module" }' });
  await repo.ok(['run-all', 'init', '--provider-cache'], { cwd: 'live', env });
  expect(registry.downloads()).toBe(1);
  expect(['a', 'b', 'c'].map((unit) => repo.read(`live/${unit}/.terraform.lock.hcl`).match(/zh:/g)?.length)).toEqual([2, 2, 2]);
});
