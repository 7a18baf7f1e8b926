// Authorised requests to Google's APIs, for state backends and `gcs::` sources.
import { join, resolve } from 'node:path';
import type { AuthClient, JWTInput } from 'google-auth-library';
import { homeDir, type Environment } from '../host/environment.js';
import { errorMessage, TfoError } from '../host/errors.js';
import { isFile } from '../host/files.js';
import { httpRequest, type HttpOptions, type HttpReply } from '../host/http.js';
import { registerSecret } from '../host/secrets.js';
import { readTextFile } from '../host/text.js';
import { ExpiringCache } from './expiring-cache.js';

/** Who calls Google. What is not given comes from `env`, then from the application default credentials. */
export interface GoogleSession {
  readonly env: Environment;
  readonly accessToken?: string | undefined;
  /** A key's JSON, or the path of a file that holds it. */
  readonly credentials?: string | undefined;
  readonly workingDir?: string | undefined;
  /** A service account to act as, and the accounts in between. */
  readonly impersonate?: string | undefined;
  readonly delegates?: readonly string[] | undefined;
}

const scopes = ['https://www.googleapis.com/auth/cloud-platform'];
const clients = new ExpiringCache<AuthClient>();

/** The root of the storage API, with no final slash. */
export function storageApiUrl(env: Environment, custom?: string): string {
  const emulator = env['STORAGE_EMULATOR_HOST'];
  const root = emulator ? `${emulator.includes('://') ? '' : 'http://'}${emulator.replace(/\/+$/, '')}` : 'https://storage.googleapis.com';
  return custom?.replace(/\/+$/, '') ?? `${root}/storage/v1`;
}

/** Tokens are renewed before they expire. An emulator gets none. */
export async function googleRequest(session: GoogleSession, url: string, options: Omit<HttpOptions, 'env'> = {}): Promise<HttpReply> {
  const authorisation = session.env['STORAGE_EMULATOR_HOST'] ? {} : await authorise(session, url);
  return httpRequest(url, { ...options, env: session.env, headers: { ...options.headers, ...authorisation } });
}

async function authorise(session: GoogleSession, url: string): Promise<Record<string, string>> {
  const token = session.accessToken || session.env['GOOGLE_OAUTH_ACCESS_TOKEN'];
  registerSecret(token ?? '');
  if (token && !session.impersonate) return { authorization: `Bearer ${token}` };
  try {
    const key = token ? undefined : findKey(session);
    const client = await clients.get(JSON.stringify([token, key, session.impersonate, session.delegates]), () => createClient(session, token, key));
    const headers = Object.fromEntries(await client.getRequestHeaders(url));
    registerSecret(headers['authorization']?.replace(/^Bearer /, '') ?? '');
    return headers;
  } catch (error) {
    throw new TfoError(`Cannot get Google credentials: ${errorMessage(error)}`, { cause: error });
  }
}

async function createClient(session: GoogleSession, token: string | undefined, key: JWTInput | undefined): Promise<AuthClient> {
  const { GoogleAuth, Impersonated, OAuth2Client } = await import('google-auth-library');
  const auth = new GoogleAuth({ scopes });
  // A service account then signs its own tokens, as it does under TF, and saves a request.
  auth.useJWTAccessWithScope = true;
  const sourceClient = token ? new OAuth2Client({ credentials: { access_token: token } }) : key ? auth.fromJSON(key) : await auth.getClient();
  if (!session.impersonate) return sourceClient;
  const delegates = session.delegates?.map((account) => (account.includes('/') ? account : `projects/-/serviceAccounts/${account}`));
  return new Impersonated({ sourceClient, targetPrincipal: session.impersonate, delegates, targetScopes: scopes });
}

function findKey({ credentials, env, workingDir = '.' }: GoogleSession): JWTInput | undefined {
  const gcloudDir = env['CLOUDSDK_CONFIG'] || join(env['APPDATA'] || join(homeDir(env), '.config'), 'gcloud');
  const source = credentials || env['GOOGLE_APPLICATION_CREDENTIALS'] || [join(gcloudDir, 'application_default_credentials.json')].find(isFile);
  if (!source) return undefined;
  const text = source.trimStart().startsWith('{') ? source : readTextFile(resolve(workingDir, source.replace(/^~(?=[\\/])/, () => homeDir(env))));
  try {
    return JSON.parse(text) as JWTInput;
  } catch {
    // The parser's message would quote the key.
    throw new TfoError('the key is not valid JSON.');
  }
}
