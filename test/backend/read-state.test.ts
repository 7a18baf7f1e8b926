import { execFileSync } from 'node:child_process';
import { createHash, generateKeyPairSync } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Bootstrapper, parseState, readState, readStateFile, type FoundState } from '../../src/backend/index.js';
import { fromJson, fromTypedJson, type ObjectValue } from '../../src/hcl/index.js';
import { silentLogger } from '../../src/host/logger.js';
import { redact } from '../../src/host/secrets.js';
import { s3Fault, signerOf, startAws } from '../support/cloud/aws.js';
import { startAzure } from '../support/cloud/azure.js';
import { startGcs } from '../support/cloud/gcs.js';
import { startServer } from '../support/cloud/server.js';
import { makeTempDir, writeFiles } from '../support/repo.js';
import { tf } from '../support/tf.js';
import { configOf, readId, stateText } from './states.js';

describe('local', () => {
  test('gives what `output -json` gives, for the selected workspace', async () => {
    const dir = makeTempDir();
    writeFiles(dir, {
      'main.tf': `
        resource "terraform_data" "two" { count = 2 }
        output "id" { value = terraform.workspace }
        output "long" { value = [123456789012345678901, 0.1] }
        output "typed" { value = { set = toset(["b", "a"]), map = tomap({ x = null, y = "1" }) } }
        output "hidden" {
          value     = { password = "state-only-secret" }
          sensitive = true
        }`,
    });
    const run = (...args: string[]) => execFileSync(tf, args, { cwd: dir, encoding: 'utf8', env: { PATH: process.env.PATH, HOME: dir, CHECKPOINT_DISABLE: '1' } });
    run('apply', '-auto-approve');
    const printed = [...(fromJson(run('output', '-json')) as ObjectValue).entries].map(([name, entry]) => [name, fromTypedJson(entry)] as const);
    const state = (await readState('local', new Map(), { workingDir: dir, env: {} })) as FoundState;
    expect(state.outputs).toEqual(new Map(printed));
    expect(state.outputs.get('hidden')!.sensitive).toBe(true);
    expect(state.resourceCount).toBe(2);
    expect(redact('state-only-secret')).toBe('(sensitive)');

    run('workspace', 'new', 'blue');
    run('apply', '-auto-approve');
    expect(await readId('local', {}, {}, { workingDir: dir })).toBe('blue');
    expect(await readId('local', {}, { TF_WORKSPACE: 'default' }, { workingDir: dir })).toBe('default');
    expect(await readId('local', {}, { TF_WORKSPACE: 'green' }, { workingDir: dir })).toBe('absent');
  });

  test.each([
    ['empty', ''],
    ['cut short', stateText('a').slice(0, -9)],
    ['encrypted', '{"serial":1,"lineage":"x","encrypted_data":"AAAA","encryption_version":"v0"}'],
    ['older', '{"version":3,"serial":1,"lineage":"x","modules":[]}'],
    ['newer', stateText('a').replace('"version":4', '"version":5')],
    ['wrongly typed', stateText('a').replace('"string"', '["list","string"]')],
    ['no object', 'null'],
  ])('a state that is %s is left to TF', (_, text) => expect(parseState(text).kind).toBe('doubt'));

  test('what cannot be read, or may be elsewhere, is never "no state"', async () => {
    expect(readStateFile(makeTempDir()).kind).toBe('doubt');
    expect(await readId('local', { novel: 1 }, {})).toMatch(/^doubt: .*"novel"/);
    expect(await readId('local', {}, { TF_CLI_ARGS_init: '-upgrade -backend-config=path=x' })).toMatch(/^doubt/);
    expect(await readId('consul', { path: 'a' }, {})).toMatch(/^doubt/);
  });
});

describe('s3', () => {
  const options = { bucket: 'state', key: 'app/tf.tfstate', region: 'eu-west-1', use_path_style: true, s3_bucket_tags: { a: 'b' } };
  async function withState() {
    const aws = await startAws();
    await aws.s3.createBucket({ Bucket: 'state' });
    await aws.s3.putObject({ Bucket: 'state', Key: options.key, Body: stateText('main') });
    return aws;
  }

  test('minds workspaces, and tells a missing state from a missing bucket', async () => {
    const aws = await withState();
    await aws.s3.putObject({ Bucket: 'state', Key: `env:/blue/${options.key}`, Body: stateText('blue') });
    await aws.s3.putObject({ Bucket: 'state', Key: `blue/${options.key}`, Body: stateText('bare') });
    expect(await readId('s3', options, aws.env)).toBe('main');
    expect(await readId('s3', options, aws.env, { workspace: 'blue' })).toBe('blue');
    expect(await readId('s3', { ...options, workspace_key_prefix: '' }, aws.env, { workspace: 'blue' })).toBe('bare');
    expect(await readId('s3', { ...options, key: 'other' }, aws.env)).toBe('absent');
    expect(await readId('s3', { ...options, bucket: 'missing' }, aws.env)).toMatch(/^doubt: .*NoSuchBucket/);
    expect(await readId('s3', { ...options, use_fips_endpoint: true }, aws.env)).toMatch(/^doubt: .*use_fips_endpoint/);
  });

  test('outlasts throttling and 5xx replies, and gives up into doubt', async () => {
    const aws = await withState();
    aws.fail(1, s3Fault(503, 'SlowDown'));
    aws.fail(1, s3Fault(500, 'InternalError'));
    expect(await readId('s3', options, aws.env)).toBe('main');
    aws.fail(99, s3Fault(500, 'InternalError'));
    expect(await readId('s3', options, aws.env)).toMatch(/^doubt: .*InternalError/);
  });

  test('an expired token is a doubt', async () => {
    const aws = await withState();
    aws.identities.get('OWNKEY')!.expires = 0;
    expect(await readId('s3', options, aws.env)).toMatch(/^doubt: .*ExpiredToken/);
  });

  test("reads as the backend's own role or profile", async () => {
    const aws = await withState();
    const role = { role_arn: 'arn:aws:iam::222222222222:role/state', external_id: 'outside', duration: '1h30m' };
    expect(await readId('s3', { ...options, assume_role: role }, aws.env)).toBe('main');
    expect(aws.assumed).toMatchObject([{ signer: 'OWNKEY', form: { RoleArn: role.role_arn, ExternalId: 'outside', DurationSeconds: '5400' } }]);
    expect(signerOf(aws.calls.at(-1)!)).toBe('ROLEKEY1');
    expect(await readId('s3', { ...options, role_arn: role.role_arn, assume_role_duration_seconds: 900 }, aws.env)).toBe('main');
    expect(aws.assumed[1].form.DurationSeconds).toBe('900');
    expect(await readId('s3', { ...options, assume_role: role, allowed_account_ids: ['111111111111'] }, aws.env)).toMatch(/^doubt: .*222222222222/);

    const home = makeTempDir();
    writeFiles(home, { '.aws/credentials': '[ops]\naws_access_key_id = OPSKEY\naws_secret_access_key = ops-secret\n' });
    aws.identities.set('OPSKEY', { arn: 'arn:aws:iam::333333333333:user/ops', expires: Infinity });
    expect(await readId('s3', { ...options, profile: 'ops' }, { ...aws.env, HOME: home, USERPROFILE: home })).toBe('main');
    expect(signerOf(aws.calls.at(-1)!)).toBe('OPSKEY');
  });

  test('a state that differs from its digest in the lock table, or is gone, is a doubt', async () => {
    const aws = await withState();
    const locked = { ...options, dynamodb_table: 'locks' };
    const context = { unitDir: '.', workingDir: '.', env: aws.env };
    await new Bootstrapper({ logger: silentLogger, bootstrap: true }).ensureBackend({ backend: 's3', config: configOf(locked) }, context);
    const Item = { LockID: { S: `state/${options.key}-md5` }, Digest: { S: createHash('md5').update(stateText('main')).digest('hex') } };
    await aws.dynamo.putItem({ TableName: 'locks', Item });
    expect(await readId('s3', locked, aws.env)).toBe('main');
    await aws.s3.putObject({ Bucket: 'state', Key: options.key, Body: stateText('stale') });
    expect(await readId('s3', locked, aws.env)).toMatch(/^doubt: .*digest/);
    await aws.s3.deleteObject({ Bucket: 'state', Key: options.key });
    expect(await readId('s3', locked, aws.env)).toMatch(/^doubt: .*digest/);
  });
});

describe('gcs', () => {
  const options = { bucket: 'state', prefix: '/live/app/', project: 'acme' };
  async function withState() {
    const gcs = await startGcs();
    const objects = new Map([['live/app/default.tfstate', stateText('main')], ['live/app/blue.tfstate', stateText('blue')]]);
    gcs.buckets.set('state', { settings: {}, objects });
    return gcs;
  }

  test('minds workspaces and faults', async () => {
    const gcs = await withState();
    gcs.fail(1, { status: 429 });
    gcs.fail(1, { status: 503 });
    expect(await readId('gcs', options, gcs.env)).toBe('main');
    expect(await readId('gcs', options, { ...gcs.env, TF_WORKSPACE: 'blue' })).toBe('blue');
    expect(await readId('gcs', options, { ...gcs.env, TF_WORKSPACE: 'green' })).toBe('absent');
    expect(await readId('gcs', { ...options, bucket: 'missing' }, gcs.env)).toMatch(/^doubt: .*does not exist/);
    gcs.tokens.set('own-token', 0);
    expect(await readId('gcs', options, gcs.env)).toMatch(/^doubt: .*Invalid Credentials/);
  });

  test("signs with a service account's key", async () => {
    const gcs = await withState();
    const private_key = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ type: 'pkcs8', format: 'pem' });
    const credentials = JSON.stringify({ type: 'service_account', client_email: 'ci@example.com', private_key });
    expect(await readId('gcs', { ...options, credentials }, { ...gcs.env, GOOGLE_OAUTH_ACCESS_TOKEN: '' })).toBe('main');
    const claims = gcs.calls[0].headers.authorization!.split('.')[1];
    expect(JSON.parse(Buffer.from(claims, 'base64url').toString())).toMatchObject({ iss: 'ci@example.com' });
  });

  test('exchanges an OIDC token once, and again when the access token has expired', async () => {
    const gcs = await withState();
    const dir = makeTempDir();
    const source = { credential_source: { file: join(dir, 'oidc') }, subject_token_type: 'urn:ietf:params:oauth:token-type:jwt' };
    writeFiles(dir, { oidc: 'job-token', 'key.json': JSON.stringify({ type: 'external_account', audience: 'pool', token_url: `${gcs.url}/token`, ...source }) });
    const env = { ...gcs.env, GOOGLE_OAUTH_ACCESS_TOKEN: '', GOOGLE_APPLICATION_CREDENTIALS: join(dir, 'key.json') };
    const exchanges = () => gcs.calls.filter(({ url }) => url.pathname === '/token').length;
    expect([await readId('gcs', options, env), await readId('gcs', options, env), exchanges()]).toEqual(['main', 'main', 1]);
    vi.setSystemTime(Date.now() + 3_700_000);
    onTestFinished(() => void vi.useRealTimers());
    expect([await readId('gcs', options, env), exchanges()]).toEqual(['main', 2]);
  });
});

describe('azurerm', () => {
  test('reads from Azurite with an access key or a SAS token', async () => {
    const azure = await startAzure();
    const options = { storage_account_name: azure.account, container_name: 'state', key: 'live/my app é.tfstate' };
    await azure.put('state', options.key, stateText('main'));
    await azure.put('state', `${options.key}env:blue`, stateText('blue'));
    const env = { ...azure.env, ARM_ACCESS_KEY: azure.key };
    expect(await readId('azurerm', options, env)).toBe('main');
    expect(await readId('azurerm', options, env, { workspace: 'blue' })).toBe('blue');
    expect(await readId('azurerm', options, env, { workspace: 'green' })).toBe('absent');
    expect(await readId('azurerm', { ...options, container_name: 'missing' }, env)).toMatch(/^doubt: .*ContainerNotFound/);
    expect(await readId('azurerm', { ...options, access_key: 'd3Jvbmc=' }, env)).toMatch(/^doubt: .*403/);
    expect(await readId('azurerm', { ...options, sas_token: `?${azure.sas()}` }, azure.env)).toBe('main');
    expect(await readId('azurerm', { ...options, sas_token: azure.sas('2001-01-01T00:00:00Z') }, azure.env)).toMatch(/^doubt: .*403/);
    expect(await readId('azurerm', options, { ...env, ARM_METADATA_HOST: 'stack.invalid' })).toMatch(/^doubt: ARM_METADATA_HOST/);
    expect(await readId('azurerm', options, azure.env)).toMatch(/^doubt: .*left to TF/);
  });

  test('signs in to Entra with a client secret, an OIDC token or the Azure CLI', async () => {
    const server = await startServer(({ url, headers, body }) => {
      if (url.pathname !== '/acme/oauth2/v2.0/token') return { body: stateText(headers.authorization) };
      const form = new URLSearchParams(body.toString());
      return { body: JSON.stringify({ access_token: `for-${form.get('client_secret') ?? form.get('client_assertion')}`, expires_in: 3600 }) };
    });
    const bin = makeTempDir();
    fs.writeFileSync(join(bin, 'az'), `#!${process.execPath}\nconsole.log('{"accessToken": "for-cli"}')`, { mode: 0o755 });
    const options = { storage_account_name: 'acme', container_name: 'state', key: 'app', use_azuread_auth: true, tenant_id: 'acme', client_id: 'ci' };
    const env = { TFO_AZURE_BLOB_ENDPOINT: server.url, AZURE_AUTHORITY_HOST: server.url, PATH: bin };
    expect(await readId('azurerm', options, { ...env, ARM_CLIENT_SECRET: 'hush' })).toBe('Bearer for-hush');
    expect(await readId('azurerm', { ...options, use_oidc: true }, { ...env, ARM_OIDC_TOKEN: 'job' })).toBe('Bearer for-job');
    expect(await readId('azurerm', options, env)).toBe('Bearer for-cli');
  });
});

test('http: logs in, retries, and takes only 404, 204 or an empty reply for no state', async () => {
  const server = await startServer(({ url, headers }) => {
    if (headers.authorization !== `Basic ${btoa('ci:hunter22')}`) return { status: 401 };
    return url.pathname === '/app' ? { body: stateText('main') } : { status: Number(url.pathname.slice(1)) };
  });
  const read = (path: string, password = 'hunter22') => readId('http', { address: server.url + path, username: 'ci' }, { TF_HTTP_PASSWORD: password });
  server.fail(2, { status: 502 });
  expect(await read('/app')).toBe('main');
  expect([await read('/404'), await read('/204'), await read('/200')]).toEqual(['absent', 'absent', 'absent']);
  expect(await read('/app', 'wrong')).toMatch(/^doubt: .*401/);
  expect(await read('/500')).toMatch(/^doubt: .*500/);
});
