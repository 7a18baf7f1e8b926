import { createWriteStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { callAws } from '../../auth/aws-session.js';
import { s3Client } from '../../auth/s3-client.js';
import { errorCode, TfoError } from '../../host/errors.js';
import { isTransientStatus } from '../../host/http.js';
import type { SourceAddress } from '../address.js';
import { decodePercent } from '../url-text.js';
import { fetchFromBucket, type Bucket, type StoredObject } from './bucket.js';
import type { FetchContext, Fetched } from './context.js';
import { UnreachableError } from './entries.js';

export interface S3Location {
  readonly bucket: string;
  readonly key: string;
  readonly region?: string | undefined;
  /** For a server that is not Amazon's. */
  readonly endpoint?: string | undefined;
}

export async function fetchFromS3(address: SourceAddress, context: FetchContext): Promise<Fetched> {
  const { bucket: Bucket, key, region, endpoint } = s3Location(address.location);
  const parameters = new URLSearchParams(address.query.replaceAll('+', '%2B'));
  const get = (name: string): string | undefined => parameters.get(name) || undefined;
  const [accessKeyId, secretAccessKey, VersionId] = [get('aws_access_key_id'), get('aws_access_key_secret'), get('version')];
  const keys = accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey, sessionToken: get('aws_access_token') } : undefined;
  const session = { env: context.env, region: region ?? get('region'), profile: get('aws_profile'), keys, endpoints: { s3: endpoint } };
  const s3 = await s3Client(session, { pathStyle: endpoint !== undefined || Bucket.includes('.') });

  const bucket: Bucket = {
    describe: (Key) => call(`read ${Key}`, async () => ({ key: Key, tag: (await s3.headObject({ Bucket, Key, VersionId })).ETag ?? '' })),
    async list(Prefix) {
      const objects: StoredObject[] = [];
      let ContinuationToken: string | undefined;
      do {
        const page = await call(`list ${Bucket}`, () => s3.listObjectsV2({ Bucket, Prefix, ContinuationToken }));
        objects.push(...(page.Contents ?? []).map(({ Key, ETag }) => ({ key: Key ?? '', tag: ETag ?? '' })));
        ContinuationToken = page.NextContinuationToken;
      } while (ContinuationToken);
      return objects;
    },
    download: ({ key: Key, tag }, file) =>
      call(`download ${Key}`, async () => {
        const { Body } = await s3.getObject({ Bucket, Key, IfMatch: tag || undefined, VersionId: Key === key ? VersionId : undefined });
        await pipeline(Body as Readable, createWriteStream(file));
      }),
  };
  return fetchFromBucket(bucket, key, address, context);
}

/** Reads s3://bucket/key, Amazon's path and virtual-host addresses, and http(s)://server/bucket/key. */
export function s3Location(location: string): S3Location {
  const [, scheme, host = '', rest = ''] = /^(\w+):\/\/([^/]+)\/?(.*)$/s.exec(location) ?? [];
  const path = decodePercent(rest);
  const amazon = /^(?:(.+)\.)?s3(?:[.-](?:dualstack\.)?([a-z0-9-]+))?\.amazonaws\.com(?:\.cn)?$/.exec(host);
  const hostBucket = amazon ? amazon[1] : scheme === 's3' ? host : undefined;
  const [bucket, ...parts] = hostBucket ? [hostBucket, path] : path.split('/');
  if (!bucket) throw new TfoError('it names no bucket.');
  return { bucket, key: parts.join('/'), region: amazon?.[2], endpoint: amazon || scheme === 's3' ? undefined : `${scheme}://${host}` };
}

function call<Result>(action: string, request: () => Promise<Result>): Promise<Result> {
  return callAws(action, request).catch((error: Error) => {
    const status = (error.cause as { $metadata?: { httpStatusCode?: number } } | undefined)?.$metadata?.httpStatusCode;
    const silent = status ? isTransientStatus(status) : /^E(CONN|NOTFOUND|AI_|TIMEDOUT|NETUNREACH|HOSTUNREACH)/.test(errorCode(error.cause) ?? '');
    throw silent || (error.cause as Error | undefined)?.name === 'TimeoutError' ? new UnreachableError(error.message, { cause: error }) : error;
  });
}
