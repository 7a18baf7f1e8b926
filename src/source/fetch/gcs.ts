import { googleRequest, storageApiUrl } from '../../auth/google.js';
import { TfoError } from '../../host/errors.js';
import type { HttpReply } from '../../host/http.js';
import type { SourceAddress } from '../address.js';
import { decodePercent } from '../url-text.js';
import { fetchFromBucket, type Bucket, type StoredObject } from './bucket.js';
import type { FetchContext, Fetched } from './context.js';
import { jsonOf, successOf } from './request.js';

interface GcsObject {
  readonly name: string;
  readonly generation: string;
}

const gcsAddress = /^(?:(?:gs|gcs):\/\/|https?:\/\/(?:\w+\.googleapis\.com\/storage\/v\d+|storage\.googleapis\.com)\/)([^/]+)\/?(.*?)(?:#(\d+))?$/s;

export function fetchFromGcs(address: SourceAddress, context: FetchContext): Promise<Fetched> {
  const [, name, path = '', generation] = gcsAddress.exec(address.location) ?? [];
  if (!name) throw new TfoError('a GCS source looks like gcs::https://www.googleapis.com/storage/v1/BUCKET/PATH.');
  const { env } = context;
  const get = (suffix: string, parameters: Record<string, string | undefined>, saveTo?: string): Promise<HttpReply> => {
    const query = new URLSearchParams(Object.entries(parameters).filter((pair): pair is [string, string] => pair[1] !== undefined));
    const url = `${storageApiUrl(env)}/b/${encodeURIComponent(name)}/o${suffix}?${query}`;
    return successOf(url, googleRequest({ env }, url, { saveTo }));
  };
  const stored = (object: GcsObject): StoredObject => ({ key: object.name, tag: object.generation });

  const bucket: Bucket = {
    describe: async (key) => stored(jsonOf<GcsObject>(await get(`/${encodeURIComponent(key)}`, { generation }))),
    async list(prefix) {
      const objects: StoredObject[] = [];
      let pageToken: string | undefined;
      do {
        const page = jsonOf<{ items?: GcsObject[]; nextPageToken?: string }>(await get('', { prefix, pageToken }));
        objects.push(...(page.items ?? []).map(stored));
        pageToken = page.nextPageToken;
      } while (pageToken);
      return objects;
    },
    download: async ({ key, tag }, file) => void (await get(`/${encodeURIComponent(key)}`, { alt: 'media', generation: tag }, file)),
  };
  return fetchFromBucket(bucket, decodePercent(path), address, context);
}
