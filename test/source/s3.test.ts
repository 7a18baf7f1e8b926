import { expect, test } from 'vitest';
import { zipOf } from '../support/archives.js';
import { startAws } from '../support/cloud/aws.js';
import { makeRepo } from '../support/repo.js';
import { newRun } from './fetching.js';

test('an S3 source is an archive or a folder, and follows changes', async () => {
  const aws = await startAws();
  await aws.s3.createBucket({ Bucket: 'mods' });
  const put = (Key: string, Body: string | Buffer) => aws.s3.putObject({ Bucket: 'mods', Key, Body });
  await Promise.all([put('a.zip', zipOf({ 'main.tf': 'zipped' })), put('tree/vpc/main.tf', 'one'), put('tree-old/vpc/main.tf', 'other')]);
  const repo = makeRepo();
  const read = (source: string, env: object = aws.env) => newRun(repo, env).read(source);
  expect([await read('s3://mods/a.zip'), await read(`s3::${aws.url}/mods/tree//vpc`)]).toEqual(['zipped', 'one']);
  await put('tree/vpc/main.tf', 'two');
  const keys = 'aws_access_key_id=OWNKEY&aws_access_key_secret=own-secret&region=eu-west-1';
  expect(await read(`s3::${aws.url}/mods/tree//vpc?${keys}`, {})).toBe('two');
  const unchanged = newRun(repo, aws.env);
  expect([await unchanged.read('s3://mods/a.zip'), unchanged.infos]).toEqual(['zipped', []]);
  await expect(read('s3://mods/absent.zip')).rejects.toThrow(/HTTP 404/);
  await expect(read('s3://mods/a.zip', { ...aws.env, AWS_ACCESS_KEY_ID: 'WRONG' })).rejects.toThrow(/HTTP 40\d/);
});
