// The AWS clients for an `s3` backend's options.
import { resolve } from 'node:path';
import type { DynamoDB } from '@aws-sdk/client-dynamodb';
import type { S3 } from '@aws-sdk/client-s3';
import { callerIdentity } from '../../auth/aws-identity.js';
import { assumeRole, type RoleRequest } from '../../auth/aws-role.js';
import { awsClientConfig, sessionKey, type AwsSession } from '../../auth/aws-session.js';
import { ExpiringCache } from '../../auth/expiring-cache.js';
import { s3Client } from '../../auth/s3-client.js';
import { homeDir } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { readTextFile } from '../../host/text.js';
import { awsEndpoint } from '../location.js';
import { Options } from '../options.js';

const dynamoClients = new ExpiringCache<DynamoDB>();

export class BackendClients {
  readonly region: string;

  constructor(
    private readonly options: Options,
    private readonly workingDir: string,
  ) {
    this.region = options.required('region', 'AWS_REGION', 'AWS_DEFAULT_REGION');
  }

  async s3(): Promise<S3> {
    return s3Client(await this.session(), { pathStyle: this.options.flag('use_path_style') || this.options.flag('force_path_style') });
  }

  async dynamo(): Promise<DynamoDB> {
    const session = await this.session();
    return dynamoClients.get(
      sessionKey(session),
      async () => new (await import('@aws-sdk/client-dynamodb')).DynamoDB(await awsClientConfig(session, 'dynamodb')),
    );
  }

  /** The backend's own identity: its keys or profile, then its roles in the order in which TF assumes them. */
  async session(): Promise<AwsSession> {
    const { options } = this;
    const [accessKeyId, secretAccessKey] = [options.text('access_key'), options.text('secret_key')];
    let session: AwsSession = {
      env: options.env,
      region: this.region,
      profile: options.text('profile'),
      keys: accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey, sessionToken: options.text('token') } : undefined,
      credentialsFile: this.#path(options.texts('shared_credentials_files')[0] ?? options.text('shared_credentials_file')),
      configFile: this.#path(options.texts('shared_config_files')[0]),
      endpoints: { s3: awsEndpoint(options, 's3'), dynamodb: awsEndpoint(options, 'dynamodb'), sts: awsEndpoint(options, 'sts') },
    };
    for (const request of [this.#webIdentityRole(), this.#role()]) {
      if (request)
        session = { ...session, keys: await assumeRole({ ...session, region: options.text('sts_region') ?? this.region }, request) };
    }
    await this.#checkAccount(session);
    return session;
  }

  async #checkAccount(session: AwsSession): Promise<void> {
    const [allowed, forbidden] = [this.options.texts('allowed_account_ids'), this.options.texts('forbidden_account_ids')];
    if (allowed.length + forbidden.length === 0) return;
    const { accountId } = await callerIdentity(session);
    if (forbidden.includes(accountId) || (allowed.length > 0 && !allowed.includes(accountId))) {
      throw new TfoError(`The AWS account ${accountId} is ruled out by allowed_account_ids or forbidden_account_ids.`);
    }
  }

  #webIdentityRole(): RoleRequest | undefined {
    const role = this.options.section('assume_role_with_web_identity');
    if (role.config.size === 0) return undefined;
    const token =
      role.text('web_identity_token') ??
      readTextFile(this.#path(role.required('web_identity_token_file', 'AWS_WEB_IDENTITY_TOKEN_FILE'))!).trim();
    return { ...commonRequest(role, role.required('role_arn', 'AWS_ROLE_ARN')), WebIdentityToken: token };
  }

  #role(): RoleRequest | undefined {
    // Before Terraform 1.6 the role's options stood among the others, some with a prefix.
    const older = new Map([...this.options.config].map(([name, value]) => [name.replace(/^assume_role_/, ''), value]));
    const section = this.options.section('assume_role');
    const role = section.text('role_arn') ? section : new Options(older, this.options.env);
    const arn = role.text('role_arn');
    if (!arn) return undefined;
    const tags = Object.entries(role.textMap('tags')).map(([Key, Value]) => ({ Key, Value }));
    return {
      ...commonRequest(role, arn),
      ExternalId: role.text('external_id'),
      SourceIdentity: role.text('source_identity'),
      Tags: someOrNone(tags),
      TransitiveTagKeys: someOrNone(role.texts('transitive_tag_keys')),
    };
  }

  #path(path: string | undefined): string | undefined {
    return (
      path &&
      resolve(
        this.workingDir,
        path.replace(/^~(?=[\\/])/, () => homeDir(this.options.env)),
      )
    );
  }
}

function commonRequest(role: Options, arn: string): RoleRequest {
  const duration = role.text('duration');
  return {
    RoleArn: arn,
    RoleSessionName: role.text('session_name'),
    DurationSeconds: duration ? durationSeconds(duration) : Number(role.text('duration_seconds')) || undefined,
    Policy: role.text('policy'),
    PolicyArns: someOrNone(role.texts('policy_arns').map((policy) => ({ arn: policy }))),
  };
}

function durationSeconds(text: string): number {
  const parts = /^(?:([\d.]+)h)?(?:([\d.]+)m)?(?:([\d.]+)s)?$/.exec(text);
  if (!parts) throw new TfoError(`The role's duration must look like "1h30m", not "${text}".`);
  return Math.round(Number(parts[1] ?? 0) * 3600 + Number(parts[2] ?? 0) * 60 + Number(parts[3] ?? 0));
}

function someOrNone<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

/** Gives undefined in place of the errors with these names. */
export async function unless<Result>(call: Promise<Result>, ...errorNames: string[]): Promise<Result | undefined> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof Error && errorNames.includes(error.name)) return undefined;
    throw error;
  }
}
