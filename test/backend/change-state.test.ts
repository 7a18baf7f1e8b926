import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { deleteState, moveState } from '../../src/backend/change-state.js';
import { Bootstrapper } from '../../src/backend/index.js';
import { silentLogger as logger } from '../../src/host/logger.js';
import { s3Fault, startAws } from '../support/cloud/aws.js';
import { startGcs } from '../support/cloud/gcs.js';
import { makeTempDir, writeFiles } from '../support/repo.js';
import { configOf, readId, stateText } from './states.js';

const placeOf = (backend: string, options: object, env: Record<string, string>, workingDir = '/nowhere') => ({
  remote: { backend, config: configOf(options) },
  context: { env, workingDir, unitDir: workingDir },
});

async function s3With(states: Record<string, string>, more: object = {}) {
  const aws = await startAws();
  const options = (key: string) => ({ bucket: 'state', key, region: 'eu-west-1', use_path_style: true, dynamodb_table: 'locks', use_lockfile: true, ...more });
  const place = (key: string) => placeOf('s3', options(key), aws.env);
  await new Bootstrapper({ logger, bootstrap: true }).ensureBackend(place('any').remote, place('any').context);
  for (const [Key, Body] of Object.entries(states)) await aws.s3.putObject({ Bucket: 'state', Key, Body });
  const lockIds = async () => (await aws.dynamo.scan({ TableName: 'locks' })).Items!.map((item) => item.LockID.S).sort();
  return { aws, place, options, lockIds };
}

test('moves every workspace in a paged S3 listing, with digests, and nothing else', async () => {
  const workspaces = ['a', 'b', 'c'].flatMap((name) => [[`env:/${name}/old`, stateText(name)], [`env:/${name}/x/old`, stateText('other')]]);
  const { aws, place, options, lockIds } = await s3With({ old: stateText('main'), new: stateText(), ...Object.fromEntries(workspaces) }, { encrypt: true });
  await moveState(place('old'), place('new'), { logger });
  expect(await aws.keysIn('state')).toEqual(['env:/a/new', 'env:/a/x/old', 'env:/b/new', 'env:/b/x/old', 'env:/c/new', 'env:/c/x/old', 'new']);
  expect(await lockIds()).toEqual(['state/env:/a/new-md5', 'state/env:/b/new-md5', 'state/env:/c/new-md5', 'state/new-md5']);
  expect(await readId('s3', options('new'), aws.env, { workspace: 'c' })).toBe('c');
  expect(aws.calls.findLast(({ method }) => method === 'PUT')!.headers['x-amz-server-side-encryption']).toBe('AES256');
});

test('refuses to replace a state, to move a locked one, or to move onto itself', async () => {
  const states = { 'env:/a/old': stateText('a'), 'env:/a/taken': stateText('b'), 'held.tflock': '{}', old: stateText('main') };
  const { aws, place } = await s3With(states);
  await expect(moveState(place('old'), place('taken'), { logger, force: true })).rejects.toThrow('holds another state already');
  await expect(moveState(place('old'), place('held'), { logger })).rejects.toThrow('is locked');
  await expect(moveState(place('old'), place('old'), { logger })).rejects.toThrow('Both units keep their state in s3://state/old');
  await aws.dynamo.putItem({ TableName: 'locks', Item: { LockID: { S: 'state/old' } } });
  await expect(moveState(place('old'), place('new'), { logger })).rejects.toThrow('is locked');
  expect(await aws.keysIn('state')).toEqual(Object.keys(states));
});

test('a move that fails half-way loses nothing and can be run again', async () => {
  const { aws, place } = await s3With({ old: stateText('main') });
  aws.fail(1, s3Fault(403, 'AccessDenied'), ({ method }) => method === 'PUT');
  await expect(moveState(place('old'), place('new'), { logger })).rejects.toThrow('Cannot write s3://state/new: AccessDenied');
  aws.fail(1, s3Fault(403, 'AccessDenied'), ({ method }) => method === 'DELETE');
  await expect(moveState(place('old'), place('new'), { logger })).rejects.toThrow('Cannot delete s3://state/old');
  expect(await aws.keysIn('state')).toEqual(['new', 'old']);
  await moveState(place('old'), place('new'), { logger });
  expect(await aws.keysIn('state')).toEqual(['new']);
});

test('a state survives a move between two names of one place', async () => {
  const dir = makeTempDir();
  writeFiles(dir, { 'real/terraform.tfstate': stateText('main') });
  fs.symlinkSync(join(dir, 'real'), join(dir, 'link'), 'junction');
  const [real, link] = ['real', 'link'].map((name) => placeOf('local', {}, {}, join(dir, name)));
  await expect(moveState(real, link, { logger })).rejects.toThrow('are the same place');
  expect(await readId('local', {}, {}, real.context)).toBe('main');
});

test('moves from local files to GCS, and within a paged GCS listing', async () => {
  const gcs = await startGcs();
  const objects = new Map();
  gcs.buckets.set('state', { settings: {}, objects });
  const dir = makeTempDir();
  writeFiles(dir, { 'terraform.tfstate': stateText('main'), ...Object.fromEntries(['a', 'b'].map((name) => [`terraform.tfstate.d/${name}/terraform.tfstate`, stateText(name)])) });
  const place = (prefix: string) => placeOf('gcs', { bucket: 'state', prefix }, gcs.env);
  await moveState(placeOf('local', {}, {}, dir), place('old'), { logger });
  expect(fs.readdirSync(dir)).toEqual([expect.stringMatching(/^terraform\.tfstate\.\d+\.backup$/), 'terraform.tfstate.d']);

  objects.set('old/nested/default.tfstate', stateText('nested'));
  await expect(moveState(place('old'), place('new'), { logger })).rejects.toThrow('is not versioned');
  await moveState(place('old'), place('new'), { logger, force: true });
  expect([...objects.keys()].sort()).toEqual(['new/a.tfstate', 'new/b.tfstate', 'new/default.tfstate', 'old/nested/default.tfstate']);
  expect(await moveState(place('new'), placeOf('consul', { path: 'a' }, {}), { logger })).toBe(false);
});

test('deleting needs a versioned bucket or --force, and a yes; the digest goes too', async () => {
  const { aws, place, lockIds } = await s3With({ app: stateText('main'), 'env:/a/app': stateText('a') }, { skip_bucket_versioning: true });
  await aws.dynamo.putItem({ TableName: 'locks', Item: { LockID: { S: 'state/app-md5' }, Digest: { S: 'any' } } });
  await expect(deleteState(place('app'), { logger, confirm: async () => true })).rejects.toThrow('Use --force');
  await deleteState(place('app'), { logger, force: true, confirm: async () => false });
  expect(await aws.keysIn('state')).toEqual(['app', 'env:/a/app']);
  await deleteState(place('app'), { logger, force: true, confirm: async () => true });
  expect([await aws.keysIn('state'), await lockIds()]).toEqual([['env:/a/app'], []]);
});
