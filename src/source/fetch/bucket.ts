// Sources in object storage: one archive, or every object below a prefix.
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { TfoError } from '../../host/errors.js';
import { isInside } from '../../host/paths.js';
import type { SourceAddress } from '../address.js';
import { formatOf, storeArchive } from './archive.js';
import type { FetchContext, Fetched } from './context.js';
import { storedTree, withOfflineFallback, withScratch } from './entries.js';

export interface StoredObject {
  readonly key: string;
  /** Changes with the content: an ETag or a generation. */
  readonly tag: string;
}

/** Its calls throw UnreachableError when the service does not answer. */
export interface Bucket {
  describe(key: string): Promise<StoredObject>;
  list(prefix: string): Promise<StoredObject[]>;
  /** Fails if the object has changed since it was listed. */
  download(object: StoredObject, file: string): Promise<void>;
}

const parallelDownloads = 8;

export function fetchFromBucket(bucket: Bucket, key: string, address: SourceAddress, context: FetchContext): Promise<Fetched> {
  const format = formatOf(address);
  return withOfflineFallback(address, context, async (last) => {
    if (!format) return { root: await fetchFolder(bucket, key.replace(/([^/])$/, '$1/'), address, context) };
    const object = await bucket.describe(key);
    if (last && last.etag === object.tag) return last;
    return withScratch(context, async (scratch) => {
      context.logger.info(`Downloading ${address.display}`);
      await bucket.download(object, join(scratch, 'archive'));
      return { root: await storeArchive(join(scratch, 'archive'), format, address, context), etag: object.tag };
    });
  });
}

async function fetchFolder(bucket: Bucket, prefix: string, address: SourceAddress, context: FetchContext): Promise<string> {
  if (new URLSearchParams(address.query).has('checksum')) throw new TfoError('checksum applies only to an archive.');
  const objects = (await bucket.list(prefix)).filter(({ key }) => !key.endsWith('/'));
  if (objects.length === 0) throw new TfoError(`the bucket has no object below "${prefix}".`);
  return storedTree(JSON.stringify([address.location, objects]), address, context, async (tree) => {
    context.logger.info(`Downloading ${address.display}`);
    const download = async (object: StoredObject): Promise<void> => {
      const file = join(tree, object.key.slice(prefix.length));
      if (!isInside(tree, file)) throw new TfoError(`the object "${object.key}" lies outside its folder.`);
      mkdirSync(dirname(file), { recursive: true });
      await bucket.download(object, file);
    };
    for (let start = 0; start < objects.length; start += parallelDownloads) {
      // None may still be writing when a failure removes the folder.
      const outcomes = await Promise.allSettled(objects.slice(start, start + parallelDownloads).map(download));
      for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    }
  });
}
