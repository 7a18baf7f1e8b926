import { expect, test } from 'vitest';
import { Bootstrapper, type BootstrapperOptions } from '../../src/backend/index.js';
import { silentLogger } from '../../src/host/logger.js';
import { ownAccount, s3Fault, startAws, type Aws } from '../support/cloud/aws.js';
import { startGcs } from '../support/cloud/gcs.js';
import { configOf } from './states.js';

const s3Options = { bucket: 'state', key: 'app', region: 'eu-west-1', use_path_style: true };

function ensurer(backend: string, env: Record<string, string>, policy: Partial<BootstrapperOptions>) {
  const bootstrapper = new Bootstrapper({ logger: silentLogger, ...policy });
  return (options: object, disableInit = false) =>
    bootstrapper.ensureBackend({ backend, config: configOf(options), disableInit }, { unitDir: 'live/my app', workingDir: '.', env });
}

const writes = (aws: Aws) => aws.calls.filter(({ method }) => method === 'PUT').map(({ url }) => url.pathname + url.search);
const statements = (aws: Aws, Bucket: string) => JSON.parse(aws.settings.get(`${Bucket}?policy`)!).Statement;

test('twenty units create one bucket and one table, with every safeguard', async () => {
  const aws = await startAws();
  const options = { ...s3Options, dynamodb_table: 'locks', s3_bucket_tags: { team: 'ops' }, accesslogging_bucket_name: 'logs' };
  const ensure = ensurer('s3', aws.env, { bootstrap: true });
  await Promise.all(Array.from({ length: 20 }, (_, unit) => ensure({ ...options, key: `unit-${unit}` })));
  expect(writes(aws).filter((path) => !path.includes('?'))).toEqual(['/state/', '/logs/']);

  const Bucket = 'state';
  expect((await aws.s3.getBucketVersioning({ Bucket })).Status).toBe('Enabled');
  expect(aws.settings.get('state?encryption')).toContain('<SSEAlgorithm>aws:kms<');
  expect(aws.settings.get('logs?encryption')).toContain('<SSEAlgorithm>AES256<');
  expect(Object.values((await aws.s3.getPublicAccessBlock({ Bucket })).PublicAccessBlockConfiguration!)).toEqual([true, true, true, true]);
  expect((await aws.s3.getBucketTagging({ Bucket })).TagSet).toEqual([{ Key: 'team', Value: 'ops' }]);
  expect((await aws.s3.getBucketLogging({ Bucket })).LoggingEnabled).toEqual({ TargetBucket: 'logs', TargetPrefix: 'TFStateLogs/' });
  expect(statements(aws, Bucket)).toMatchObject([
    { Sid: 'RootAccess', Principal: { AWS: [`arn:aws:iam::${ownAccount}:root`] } },
    { Sid: 'EnforcedTLS', Effect: 'Deny', Condition: { Bool: { 'aws:SecureTransport': 'false' } }, Resource: ['arn:aws:s3:::state', 'arn:aws:s3:::state/*'] },
  ]);
  expect(statements(aws, 'logs')).toMatchObject([{ Sid: 'AccessLogDelivery' }, { Sid: 'EnforcedTLS' }]);
  expect((await aws.dynamo.describeTable({ TableName: 'locks' })).Table).toMatchObject({ TableStatus: 'ACTIVE', KeySchema: [{ AttributeName: 'LockID' }] });

  aws.calls.length = 0;
  await ensurer('s3', aws.env, { bootstrap: true })(options);
  expect(writes(aws)).toEqual([]);
});

test('an existing bucket gets what it lacks and keeps its policy, tags and encryption', async () => {
  const aws = await startAws();
  const Bucket = 'state';
  await aws.s3.createBucket({ Bucket });
  await aws.s3.putBucketPolicy({ Bucket, Policy: JSON.stringify({ Version: '2012-10-17', Statement: { Sid: 'Audit' } }) });
  await aws.s3.putBucketTagging({ Bucket, Tagging: { TagSet: [{ Key: 'cost', Value: '7' }] } });
  await aws.s3.putBucketEncryption({ Bucket, ServerSideEncryptionConfiguration: { Rules: [{ ApplyServerSideEncryptionByDefault: { SSEAlgorithm: 'AES256' } }] } });
  const options = { ...s3Options, s3_bucket_tags: { team: 'ops' }, skip_bucket_root_access: 'true' };

  aws.calls.length = 0;
  await ensurer('s3', aws.env, {})(options);
  await ensurer('s3', aws.env, { bootstrap: true, forbidUpdate: true })(options);
  await ensurer('s3', aws.env, { bootstrap: true })({ ...options, disable_bucket_update: true });
  expect(writes(aws)).toEqual([]);

  await ensurer('s3', aws.env, { bootstrap: true })(options);
  expect(statements(aws, Bucket)).toMatchObject([{ Sid: 'Audit' }, { Sid: 'EnforcedTLS' }]);
  expect((await aws.s3.getBucketTagging({ Bucket })).TagSet!.map(({ Key }) => Key)).toEqual(['cost']);
  expect(aws.settings.get('state?encryption')).toContain('AES256');
  expect(aws.settings.get('state?versioning')).toContain('Enabled');
});

test('the skip options leave a bare bucket', async () => {
  const aws = await startAws();
  const skips = ['versioning', 'ssencryption', 'root_access', 'enforced_tls', 'public_access_blocking'].map((name) => [`skip_bucket_${name}`, true]);
  await ensurer('s3', aws.env, { bootstrap: true })({ ...s3Options, ...Object.fromEntries(skips) });
  expect(writes(aws)).toEqual(['/state/']);
});

test('without --backend-bootstrap a missing bucket is offered once, or refused with the command to run', async () => {
  const aws = await startAws();
  const message = "The S3 bucket state does not exist. Create it with:\n  tfo backend bootstrap --working-dir 'live/my app'";
  await expect(ensurer('s3', aws.env, {})(s3Options)).rejects.toThrow(message);
  await expect(ensurer('s3', aws.env, { confirm: async () => false })(s3Options)).rejects.toThrow(message);
  await expect(ensurer('s3', aws.env, { bootstrap: true, forbidCreate: true })(s3Options)).rejects.toThrow(message);
  await ensurer('s3', aws.env, { bootstrap: true })(s3Options, true);
  expect(writes(aws)).toEqual([]);

  const questions: string[] = [];
  const ensure = ensurer('s3', aws.env, { confirm: async (question) => questions.push(question) > 0 });
  await Promise.all([ensure(s3Options), ensure({ ...s3Options, key: 'db' })]);
  expect(questions).toEqual(['The S3 bucket state does not exist. Create it?']);
  expect(await aws.keysIn('state')).toEqual([]);
});

test('a bucket that cannot be seen is not taken for missing', async () => {
  const aws = await startAws();
  aws.fail(99, s3Fault(403, 'AccessDenied'));
  await ensurer('s3', aws.env, {})(s3Options);
  await ensurer('s3', aws.env, {})({ key: 'the rest comes from -backend-config' });
  await expect(ensurer('s3', aws.env, { bootstrap: true })(s3Options)).rejects.toThrow(/Cannot look for the S3 bucket state: .*403/);
  expect(writes(aws)).toEqual([]);
});

test('outlasts throttling and a bucket that is slow to appear', async () => {
  const aws = await startAws();
  const throttled = { status: 400, body: '{"__type":"com.amazonaws.dynamodb.v20120810#ThrottlingException"}' };
  aws.fail(2, throttled, ({ headers }) => headers['x-amz-target']?.includes('CreateTable') === true);
  aws.fail(1, s3Fault(404, 'NoSuchBucket'), ({ url }) => url.searchParams.has('versioning'));
  aws.fail(1, s3Fault(409, 'OperationAborted'), ({ method }) => method === 'PUT');
  await ensurer('s3', aws.env, { bootstrap: true })({ ...s3Options, lock_table: 'locks' });
  expect(aws.settings.get('state?versioning')).toContain('Enabled');
  expect((await aws.dynamo.listTables({})).TableNames).toEqual(['locks']);
});

test('a GCS bucket is created private and versioned, and an existing one gets versioning', async () => {
  const gcs = await startGcs();
  const options = { bucket: 'state', project: 'acme', location: 'eu', gcs_bucket_labels: { team: 'ops' }, enable_bucket_policy_only: true };
  await expect(ensurer('gcs', gcs.env, {})(options)).rejects.toThrow('The GCS bucket state does not exist.');
  await expect(ensurer('gcs', gcs.env, { bootstrap: true })({ ...options, project: null })).rejects.toThrow('needs "project"');
  await ensurer('gcs', gcs.env, { bootstrap: true })({ ...options, skip_bucket_creation: true });
  expect(gcs.buckets.size).toBe(0);

  await ensurer('gcs', gcs.env, { bootstrap: true })(options);
  const { settings } = gcs.buckets.get('state')!;
  expect(settings).toEqual({
    name: 'state',
    project: 'acme',
    location: 'eu',
    labels: { team: 'ops' },
    versioning: { enabled: true },
    iamConfiguration: { publicAccessPrevention: 'enforced', uniformBucketLevelAccess: { enabled: true } },
  });
  settings.versioning = { enabled: false };
  await ensurer('gcs', gcs.env, { bootstrap: true })(options);
  expect(settings.versioning).toEqual({ enabled: true });
});
