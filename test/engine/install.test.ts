import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { defaultOpenTofuVersion, installedBinariesDir, installOpenTofu, tfPlatform } from '../../src/engine/install.js';
import { silentLogger } from '../../src/host/logger.js';
import { zipOf } from '../support/archives.js';
import { makeRepo, type Files } from '../support/repo.js';
import { serve } from '../support/web-server.js';

async function setUp(version: string, files: Files = {}) {
  const [name, zip] = [`tofu_${version}_${tfPlatform}.zip`, zipOf({ tofu: `#!/bin/sh\necho ${version}\n`, LICENSE: 'text' })];
  const sums = `${'0'.repeat(64)}  tofu_${version}_plan9_arm.zip\n${createHash('sha256').update(zip).digest('hex')}  ${name}\n`;
  const server = await serve({ [`/v${version}/${name}`]: zip, [`/v${version}/tofu_${version}_SHA256SUMS`]: sums });
  const repo = makeRepo({ 'live/app/terragrunt.hcl': '', ...files });
  const env = { ...repo.env, TFO_TOFU_MIRROR: `${server.url}/` };
  const said: string[] = [];
  const install = () => installOpenTofu({ env, dir: repo.path('live/app'), logger: { ...silentLogger, info: (text) => said.push(text) } });
  return { server, env, said, install, zipPath: `/v${version}/${name}` };
}

test('installs once for all who ask, says so, and needs no network afterwards', async () => {
  const { server, said, install } = await setUp(defaultOpenTofuVersion);
  const [first, second] = await Promise.all([install(), install()]);
  expect([second, server.count('.zip')]).toEqual([first, 1]);
  expect(execFileSync(first, { encoding: 'utf8' })).toBe(`${defaultOpenTofuVersion}\n`);
  expect(said.at(-1)).toContain('checksum is verified');
  server.stop();
  expect(await install()).toBe(first);
});

test('takes the version from the nearest .opentofu-version', async () => {
  const { install } = await setUp('1.8.2', { '.opentofu-version': '1.7.0', 'live/.opentofu-version': '\uFEFFv1.8.2\r\n' });
  expect(execFileSync(await install(), { encoding: 'utf8' })).toBe('1.8.2\n');
});

test('a wrong checksum installs nothing', async () => {
  const { server, env, install, zipPath } = await setUp(defaultOpenTofuVersion);
  server.routes[zipPath] = zipOf({ tofu: '#!/bin/sh\n' });
  await expect(install()).rejects.toThrow(/the checksum of tofu_.* but the release lists/);
  expect(fs.readdirSync(installedBinariesDir(env))).toEqual([]);
});

test.each([
  ['../../x', /\.opentofu-version:1: tfo needs one exact version/],
  ['9.9.9', /Cannot install OpenTofu 9.9.9: .*status 404/],
])('the version %s is an error', async (text, message) => {
  const { install } = await setUp('1.8.2', { '.opentofu-version': text });
  await expect(install()).rejects.toThrow(message);
});
