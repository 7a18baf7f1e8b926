// State in S3, with its digest and lock in DynamoDB or a lock file.
import { createHash } from 'node:crypto';
import type { PutObjectCommandInput, S3 } from '@aws-sdk/client-s3';
import { callAws } from '../../auth/aws-session.js';
import { TfoError } from '../../host/errors.js';
import { defaultWorkspace, s3Key, s3WorkspacePrefix } from '../location.js';
import type { Options } from '../options.js';
import type { Resource, StateStore } from '../store.js';
import { stateBucket } from './bucket.js';
import { BackendClients, unless } from './clients.js';
import { LockTable } from './lock-table.js';

const modelled = `bucket key region workspace_key_prefix endpoint endpoints dynamodb_endpoint sts_endpoint iam_endpoint sts_region
  use_path_style force_path_style encrypt acl kms_key_id sse_customer_key state_tags lock_tags dynamodb_table use_lockfile
  access_key secret_key token profile shared_credentials_file shared_credentials_files shared_config_files
  assume_role assume_role_with_web_identity role_arn session_name external_id assume_role_duration_seconds assume_role_policy
  assume_role_policy_arns assume_role_tags assume_role_transitive_tag_keys allowed_account_ids forbidden_account_ids
  skip_credentials_validation skip_metadata_api_check skip_region_validation skip_requesting_account_id skip_s3_checksum
  max_retries retry_mode`.split(/\s+/);

export async function readS3State(options: Options, workspace: string, workingDir: string): Promise<Buffer | undefined> {
  options.allowOnly(modelled);
  if (options.env['AWS_IGNORE_CONFIGURED_ENDPOINT_URLS']) throw new TfoError('AWS_IGNORE_CONFIGURED_ENDPOINT_URLS is left to TF.');
  return new S3Store(options, workingDir).read(workspace);
}

export class S3Store implements StateStore {
  readonly resources: readonly Resource[];
  readonly #options: Options;
  readonly #bucket: string;
  readonly #clients: BackendClients;
  readonly #table: LockTable | undefined;

  constructor(options: Options, workingDir: string) {
    this.#options = options;
    this.#bucket = options.required('bucket');
    this.#clients = new BackendClients(options, workingDir);
    this.#table = options.text('dynamodb_table') ? new LockTable(options, this.#clients) : undefined;
    this.resources = [stateBucket(options, this.#clients), ...(this.#table ? [this.#table] : [])];
  }

  async workspaces(): Promise<string[]> {
    const prefix = s3WorkspacePrefix(this.#options) && `${s3WorkspacePrefix(this.#options)}/`;
    const found = (await this.#has(this.#key(defaultWorkspace))) ? [defaultWorkspace] : [];
    let token: string | undefined;
    do {
      const page = await this.#call('list', prefix, (s3) =>
        s3.listObjectsV2({ Bucket: this.#bucket, Prefix: prefix, ContinuationToken: token }),
      );
      for (const { Key = '' } of page.Contents ?? []) {
        const name = Key.slice(prefix.length).split('/')[0]!;
        if (name !== defaultWorkspace && Key === this.#key(name)) found.push(name);
      }
      token = page.NextContinuationToken;
    } while (token);
    return found;
  }

  async read(workspace: string): Promise<Buffer | undefined> {
    const key = this.#key(workspace);
    const download = async (s3: S3): Promise<Buffer | undefined> => {
      const object = await unless(s3.getObject({ Bucket: this.#bucket, Key: key, ...this.#customerKey() }), 'NoSuchKey');
      return object && Buffer.from(await object.Body!.transformToByteArray());
    };
    const [state, digest] = await Promise.all([this.#call('read', key, download), this.#table?.digest(this.#lockId(workspace))]);
    if (digest && digest !== (state && md5(state, 'hex'))) {
      throw new TfoError(`s3://${this.#bucket}/${key} does not match its digest in ${this.#table!.name}.`);
    }
    return state;
  }

  async create(workspace: string, state: Buffer): Promise<void> {
    const key = this.#key(workspace);
    const kmsKey = this.#options.text('kms_key_id');
    const customerKey = this.#customerKey();
    const encrypt = this.#options.flag('encrypt') && !customerKey;
    const input: PutObjectCommandInput = {
      Bucket: this.#bucket,
      Key: key,
      Body: state,
      ContentType: 'application/json',
      ContentMD5: md5(state, 'base64'),
      ACL: this.#options.text('acl') as PutObjectCommandInput['ACL'],
      Tagging: String(new URLSearchParams(this.#options.textMap('state_tags'))) || undefined,
      ...(encrypt && { ServerSideEncryption: kmsKey ? 'aws:kms' : 'AES256', SSEKMSKeyId: kmsKey }),
      ...customerKey,
    };
    await this.#call(
      'write',
      key,
      async (s3) => (await unless(s3.putObject({ ...input, IfNoneMatch: '*' }), 'NotImplemented')) ?? s3.putObject(input),
    );
    await this.#table?.setDigest(this.#lockId(workspace), md5(state, 'hex'));
  }

  async remove(workspace: string): Promise<void> {
    // TF accepts a state with no digest, but not a digest with no state.
    await this.#table?.setDigest(this.#lockId(workspace), undefined);
    await this.#call('delete', this.#key(workspace), (s3) => s3.deleteObject({ Bucket: this.#bucket, Key: this.#key(workspace) }));
  }

  async isLocked(workspace: string): Promise<boolean> {
    if (await this.#table?.holds(this.#lockId(workspace))) return true;
    return this.#options.flag('use_lockfile') && this.#has(`${this.#key(workspace)}.tflock`);
  }

  async isVersioned(): Promise<boolean> {
    return (await this.#call('read the versioning of', '', (s3) => s3.getBucketVersioning({ Bucket: this.#bucket }))).Status === 'Enabled';
  }

  async #has(key: string): Promise<boolean> {
    return Boolean(
      await this.#call('look for', key, (s3) =>
        unless(s3.headObject({ Bucket: this.#bucket, Key: key, ...this.#customerKey() }), 'NotFound'),
      ),
    );
  }

  async #call<Result>(verb: string, key: string, call: (s3: S3) => Promise<Result>): Promise<Result> {
    return callAws(`${verb} s3://${this.#bucket}/${key}`, async () => call(await this.#clients.s3()));
  }

  #key(workspace: string): string {
    return s3Key(this.#options, workspace);
  }

  #lockId(workspace: string): string {
    return `${this.#bucket}/${this.#key(workspace)}`;
  }

  #customerKey(): { SSECustomerAlgorithm: string; SSECustomerKey: string } | undefined {
    const key = this.#options.text('sse_customer_key', 'AWS_SSE_CUSTOMER_KEY');
    return key && this.#options.flag('encrypt') ? { SSECustomerAlgorithm: 'AES256', SSECustomerKey: key } : undefined;
  }
}

function md5(bytes: Buffer, encoding: 'hex' | 'base64'): string {
  return createHash('md5').update(bytes).digest(encoding);
}
