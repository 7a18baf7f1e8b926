import { expect, test } from 'vitest';
import { backendConfigArguments, backendFileText, stateLocation } from '../../src/backend/index.js';
import { redact } from '../../src/host/secrets.js';
import { configOf } from './states.js';

const s3 = configOf({
  bucket: 'state',
  lock_table: 'locks',
  encrypt: 'true',
  profile: null,
  secret_key: 'written-in-config',
  skip_bucket_versioning: true,
  s3_bucket_tags: { team: 'ops' },
  assume_role: { role_arn: 'arn', session_name: '', tags: { 'cost centre': '${7}' } },
});

test('the generated file has no option that only bootstrapping reads', () => {
  expect(backendFileText('s3', s3, configOf({ key_provider: 'pbkdf2', passphrase: 'a long passphrase', hash_function: '' }))).toBe(`terraform {
  backend "s3" {
    assume_role = {
      role_arn = "arn"
      tags = {
        "cost centre" = "$\${7}"
      }
    }
    bucket         = "state"
    dynamodb_table = "locks"
    encrypt        = true
    profile        = null
    secret_key     = "written-in-config"
  }
  encryption {
    key_provider "pbkdf2" "default" {
      passphrase = "a long passphrase"
    }
    method "aes_gcm" "default" {
      keys = key_provider.pbkdf2.default
    }
    state {
      method = method.aes_gcm.default
    }
    plan {
      method = method.aes_gcm.default
    }
  }
}
`);
  expect(redact('written-in-config, a long passphrase, locks')).toBe('(sensitive), (sensitive), locks');
  expect(() => backendFileText('s3', s3, configOf({ passphrase: 'x' }))).toThrow('needs a key_provider');
  expect(() => backendFileText('s3', configOf({ 'a = 1\nb': 2 }))).toThrow('is not a name');
});

test('-backend-config takes strings as they are and other values as HCL', () => {
  expect(backendConfigArguments('s3', s3).map((argument) => argument.replace('-backend-config=', ''))).toEqual([
    'assume_role={role_arn="arn",session_name="",tags={"cost centre"="$${7}"}}',
    'bucket=state',
    'dynamodb_table=locks',
    'encrypt=true',
    'secret_key=written-in-config',
  ]);
  expect(backendConfigArguments('gcs', configOf({ bucket: 'b', project: 'p', location: 'eu' }))).toEqual(['-backend-config=bucket=b']);
  expect(backendConfigArguments('oss', configOf({ project: 'p' }))).toEqual(['-backend-config=project=p']);
});

test.each([
  ['s3', { bucket: 'b', key: 'a/k', region: 'eu-west-1' }, {}, 's3://b/a/k'],
  ['s3', { bucket: 'b', key: 'k', region: 'us-gov-west-1' }, { TF_WORKSPACE: 'blue' }, 's3://b/env:/blue/k at us-gov'],
  ['s3', { bucket: 'b', key: 'k', endpoints: { s3: 'https://minio.example/' } }, {}, 's3://b/k at minio.example'],
  ['s3', { bucket: 'b' }, {}, undefined],
  ['s3', { bucket: 'b', key: 'k' }, { TF_CLI_ARGS_init: '-backend-config=key=other' }, undefined],
  ['gcs', { bucket: 'b', prefix: '/a/./b/' }, {}, 'gs://b/a/b/default.tfstate'],
  ['azurerm', { storage_account_name: 's', container_name: 'c', key: 'k' }, { TF_WORKSPACE: 'blue' }, 'azurerm://s/c/kenv:blue'],
  ['http', {}, { TF_HTTP_ADDRESS: 'https://me:pw@git.example/state/a' }, 'https://git.example/state/a'],
  ['remote', { organization: 'acme' }, {}, undefined],
])('the place of %s %j with %j', (backend, options, env, expected) => {
  expect(stateLocation(backend, configOf(options), { workingDir: '/nowhere', env })).toBe(expected);
});

test('other backends share a state only with equal settings', () => {
  const locate = (env: Record<string, string>) => stateLocation('consul', configOf({ path: 'app' }), { workingDir: '/nowhere', env });
  expect(locate({ OTHER: '1' })).toBe(locate({}));
  expect(locate({ CONSUL_HTTP_ADDR: 'elsewhere' })).not.toBe(locate({}));
});
