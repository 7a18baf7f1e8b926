// Real TF, with its state in the local servers.
import { expect, test } from 'vitest';
import { signerOf, startAws } from '../support/cloud/aws.js';
import { startServer } from '../support/cloud/server.js';
import { makeRepo } from '../support/repo.js';
import { stateText } from './states.js';

const include = 'include "root" {\n  path = find_in_parent_folders("root.hcl")\n}\n';
const module = (value: string) => `variable "from" { default = "" }\nresource "terraform_data" "this" { input = ${value} }\noutput "id" { value = terraform_data.this.output }\n`;
const dependent = 'dependency "vpc" {\n  config_path = "../vpc"\n}\ninputs = { from = dependency.vpc.outputs.id }\n';

const remoteState = (backend: string, config: string) =>
  `remote_state {\n  backend = "${backend}"\n  generate = { path = "backend.tf", if_exists = "overwrite" }\n  config = {\n${config}\n  }\n}\n`;

const s3Root = (url: string, locking: string) =>
  remoteState('s3', `
    bucket = "state"
    key = "\${path_relative_to_include()}/tf.tfstate"
    region = "eu-west-1"
    endpoints = { s3 = "${url}", dynamodb = "${url}", sts = "${url}", iam = "${url}" }
    use_path_style = true
    skip_s3_checksum = true
    skip_metadata_api_check = true
    s3_bucket_tags = { team = "ops" }
    ${locking}`);

test('a stack is applied and destroyed with its state in S3 and its locks in DynamoDB, each unit as its own role', async () => {
  const aws = await startAws();
  const repo = makeRepo({
    'root.hcl': s3Root(aws.url, 'dynamodb_table = "locks"'),
    'vpc/terragrunt.hcl': `${include}iam_role = "arn:aws:iam::222222222222:role/network"\ninputs = { from = get_aws_account_id() }\n`,
    'vpc/main.tf': module('"vpc-${var.from}"'),
    'app/terragrunt.hcl': include + dependent,
    'app/main.tf': module('"app-in-${var.from}"'),
  });
  const options = { env: aws.env };
  const stateOf = async (unit: string) => JSON.parse(await (await aws.s3.getObject({ Bucket: 'state', Key: `${unit}/tf.tfstate` })).Body!.transformToString());
  const signersOf = (method: string, unit: string) => [...new Set(aws.calls.filter((call) => call.method === method && call.url.pathname.startsWith(`/state/${unit}/`)).map(signerOf))];

  const refused = await repo.run(['plan'], { ...options, cwd: 'vpc' });
  expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('tfo backend bootstrap --working-dir')]);

  aws.assumed.length = 0;
  const applied = await repo.ok(['run-all', 'apply', '--non-interactive', '--backend-bootstrap', '--log-level', 'debug'], options);
  expect(applied.stdout + applied.stderr).not.toMatch(/secret-of-|token-of-/);
  expect(aws.assumed).toHaveLength(1);
  expect([signersOf('PUT', 'vpc'), signersOf('PUT', 'app')]).toEqual([['ROLEKEY1'], ['OWNKEY']]);
  expect(aws.calls.some(({ headers, body }) => headers['x-amz-target']?.includes('PutItem') && body.includes('OperationTypeApply'))).toBe(true);
  expect((await stateOf('app')).outputs.id.value).toBe('app-in-vpc-222222222222');

  // The dependency's outputs take one request, made by tfo with the dependency's role.
  aws.calls.length = 0;
  await repo.ok(['plan', '-detailed-exitcode'], { ...options, cwd: 'app' });
  expect(aws.calls.filter(({ url }) => url.pathname.startsWith('/state/vpc/')).map((call) => [signerOf(call), call.headers['user-agent']])).toEqual([
    ['ROLEKEY2', expect.stringContaining('aws-sdk-js')],
  ]);

  await aws.dynamo.putItem({ TableName: 'locks', Item: { LockID: { S: 'state/app/tf.tfstate' }, Info: { S: '{"ID":"held"}' } } });
  expect((await repo.run(['plan', '--no-auto-retry'], { ...options, cwd: 'app' })).stderr).toContain('Error acquiring the state lock');
  await aws.dynamo.deleteItem({ TableName: 'locks', Key: { LockID: { S: 'state/app/tf.tfstate' } } });

  await repo.ok(['run-all', 'destroy', '--non-interactive'], options);
  expect([(await stateOf('app')).resources, (await stateOf('vpc')).resources]).toEqual([[], []]);

  expect((await repo.run(['backend', 'delete', '--all'], options)).stderr).toContain('Use --non-interactive');
  await repo.ok(['backend', 'delete', '--all', '--non-interactive'], options);
  expect([await aws.keysIn('state'), (await aws.dynamo.scan({ TableName: 'locks' })).Count]).toEqual([[], 0]);
});

test('a renamed unit takes its state along, with lock files in S3', async () => {
  const aws = await startAws();
  const unit = (name: string) => ({ [`${name}/terragrunt.hcl`]: include, [`${name}/main.tf`]: module('"kept"') });
  const repo = makeRepo({ 'root.hcl': s3Root(aws.url, 'use_lockfile = true'), ...unit('old'), ...unit('new') });
  const { env } = aws;
  expect((await repo.ok(['backend', 'bootstrap', '--all'], { env })).stderr.match(/Created the S3 bucket state/g)).toHaveLength(1);
  await repo.ok(['apply', '-auto-approve'], { env, cwd: 'old' });
  expect(aws.calls.some(({ method, url }) => method === 'PUT' && url.pathname.endsWith('.tflock'))).toBe(true);
  await repo.ok(['backend', 'migrate', 'old', 'new'], { env });
  expect(await aws.keysIn('state')).toEqual(['new/tf.tfstate']);
  await repo.ok(['plan', '-detailed-exitcode'], { env, cwd: 'new' });
});

test('a state is copied through TF into an http backend, and a failed read there is not taken for no outputs', async () => {
  let stored: Buffer | undefined;
  const server = await startServer(({ method, body }) => (method === 'POST' ? (stored = body) && {} : { status: stored ? 200 : 404, body: stored }));
  const repo = makeRepo({
    'old/terragrunt.hcl': '',
    'old/main.tf': module('"moved"'),
    'vpc/terragrunt.hcl': remoteState('http', `address = "${server.url}/vpc"\nretry_max = 0`),
    'vpc/main.tf': module('"moved"'),
    'app/terragrunt.hcl': dependent.replace('\n}', '\n  mock_outputs = { id = "mock" }\n}'),
    'app/main.tf': module('var.from'),
  });
  await repo.ok(['apply', '-auto-approve'], { cwd: 'old' });
  expect((await repo.ok(['backend', 'migrate', 'old', 'vpc'])).stderr).toContain('The old state is still there');
  expect((await repo.ok(['plan'], { cwd: 'app' })).stdout).toContain('"moved"');

  server.fail(99, { status: 403 });
  const failed = await repo.run(['plan'], { cwd: 'app' });
  expect([failed.code, failed.stdout]).toEqual([1, expect.not.stringContaining('mock')]);
});

test('a run that uses no cloud loads no cloud SDK', async () => {
  const repo = makeRepo({
    'root.hcl': remoteState('local', 'path = "${get_parent_terragrunt_dir()}/${path_relative_to_include()}.tfstate"'),
    'vpc/terragrunt.hcl': include,
    'vpc/main.tf': module('"vpc"'),
    'app/terragrunt.hcl': include + dependent,
    'app/main.tf': module('var.from'),
    'loaded.cjs': "process.on('exit', () => require('fs').writeFileSync(__dirname + '/loaded.txt', Object.keys(require.cache).join('\\n')));",
  });
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(repo.path('loaded.cjs'))}` };
  const sdks = /@aws-sdk|@smithy|google-auth-library|@azure/;
  await repo.ok(['run-all', 'apply', '--non-interactive'], { env });
  expect(repo.read('loaded.txt')).not.toMatch(sdks);

  // The same probe does see an SDK once a unit needs one.
  const aws = await startAws();
  await aws.s3.createBucket({ Bucket: 'state' });
  await aws.s3.putObject({ Bucket: 'state', Key: 'vpc/tf.tfstate', Body: stateText('from-s3') });
  repo.write({ 'root.hcl': s3Root(aws.url, '') });
  expect((await repo.ok(['render', '--json'], { env: { ...env, ...aws.env }, cwd: 'app' })).stdout).toContain('from-s3');
  expect(repo.read('loaded.txt')).toMatch(sdks);
});
