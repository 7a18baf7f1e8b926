// The part of Cloud Storage's JSON API that state needs, and an endpoint that exchanges an OIDC token for an access token.
import { startServer, type Reply } from './server.js';

const json = (content: object, status = 200): Reply => ({ status, body: JSON.stringify(content), headers: { 'content-type': 'application/json' } });
const fault = (status: number, message: string) => json({ error: { code: status, message } }, status);

export async function startGcs() {
  const buckets = new Map<string, { settings: Record<string, unknown>; objects: Map<string, Buffer | string> }>();
  const tokens = new Map([['own-token', Infinity]]);

  const server = await startServer(({ method, url, headers, body }) => {
    if (url.pathname === '/token') {
      const token = `exchanged-token-${tokens.size}`;
      tokens.set(token, Date.now() + 3_600_000);
      return json({ access_token: token, token_type: 'Bearer', expires_in: 3600 });
    }
    const token = headers.authorization?.replace('Bearer ', '') ?? '';
    const isSelfSigned = token.split('.').length === 3;
    if (!isSelfSigned && !(tokens.get(token)! > Date.now())) return fault(401, 'Invalid Credentials');

    const [, bucketName, listing, object] = (/\/storage\/v1\/b(?:\/([^/]+)(\/o(?:\/(.+))?)?)?$/.exec(url.pathname) ?? []).map((part) => part && decodeURIComponent(part));
    if (!bucketName && method === 'POST') {
      const settings = { ...JSON.parse(body.toString()), project: url.searchParams.get('project') };
      if (buckets.has(settings.name)) return fault(409, 'The bucket exists.');
      buckets.set(settings.name, { settings, objects: new Map() });
      return json(settings);
    }
    const bucket = buckets.get(bucketName);
    if (!bucket) return fault(404, 'The specified bucket does not exist.');
    if (!listing) return json(Object.assign(bucket.settings, method === 'PATCH' ? JSON.parse(body.toString()) : {}));
    if (object) {
      if (!bucket.objects.has(object)) return fault(404, 'No such object');
      if (method === 'DELETE') return { status: bucket.objects.delete(object) ? 204 : 404 };
      return url.searchParams.get('alt') === 'media' ? { body: bucket.objects.get(object) } : json({ name: object });
    }
    if (method === 'POST') {
      const name = url.searchParams.get('name')!;
      if (url.searchParams.get('ifGenerationMatch') === '0' && bucket.objects.has(name)) return fault(412, 'Precondition Failed');
      bucket.objects.set(name, body);
      return json({ name });
    }
    // Pages of two names, so that every longer listing is paged.
    const names = [...bucket.objects.keys()].filter((name) => name.startsWith(url.searchParams.get('prefix') ?? '')).sort();
    const start = Number(url.searchParams.get('pageToken') ?? 0);
    return json({ items: names.slice(start, start + 2).map((name) => ({ name })), nextPageToken: start + 2 < names.length ? String(start + 2) : undefined });
  });
  return { ...server, buckets, tokens, env: { GOOGLE_STORAGE_CUSTOM_ENDPOINT: `${server.url}/storage/v1/`, GOOGLE_OAUTH_ACCESS_TOKEN: 'own-token' } };
}
