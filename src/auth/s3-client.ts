import type { S3 } from '@aws-sdk/client-s3';
import { awsClientConfig, sessionKey, type AwsSession } from './aws-session.js';
import { ExpiringCache } from './expiring-cache.js';

const clients = new ExpiringCache<S3>();

/** One client for each identity, shared by state backends and `s3::` sources. Wrap its calls in `callAws`. */
export function s3Client(session: AwsSession, { pathStyle = false }: { readonly pathStyle?: boolean } = {}): Promise<S3> {
  return clients.get(`${pathStyle}${sessionKey(session)}`, async () => {
    const [{ S3 }, config] = await Promise.all([import('@aws-sdk/client-s3'), awsClientConfig(session, 's3')]);
    // Many S3-compatible servers refuse the checksums that the SDK would add to every upload.
    return new S3({ ...config, forcePathStyle: pathStyle, requestChecksumCalculation: 'WHEN_REQUIRED' });
  });
}
