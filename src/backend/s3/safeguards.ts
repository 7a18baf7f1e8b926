// The settings that protect a bucket. Each adds to what the bucket has, and never weakens it.
import type { LoggingEnabled, PartitionDateSource, S3, ServerSideEncryption } from '@aws-sdk/client-s3';
import { unless } from './clients.js';

export interface Target {
  readonly s3: S3;
  readonly Bucket: string;
  readonly partition: string;
  readonly isNew: boolean;
}

export interface Safeguard {
  readonly name: string;
  /** Resolves to whether it changed anything. */
  ensure(target: Target): Promise<boolean>;
}

export const versioning: Safeguard = {
  name: 'versioning',
  async ensure({ s3, Bucket }) {
    if ((await s3.getBucketVersioning({ Bucket })).Status === 'Enabled') return false;
    await s3.putBucketVersioning({ Bucket, VersioningConfiguration: { Status: 'Enabled' } });
    return true;
  },
};

export const noPublicAccess: Safeguard = {
  name: 'the public access block',
  async ensure({ s3, Bucket }) {
    const wanted = { BlockPublicAcls: true, BlockPublicPolicy: true, IgnorePublicAcls: true, RestrictPublicBuckets: true };
    const current = (await unless(s3.getPublicAccessBlock({ Bucket }), 'NoSuchPublicAccessBlockConfiguration'))?.PublicAccessBlockConfiguration;
    if (Object.keys(wanted).every((name) => current?.[name as keyof typeof wanted])) return false;
    await s3.putPublicAccessBlock({ Bucket, PublicAccessBlockConfiguration: wanted });
    return true;
  },
};

export function encryption(algorithm: string | undefined, kmsKey: string | undefined): Safeguard {
  return {
    name: 'encryption',
    async ensure({ s3, Bucket, isNew }) {
      const reply = await unless(s3.getBucketEncryption({ Bucket }), 'ServerSideEncryptionConfigurationNotFoundError');
      const rule = reply?.ServerSideEncryptionConfiguration?.Rules?.[0];
      const current = rule?.ApplyServerSideEncryptionByDefault;
      // Changing a bucket's key unasked would lock out those who may use only the old one.
      const wanted = algorithm ?? (isNew || kmsKey || !current ? 'aws:kms' : current.SSEAlgorithm);
      const key = wanted === 'AES256' ? undefined : kmsKey;
      if (current?.SSEAlgorithm === wanted && (!key || current?.KMSMasterKeyID === key)) return false;
      const ApplyServerSideEncryptionByDefault = { SSEAlgorithm: wanted as ServerSideEncryption, KMSMasterKeyID: key };
      await s3.putBucketEncryption({ Bucket, ServerSideEncryptionConfiguration: { Rules: [{ ...rule, ApplyServerSideEncryptionByDefault }] } });
      return true;
    },
  };
}

export function tags(wanted: Readonly<Record<string, string>>): Safeguard {
  const TagSet = Object.entries(wanted).map(([Key, Value]) => ({ Key, Value }));
  return {
    name: 'tags',
    async ensure({ s3, Bucket, isNew }) {
      if (!isNew || TagSet.length === 0) return false;
      await s3.putBucketTagging({ Bucket, Tagging: { TagSet } });
      return true;
    },
  };
}

/** `prepare` makes the logs' bucket ready. It is left alone while logging is in order, since it may be another team's. */
export function accessLogging(logsBucket: string, prefix: string, dateSource: string | undefined, prepare: () => Promise<void>): Safeguard {
  const wanted: LoggingEnabled = {
    TargetBucket: logsBucket,
    TargetPrefix: prefix,
    TargetObjectKeyFormat: dateSource ? { PartitionedPrefix: { PartitionDateSource: dateSource as PartitionDateSource } } : undefined,
  };
  const summary = (logging?: LoggingEnabled): string =>
    [logging?.TargetBucket, logging?.TargetPrefix, logging?.TargetObjectKeyFormat?.PartitionedPrefix?.PartitionDateSource].join('\n');
  return {
    name: 'access logging',
    async ensure({ s3, Bucket }) {
      if (summary((await s3.getBucketLogging({ Bucket })).LoggingEnabled) === summary(wanted)) return false;
      await prepare();
      await s3.putBucketLogging({ Bucket, BucketLoggingStatus: { LoggingEnabled: wanted } });
      return true;
    },
  };
}

// The first two statement ids are the ones that Terragrunt looks for, so that neither tool repeats the other's work.

export const tlsOnly = policyStatement('the TLS-only policy', 'EnforcedTLS', async () => ({
  Effect: 'Deny',
  Action: 's3:*',
  Principal: '*',
  Condition: { Bool: { 'aws:SecureTransport': 'false' } },
}));

export function rootAccess(accountId: () => Promise<string>): Safeguard {
  return policyStatement("the account's root access", 'RootAccess', async (partition) => ({
    Effect: 'Allow',
    Action: 's3:*',
    Principal: { AWS: [`arn:${partition}:iam::${await accountId()}:root`] },
  }));
}

/** A policy and not an ACL, because new buckets have ACLs turned off. */
export function logDelivery(accountId: () => Promise<string>): Safeguard {
  return policyStatement('log delivery', 'AccessLogDelivery', async () => ({
    Effect: 'Allow',
    Action: 's3:PutObject',
    Principal: { Service: 'logging.s3.amazonaws.com' },
    Condition: { StringEquals: { 'aws:SourceAccount': await accountId() } },
  }));
}

function policyStatement(name: string, Sid: string, describe: (partition: string) => Promise<object>): Safeguard {
  return {
    name,
    async ensure({ s3, Bucket, partition }) {
      const text = (await unless(s3.getBucketPolicy({ Bucket }), 'NoSuchBucketPolicy'))?.Policy;
      const policy = JSON.parse(text || '{"Version":"2012-10-17"}') as { Statement?: { Sid?: string } | { Sid?: string }[] };
      const statements = [policy.Statement ?? []].flat();
      if (statements.some((statement) => statement.Sid === Sid)) return false;
      const arn = `arn:${partition}:s3:::${Bucket}`;
      const added = { Sid, ...(await describe(partition)), Resource: [arn, `${arn}/*`] };
      await s3.putBucketPolicy({ Bucket, Policy: JSON.stringify({ ...policy, Statement: [...statements, added] }) });
      return true;
    },
  };
}
