// One AWS endpoint on loopback. s3rver keeps objects and dynalite keeps tables; STS, IAM, key checks and the bucket settings
// that s3rver lacks are answered here.
import { request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { DynamoDB } from '@aws-sdk/client-dynamodb';
import { S3 } from '@aws-sdk/client-s3';
import dynalite from 'dynalite';
import S3rver from 's3rver';
import { onTestFinished } from 'vitest';
import { makeTempDir } from '../repo.js';
import { startServer, type Call, type Reply } from './server.js';

export type Aws = Awaited<ReturnType<typeof startAws>>;

export const ownAccount = '111111111111';

/** What S3 answers for a setting that was never put. */
const unsetSettings: Record<string, Reply> = {
  versioning: { body: '<VersioningConfiguration/>' },
  logging: { body: '<BucketLoggingStatus/>' },
  encryption: s3Fault(404, 'ServerSideEncryptionConfigurationNotFoundError'),
  publicAccessBlock: s3Fault(404, 'NoSuchPublicAccessBlockConfiguration'),
  policy: s3Fault(404, 'NoSuchBucketPolicy'),
  tagging: s3Fault(404, 'NoSuchTagSet'),
};

export function s3Fault(status: number, code: string): Reply {
  return { status, body: `<Error><Code>${code}</Code><Message>${code}</Message></Error>` };
}

export function stsFault(status: number, code: string): Reply {
  return { status, body: `<ErrorResponse>${s3Fault(status, code).body}</ErrorResponse>` };
}

export function signerOf(call: Call) {
  return /Credential=([^/]+)/.exec(call.headers.authorization ?? '')?.[1] ?? '';
}

export async function startAws() {
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
  const objects = new S3rver({ address: '127.0.0.1', port: 0, silent: true, directory: makeTempDir(), vhostBuckets: false });
  const objectsPort = (await objects.run()).port;
  const tables = dynalite({ createTableMs: 20 });
  await new Promise((resolve) => tables.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => Promise.all([objects.close(), new Promise((resolve) => tables.close(resolve))]).then(() => {}));

  const identities = new Map([['OWNKEY', { arn: `arn:aws:iam::${ownAccount}:user/own`, expires: Infinity }]]);
  const settings = new Map<string, string>();
  const assumed: { signer: string; form: Record<string, string> }[] = [];

  function answerQuery(call: Call): Reply {
    const form = Object.fromEntries(new URLSearchParams(call.body.toString()));
    const result = (xml: string) => ({ body: `<${form.Action}Response><${form.Action}Result>${xml}</${form.Action}Result></${form.Action}Response>` });
    if (form.Action === 'AssumeRoleWithWebIdentity') {
      if (form.WebIdentityToken.includes('expired')) return stsFault(400, 'ExpiredTokenException');
    } else if (refusal(call)) return stsFault(403, refusal(call)!);
    if (form.Action.startsWith('AssumeRole')) {
      const key = `ROLEKEY${assumed.push({ signer: signerOf(call), form })}`;
      const expires = Date.now() + Number(form.DurationSeconds ?? 3600) * 1000;
      identities.set(key, { arn: form.RoleArn, expires });
      const keys = `<AccessKeyId>${key}</AccessKeyId><SecretAccessKey>secret-of-${key}</SecretAccessKey><SessionToken>token-of-${key}</SessionToken>`;
      return result(`<Credentials>${keys}<Expiration>${new Date(expires).toISOString()}</Expiration></Credentials>`);
    }
    const { arn } = identities.get(signerOf(call))!;
    const account = arn.split(':')[4];
    if (form.Action === 'GetCallerIdentity') return result(`<Account>${account}</Account><Arn>${arn}</Arn><UserId>ID${signerOf(call)}</UserId>`);
    if (form.Action !== 'ListAccountAliases') return stsFault(403, 'AccessDenied');
    return result(`<AccountAliases>${account === ownAccount ? '<member>acme</member>' : ''}</AccountAliases>`);
  }

  function refusal(call: Call) {
    const identity = identities.get(signerOf(call));
    return !identity ? 'InvalidClientTokenId' : identity.expires < Date.now() ? 'ExpiredToken' : undefined;
  }

  async function answerS3(call: Call): Promise<Reply> {
    const { authorization: _, ...headers } = call.headers;
    const ask = (changes: Partial<Call> = {}) => forward(objectsPort, { ...call, headers, ...changes });
    const [, bucket, key] = call.url.pathname.split('/');
    const setting = key ? undefined : Object.keys(unsetSettings).find((name) => call.url.searchParams.has(name));
    if (setting && call.method === 'PUT') return settings.set(`${bucket}?${setting}`, call.body.toString()) && {};
    if (setting) return settings.has(`${bucket}?${setting}`) ? { body: settings.get(`${bucket}?${setting}`) } : unsetSettings[setting];
    if (headers['if-none-match'] === '*' && (await ask({ method: 'HEAD', headers: {}, body: Buffer.alloc(0) })).status === 200) return s3Fault(412, 'PreconditionFailed');
    if (!call.url.searchParams.has('list-type')) return ask();
    // Pages of two keys, so that every longer listing is paged.
    const start = Number(call.url.searchParams.get('continuation-token') ?? 0);
    const whole = await ask({ url: new URL(call.url.href.replace(/continuation-token=\d+/, '')) });
    if (whole.status !== 200) return whole;
    const items = String(whole.body).match(/<Contents>[^]*?<\/Contents>/g) ?? [];
    const more = start + 2 < items.length ? `<IsTruncated>true</IsTruncated><NextContinuationToken>${start + 2}</NextContinuationToken>` : '';
    return { body: `<ListBucketResult>${items.slice(start, start + 2).join('')}${more}</ListBucketResult>` };
  }

  const server = await startServer((call) => {
    if (call.headers['content-type']?.startsWith('application/x-www-form-urlencoded')) return answerQuery(call);
    if (refusal(call)) return s3Fault(403, refusal(call)!);
    return call.headers['x-amz-target'] ? forward((tables.address() as AddressInfo).port, call) : answerS3(call);
  });
  const client = { region: 'eu-west-1', endpoint: server.url, credentials: { accessKeyId: 'OWNKEY', secretAccessKey: 'own-secret' } };
  const s3 = new S3({ ...client, forcePathStyle: true, requestChecksumCalculation: 'WHEN_REQUIRED' });
  return {
    ...server,
    s3,
    dynamo: new DynamoDB(client),
    identities,
    settings,
    assumed,
    keysIn: async (bucket: string) => ((await s3.listObjects({ Bucket: bucket })).Contents ?? []).map(({ Key }) => Key),
    env: {
      AWS_ENDPOINT_URL: server.url,
      AWS_ACCESS_KEY_ID: 'OWNKEY',
      AWS_SECRET_ACCESS_KEY: 'own-secret',
      AWS_REGION: 'eu-west-1',
      AWS_EC2_METADATA_DISABLED: 'true',
    },
  };
}

function forward(port: number, { method, url, headers, body }: Call) {
  return new Promise<Reply>((resolve, reject) => {
    const outgoing = request({ host: '127.0.0.1', port, method, path: url.pathname + url.search, headers, agent: false }, async (reply) =>
      resolve({ status: reply.statusCode, headers: reply.headers, body: Buffer.concat(await reply.toArray()) }),
    );
    outgoing.on('error', reject).end(body);
  });
}
