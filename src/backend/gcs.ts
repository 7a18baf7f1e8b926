// State in Google Cloud Storage, through its JSON API.
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { googleRequest, storageApiUrl, type GoogleSession } from '../auth/google.js';
import { TfoError } from '../host/errors.js';
import type { HttpOptions, HttpReply } from '../host/http.js';
import type { Logger } from '../host/logger.js';
import { readTextFile } from '../host/text.js';
import { gcsEndpoint, gcsObject } from './location.js';
import type { Options } from './options.js';
import type { Resource, StateStore } from './store.js';

const modelled = `bucket prefix credentials access_token impersonate_service_account impersonate_service_account_delegates
  encryption_key kms_encryption_key storage_custom_endpoint`.split(/\s+/);

export async function readGcsState(options: Options, workspace: string, workingDir: string): Promise<Buffer | undefined> {
  options.allowOnly(modelled);
  if (options.text('universe_domain', 'GOOGLE_BACKEND_UNIVERSE_DOMAIN', 'GOOGLE_CLOUD_UNIVERSE_DOMAIN'))
    throw new TfoError('Another universe domain is left to TF.');
  return new GcsStore(options, workingDir).read(workspace);
}

export class GcsStore implements StateStore {
  readonly resources: readonly Resource[];
  readonly #bucket: string;
  readonly #api: string;
  readonly #url: string;
  readonly #session: GoogleSession;

  constructor(
    private readonly options: Options,
    private readonly workingDir: string,
  ) {
    this.#bucket = options.required('bucket');
    this.#api = storageApiUrl(options.env, gcsEndpoint(options));
    this.#url = `${this.#api}/b/${encodeURIComponent(this.#bucket)}`;
    this.#session = {
      env: options.env,
      workingDir,
      accessToken: options.text('access_token'),
      credentials: options.text('credentials', 'GOOGLE_BACKEND_CREDENTIALS', 'GOOGLE_CREDENTIALS'),
      impersonate: options.text(
        'impersonate_service_account',
        'GOOGLE_BACKEND_IMPERSONATE_SERVICE_ACCOUNT',
        'GOOGLE_IMPERSONATE_SERVICE_ACCOUNT',
      ),
      delegates: options.texts('impersonate_service_account_delegates'),
    };
    const bucket: Resource = {
      name: `the GCS bucket ${this.#bucket}`,
      id: this.#url,
      exists: async () => (await this.#call('look for', this.#url, {}, 404)).ok,
      create: () => this.#createBucket(),
      update: (logger) => this.#updateBucket(logger),
    };
    this.resources = options.flag('skip_bucket_creation') ? [] : [bucket];
  }

  async workspaces(): Promise<string[]> {
    const prefix = gcsObject(this.options, 'x').slice(0, -'x.tfstate'.length);
    return (await this.#list(prefix)).flatMap((name) => /^([^/]+)\.tfstate$/.exec(name.slice(prefix.length))?.[1] ?? []);
  }

  async read(workspace: string): Promise<Buffer | undefined> {
    const name = gcsObject(this.options, workspace);
    const reply = await this.#call(`read ${name} in`, `${this.#objectUrl(name)}?alt=media`, { headers: this.#keyHeaders() }, 404);
    if (reply.ok) return reply.body;
    // A missing bucket and a wrong endpoint give 404 too; a listing tells them from a missing state.
    if ((await this.#list(name)).includes(name)) throw new TfoError(`gs://${this.#bucket}/${name} is listed but cannot be read.`);
    return undefined;
  }

  async create(workspace: string, state: Buffer): Promise<void> {
    const name = gcsObject(this.options, workspace);
    const kmsKeyName = this.options.text('kms_encryption_key', 'GOOGLE_KMS_ENCRYPTION_KEY');
    const query = new URLSearchParams({ uploadType: 'media', name, ifGenerationMatch: '0', ...(kmsKeyName && { kmsKeyName }) });
    const url = `${this.#url.replace('/storage/v1/', '/upload/storage/v1/')}/o?${query}`;
    await this.#call(`write ${name} to`, url, {
      method: 'POST',
      body: state,
      headers: { 'content-type': 'application/json', ...this.#keyHeaders() },
    });
  }

  async remove(workspace: string): Promise<void> {
    const name = gcsObject(this.options, workspace);
    await this.#call(`delete ${name} from`, this.#objectUrl(name), { method: 'DELETE' }, 404);
  }

  async isLocked(workspace: string): Promise<boolean> {
    const name = gcsObject(this.options, workspace).replace(/tfstate$/, 'tflock');
    return (await this.#call(`look for ${name} in`, this.#objectUrl(name), {}, 404)).ok;
  }

  async isVersioned(): Promise<boolean> {
    return (
      parse<{ versioning?: { enabled?: boolean } }>(await this.#call('read the versioning of', this.#url, {})).versioning?.enabled === true
    );
  }

  async #createBucket(): Promise<void> {
    const { options } = this;
    const settings = {
      name: this.#bucket,
      location: options.required('location'),
      labels: options.textMap('gcs_bucket_labels'),
      versioning: { enabled: !options.flag('skip_bucket_versioning') },
      iamConfiguration: {
        publicAccessPrevention: 'enforced',
        uniformBucketLevelAccess: { enabled: options.flag('enable_bucket_policy_only') },
      },
    };
    const url = `${this.#api}/b?${new URLSearchParams({ project: options.required('project') })}`;
    // A conflict is harmless if the bucket is ours: another run made it, or a retry did.
    if (!(await this.#call('create', url, jsonBody('POST', settings), 409)).ok) await this.isVersioned();
  }

  async #updateBucket(logger: Logger): Promise<void> {
    if (this.options.flag('skip_bucket_versioning') || (await this.isVersioned())) return;
    await this.#call('set versioning on', this.#url, jsonBody('PATCH', { versioning: { enabled: true } }));
    logger.info(`Set versioning on the GCS bucket ${this.#bucket}.`);
  }

  async #list(prefix: string): Promise<string[]> {
    const names: string[] = [];
    let pageToken: string | undefined;
    do {
      const query = new URLSearchParams({ prefix, delimiter: '/', ...(pageToken && { pageToken }) });
      const page = parse<{ items?: { name: string }[]; nextPageToken?: string }>(await this.#call('list', `${this.#url}/o?${query}`, {}));
      names.push(...(page.items ?? []).map(({ name }) => name));
      pageToken = page.nextPageToken;
    } while (pageToken);
    return names;
  }

  async #call(verb: string, url: string, request: Omit<HttpOptions, 'env'>, expectedFault?: number): Promise<HttpReply> {
    const reply = await googleRequest(this.#session, url, request);
    if (reply.ok || reply.status === expectedFault) return reply;
    const cause = /"message": *"((?:[^"\\]|\\.)*)"/.exec(reply.body.toString())?.[1] ?? 'the server refused';
    throw new TfoError(`Cannot ${verb} the GCS bucket ${this.#bucket}: ${cause} (HTTP ${reply.status})`);
  }

  #objectUrl(name: string): string {
    return `${this.#url}/o/${encodeURIComponent(name)}`;
  }

  #keyHeaders(): Record<string, string> {
    const given = this.options.text('encryption_key', 'GOOGLE_ENCRYPTION_KEY')?.trim();
    if (!given) return {};
    const key = /^[\w+/]{43}=$/.test(given) ? given : readTextFile(resolve(this.workingDir, given)).trim();
    const digest = createHash('sha256').update(Buffer.from(key, 'base64')).digest('base64');
    return { 'x-goog-encryption-algorithm': 'AES256', 'x-goog-encryption-key': key, 'x-goog-encryption-key-sha256': digest };
  }
}

function jsonBody(method: string, content: object): Omit<HttpOptions, 'env'> {
  return { method, body: JSON.stringify(content), headers: { 'content-type': 'application/json' } };
}

function parse<Shape>(reply: HttpReply): Shape {
  return JSON.parse(reply.body.toString()) as Shape;
}
