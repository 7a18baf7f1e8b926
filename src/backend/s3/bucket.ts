// Creates a state bucket, and the one for its access logs, and gives each the safeguards that it lacks.
import { setTimeout as sleep } from 'node:timers/promises';
import type { BucketLocationConstraint } from '@aws-sdk/client-s3';
import { callerIdentity } from '../../auth/aws-identity.js';
import { callAws } from '../../auth/aws-session.js';
import type { Logger } from '../../host/logger.js';
import { awsEndpoint } from '../location.js';
import type { Options } from '../options.js';
import type { Resource } from '../store.js';
import { unless, type BackendClients } from './clients.js';
import * as guard from './safeguards.js';

export function stateBucket(options: Options, clients: BackendClients): Resource {
  const name = options.required('bucket');
  const unlessSkipped = (option: string, safeguard: guard.Safeguard): guard.Safeguard[] => (options.flag(`skip_${option}`) ? [] : [safeguard]);
  const accountId = async (): Promise<string> => (await callerIdentity(await clients.session())).accountId;

  const prepareLogs = async (logsName: string, logger: Logger): Promise<void> => {
    const logs = new Bucket(logsName, clients);
    const isNew = !(await logs.exists());
    if (isNew) await logs.create();
    await logs.secure(logger, isNew, [
      ...unlessSkipped('accesslogging_bucket_public_access_blocking', guard.noPublicAccess),
      ...unlessSkipped('bucket_versioning', guard.versioning),
      // S3 cannot deliver logs to a bucket that is encrypted with KMS.
      ...unlessSkipped('accesslogging_bucket_ssencryption', guard.encryption('AES256', undefined)),
      ...unlessSkipped('accesslogging_bucket_acl', guard.logDelivery(accountId)),
      ...unlessSkipped('accesslogging_bucket_enforced_tls', guard.tlsOnly),
      guard.tags(options.textMap('accesslogging_bucket_tags')),
    ]);
    if (isNew) logger.info(`Created the S3 bucket ${logsName}.`);
  };

  const bucket = new Bucket(name, clients);
  const secure = (logger: Logger, isNew: boolean): Promise<void> => {
    const logsName = options.text('accesslogging_bucket_name');
    const prefix = options.exactText('accesslogging_target_prefix') ?? 'TFStateLogs/';
    const dateSource = options.text('accesslogging_target_object_partition_date_source');
    return bucket.secure(logger, isNew, [
      ...unlessSkipped('bucket_public_access_blocking', guard.noPublicAccess),
      ...unlessSkipped('bucket_versioning', guard.versioning),
      ...unlessSkipped('bucket_ssencryption', guard.encryption(options.text('bucket_sse_algorithm'), options.text('bucket_sse_kms_key_id'))),
      guard.tags(options.textMap('s3_bucket_tags')),
      ...unlessSkipped('bucket_root_access', guard.rootAccess(accountId)),
      ...unlessSkipped('bucket_enforced_tls', guard.tlsOnly),
      ...(logsName ? [guard.accessLogging(logsName, prefix, dateSource, () => prepareLogs(logsName, logger))] : []),
    ]);
  };
  return {
    name: `the S3 bucket ${name}`,
    id: JSON.stringify(['s3', name, awsEndpoint(options, 's3')]),
    exists: () => bucket.exists(),
    create: (logger) => bucket.create().then(() => secure(logger, true)),
    update: async (logger) => (options.flag('disable_bucket_update') ? undefined : secure(logger, false)),
  };
}

class Bucket {
  constructor(
    private readonly name: string,
    private readonly clients: BackendClients,
  ) {}

  exists(): Promise<boolean> {
    return callAws(`look for the S3 bucket ${this.name}`, async () => {
      const s3 = await this.clients.s3();
      return (await unless(s3.headBucket({ Bucket: this.name }), 'NotFound', 'NoSuchBucket')) !== undefined;
    });
  }

  create(): Promise<void> {
    const { region } = this.clients;
    const place = region === 'us-east-1' ? undefined : { LocationConstraint: region as BucketLocationConstraint };
    return callAws(`create the S3 bucket ${this.name}`, async () => {
      const s3 = await this.clients.s3();
      await whileSettling(() => unless(s3.createBucket({ Bucket: this.name, CreateBucketConfiguration: place }), 'BucketAlreadyOwnedByYou'));
    });
  }

  async secure(logger: Logger, isNew: boolean, safeguards: readonly guard.Safeguard[]): Promise<void> {
    const { region } = this.clients;
    const partition = region.startsWith('cn-') ? 'aws-cn' : region.startsWith('us-gov-') ? 'aws-us-gov' : 'aws';
    for (const safeguard of safeguards) {
      const target = { s3: await this.clients.s3(), Bucket: this.name, partition, isNew };
      const changed = await callAws(`set ${safeguard.name} on the S3 bucket ${this.name}`, () => whileSettling(() => safeguard.ensure(target)));
      if (changed && !isNew) logger.info(`Set ${safeguard.name} on the S3 bucket ${this.name}.`);
    }
  }
}

/** A new bucket takes a moment to be seen everywhere, and S3 refuses a change while another is under way. */
async function whileSettling<Result>(call: () => Promise<Result>): Promise<Result> {
  for (let pause = 250; pause <= 8000; pause *= 2) {
    const done = await unless(call().then((result) => ({ result })), 'NoSuchBucket', 'OperationAborted');
    if (done) return done.result;
    await sleep(pause);
  }
  return call();
}
