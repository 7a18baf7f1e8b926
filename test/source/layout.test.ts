import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { relativePosix } from '../../src/host/paths.js';
import { cacheLayout, shortHash } from '../../src/source/layout.js';

// As get_working_dir() gives them under Terragrunt 1.1.3.
test.each([
  ['github.com/acme/mods//vpc?ref=v1', 'KOy628ep7AwDWpT1YnLuuy6oXG8/vpc'],
  ['github.com/acme/mods/sub/dir', 'KOy628ep7AwDWpT1YnLuuy6oXG8/sub/dir'],
  ['https://github.com/acme/mods.git//vpc?ref=v1', 'KOy628ep7AwDWpT1YnLuuy6oXG8/vpc'],
  ['git::https://github.com/acme/mods//vpc?ref=v1', 'v3wYuIc_ulNMzG3P2MehcTyT1nM/vpc'],
  ['git@github.com:acme/mods.git//a/b?ref=v1', 'K3b6wWFS_qK8uxAs2Gyky6X5aDs/a/b'],
  ['git::git@gitlab.example.com:acme/g/mods.git?ref=v1', 'XaG6ybqHSAkYAB1_yYLxi8Vlo04'],
  ['git::ssh://git@host.test:2222/acme/mods.git//a', '-p751TYNhJltbe4guzian6ewK4M/a'],
  ['gitlab.com/acme/mods//x', '-uF4tUNjOj_Wn9I633NCvJ2Vugs/x'],
  ['git::https://user:p%40ss@host.test/a%20b/_git/r(1)//m', 'grm8cstT-YbyWqxsMh77VD5WX0g/m'],
  ['git::https://host.test/a%20b/_git/r(1)', 'WzV6dV3UeidsPjuH2RXFL1vPrC8'],
  ['tfr:///acme/vpc/aws//modules/x?version=1.0.0', 'PPzHwfDNHh4BY7TvpYe3GJvLSSk/modules/x'],
  ['tfr://reg.test/acme/vpc/aws?version=1.0.0', 'j73ykaXsRfqvfdBRm_Hgs0Aqw1c'],
  ['https://host.test/m.zip//x?checksum=md5:00', 'hdFGrdHGIlIDmcab7KVhReUGPn4/x'],
  ['s3::https://s3-eu-west-1.amazonaws.com/b/k.zip', 'qFEQRnSPNA3GpZcnC_7lcKECm6Y'],
  ['b.s3-eu-west-1.amazonaws.com/k.zip', 'qFEQRnSPNA3GpZcnC_7lcKECm6Y'],
  ['s3.amazonaws.com/b/k', 'Xn1kZHe-fVClHh3FdJ15xrgeNEk'],
  ['www.googleapis.com/storage/v1/b/k.zip', 'J8XWCYoMHaB8U5rpgbYdNa-WYPs'],
  ['https://www.googleapis.com/storage/v1/b/k.zip', 'J8XWCYoMHaB8U5rpgbYdNa-WYPs'],
  ['gcs::https://www.googleapis.com/storage/v1/b/k//x', 'Uq_i5wC4zB_Mn8sSJJZRBNkRgjM/x'],
  ['git::codecommit::eu-west-1://repo//x', 'tL5-mM7phbkcLRyL_LFnuQtQMxc/x'],
  ['/srv/m (1)//a/', 'pykfmuqg3_WEI1G9_2SIXW3NAAA/a'],
  ['/srv/m(1)', 'ORI87ZMEX5xo3x2oWqZqUM0_oCE'],
  ['/srv/m(1)//.', 'YFzfKrus3lTmFqhNp-Z_oI9rUZs'],
  ['/srv/é/../mods/', 'lDQ1xGbuBmO8cHRZfu8_xtRqpM0'],
  ['/srv/mods///a', 'lDQ1xGbuBmO8cHRZfu8_xtRqpM0/a'],
  ['/srv/mods//', 'lDQ1xGbuBmO8cHRZfu8_xtRqpM0'],
  ['file:///srv/mods//a', 'lDQ1xGbuBmO8cHRZfu8_xtRqpM0/a'],
  ['git::file:///srv/up//mod?ref=v1', 'QeplDCzdzFahhGs4NoF81DAA9a8/mod'],
  ['git::/srv/up//mod?ref=v1', 'QeplDCzdzFahhGs4NoF81DAA9a8/mod'],
])('%s has the folder that Terragrunt uses', (source, expected) => {
  const { unitCacheDir, workingDir } = cacheLayout({ unitDir: '/srv/live', source });
  expect(relativePosix(unitCacheDir, workingDir)).toBe(expected);
});

test('a unit without a source is its own, and a relative path names the same folder as an absolute one', () => {
  const unitDir = resolve('/srv/mods');
  const expected = join(unitDir, '.terragrunt-cache', shortHash(unitDir), 'lDQ1xGbuBmO8cHRZfu8_xtRqpM0');
  expect([undefined, '.', '../mods/'].map((source) => cacheLayout({ unitDir, source }).workingDir)).toEqual([expected, expected, expected]);
  expect(cacheLayout({ unitDir, downloadDir: '../shared' }).unitCacheDir).toBe(resolve('/srv/shared', shortHash(unitDir)));
});
