import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { loadProject, toPlain } from '../../src/index.js';
import { startAws } from '../support/cloud/aws.js';
import { makeRepo } from '../support/repo.js';
import { copyOfFixture, dependsOn, outputsOf, unit } from '../support/stack.js';
import { tf } from '../support/tf.js';

const applyAll = ['run-all', 'apply', '--non-interactive'];
const handle = (name: string) => createHash('sha256').update(name).digest('hex').slice(0, 8);
const context = (name: string, more = {}) => JSON.stringify({ metadata: { environment: name }, ...more });

test('the contexts example is applied in two editions side by side, and one is forgotten', async () => {
  const repo = copyOfFixture('contexts');
  const [dev, whole, appOnly] = [['--context', 'dev'], ['--context', 'dev', '--edition', 'pr-1'], ['--context', 'dev', '--edition', 'pr-2']];
  await repo.ok([...applyAll, ...dev]);
  await Promise.all([repo.ok([...applyAll, ...whole]), repo.ok(['apply', '-auto-approve', ...appOnly], { cwd: 'units/app' })]);
  const server = (app: string, network: string) => ({ servers: [`shop-dev-${handle(`shop-dev-app-${app}`)}-0 in shop-dev-${handle(`shop-dev-network-${network}`)}`] });
  expect(await outputsOf(repo, 'units/app', dev)).toEqual(server('default', 'default'));
  expect(await outputsOf(repo, 'units/app', whole)).toEqual(server('pr-1', 'pr-1'));
  expect(await outputsOf(repo, 'units/app', appOnly)).toEqual(server('pr-2', 'default'));
  expect((await repo.ok(['run-all', 'plan', '--context', 'prod'])).stderr).toContain('Resources: 4 add');

  expect((await repo.run(['edition', 'forget', 'pr-1', ...dev])).stderr).toMatch(/resources remain:\n.*units\/network: 1/);
  await repo.ok(['run-all', 'destroy', '--non-interactive', ...whole]);
  await repo.ok(['edition', 'forget', 'pr-1', ...dev]);
  expect(JSON.parse((await repo.ok(['edition', 'list', '--json', ...dev])).stdout)).toEqual({ default: ['units/app', 'units/network'], 'pr-2': ['units/app'] });
  expect((await repo.run(['context', 'rm', 'dev'])).stderr).toContain('resources remain');
});

test('contexts get their own states even if the config does not know of them, and these outlive the cache', async () => {
  const module = 'variable "size" {}\noutput "size" { value = var.size }';
  const fixed = 'remote_state {\n backend = "local"\n generate = { path = "b.tf", if_exists = "overwrite" }\n config = { path = "${get_repo_root()}/fixed.tfstate" }\n}';
  const repo = makeRepo({ ...unit('plain', module), ...unit('fixed', module, fixed) });
  for (const name of ['a', 'b']) {
    await repo.ok(['context', 'new', name]);
    repo.write({ [`contexts/${name}/plain.tfvars`]: `size = "${name}"`, [`contexts/${name}/fixed.tfvars`]: `size = "${name}"` });
    await repo.ok([...applyAll, '--context', name]);
  }
  expect((await repo.ok(['context', 'list'])).stdout).toBe('a\nb\n');
  for (const folder of ['plain', 'fixed']) {
    repo.remove(`${folder}/.terragrunt-cache`);
    expect(await outputsOf(repo, folder, ['--context', 'a'])).toEqual({ size: 'a' });
    expect(await outputsOf(repo, folder)).toEqual({});
  }
  await repo.ok(['context', 'new', 'terraform']);
  expect((await repo.run(['plan', '--context', 'terraform'], { cwd: 'plain' })).stderr).toContain('would share terraform.tfstate');
});

test('get_working_dir() follows the edition', async () => {
  const repo = makeRepo(unit('app', 'variable "dir" {}\noutput "same" { value = var.dir == path.cwd }', 'inputs = { dir = get_working_dir() }'));
  await repo.ok(['apply', '-auto-approve', '--edition', 'one'], { cwd: 'app' });
  expect(await outputsOf(repo, 'app', ['--edition', 'one'])).toEqual({ same: true });
});

const tfTasks = (backend: string, settings = {}) => ({
  'tf/units/web/main.tf': `${['product_name', 'environment_name', 'unit_name', 'edition'].map((name) => `variable "tft_${name}" {}\n`).join('')}
    ${backend}
    variable "size" {}
    module "shared" { source = "../../shared/m" }
    output "handle" { value = substr(sha256(lower("\${var.tft_product_name}-\${var.tft_environment_name}-\${var.tft_unit_name}-\${var.tft_edition}")), 0, 8) }
    output "size" { value = var.size }`,
  'tf/units/template/main.tf': 'variable "tft_unit_name" {}',
  'tf/shared/m/main.tf': '',
  'tf/contexts/all/web.tfvars': 'size = "small"',
  'tf/contexts/dev/context.json': context('dev', settings),
  'tf/contexts/prod/context.json': context('prod'),
  'tf/contexts/prod/web.tfvars': 'size = "large"',
});

test('a tf-tasks project runs as it is, and its local state stays with the context that made it', async () => {
  const repo = makeRepo(tfTasks(''));
  const variables = ['product_name=repo', 'environment_name=dev', 'unit_name=web', 'edition=default'].map((pair) => `-var=tft_${pair}`);
  for (const args of [['init'], ['apply', '-auto-approve', '-var=size=small', ...variables]]) execFileSync(tf, args, { cwd: repo.path('tf/units/web'), env: repo.env });
  await repo.ok(['run-all', 'plan', '-detailed-exitcode', '--context', 'dev']);
  await repo.ok([...applyAll, '--context', 'prod']);
  expect(await outputsOf(repo, 'tf/units/web', ['--context', 'prod'])).toEqual({ handle: handle('repo-prod-web-default'), size: 'large' });
  expect(await outputsOf(repo, 'tf/units/web', ['--context', 'dev'])).toEqual({ handle: handle('repo-dev-web-default'), size: 'small' });

  // Its editions go where the tasks look for them, and emptying a state leaves the unit usable.
  const edition = ['--context', 'dev', '--edition', 'pr-1'];
  await repo.ok([...applyAll, ...edition]);
  expect(repo.read('tf/units/web/terraform.tfstate.d/pr-1/terraform.tfstate')).toContain(handle('repo-dev-web-pr-1'));
  await repo.ok(['run-all', 'destroy', '--non-interactive', ...edition]);
  await repo.ok(['edition', 'forget', 'pr-1', '--context', 'dev']);
  await repo.ok(['run-all', 'destroy', '--non-interactive', '--context', 'dev']);
  await repo.ok(['run-all', 'plan', '--context', 'dev']);
});

test('an edition that only tf-tasks has applied is listed, and keeps its context from being removed', async () => {
  const repo = makeRepo(tfTasks('resource "terraform_data" "a" {}'));
  const variables = ['product_name=repo', 'environment_name=dev', 'unit_name=web', 'edition=pr'].map((pair) => `-var=tft_${pair}`);
  for (const args of [['init'], ['workspace', 'new', 'pr'], ['apply', '-auto-approve', '-var=size=small', ...variables]]) {
    execFileSync(tf, args, { cwd: repo.path('tf/units/web'), env: repo.env });
  }
  const editions = async (name: string) => Object.keys(JSON.parse((await repo.ok(['edition', 'list', '--json', '--context', name])).stdout));
  expect([await editions('dev'), await editions('prod')]).toEqual([['default', 'pr'], ['default']]);
  expect((await repo.run(['context', 'rm', 'dev'])).stderr).toContain('--context dev --edition pr');
});

test("a tf-tasks project's S3 keys stay as its tasks make them", async () => {
  const settings = { backend_s3ddb: { tfstate_bucket: 'states', tfstate_ddb_table: 'locks', tfstate_dir: 'd', region: 'eu-west-2', role_arn: '' } };
  const repo = makeRepo(tfTasks('terraform {\n backend "s3" {}\n}', settings));
  const config = await loadProject({ dir: repo.root, env: repo.env, context: 'dev' }).config('tf/units/web');
  expect(Object.fromEntries([...config.remoteState!.config].map(([name, value]) => [name, toPlain(value)]))).toEqual({
    bucket: 'states', dynamodb_table: 'locks', encrypt: true, key: 'components/repo/d/web.tfstate', region: 'eu-west-2', workspace_key_prefix: 'workspaces',
  });
  repo.write({ 'tf/contexts/prod/context.json': context('prod', settings) });
  await expect(loadProject({ dir: repo.root, env: repo.env, context: 'dev' }).config('tf/units/web')).rejects.toThrow('"dev" and "prod" would both keep');
});

test('a plan is not applied in another context than it was made for', async () => {
  const repo = makeRepo({ ...unit('app', 'output "a" { value = 1 }'), 'contexts/dev/context.json': context('dev'), 'contexts/prod/context.json': context('prod') });
  await repo.ok(['run-all', 'plan', '--out-dir', 'plans', '--context', 'prod']);
  const { code, stderr } = await repo.run([...applyAll, '--out-dir', 'plans', '--context', 'dev']);
  expect([code, repo.exists('app/prod.tfstate')]).toEqual([1, false]);
  expect(stderr).toContain('made for context "prod", edition "default", and this run is for context "dev"');
  await repo.ok([...applyAll, '--out-dir', 'plans', '--context', 'prod']);
});

test('an edition on S3 is created on demand, reads the default one where it is missing, and is forgotten', async () => {
  const aws = await startAws();
  await aws.s3.createBucket({ Bucket: 'states' });
  const backend = 'terraform {\n backend "s3" {}\n}\n';
  const repo = makeRepo({
    'contexts/dev/context.json': context('dev', { backends: { r2: { tfstate_bucket: 'states', tfstate_dir: 'd', region: 'eu-west-1', s3_api_endpoint: aws.url } } }),
    ...unit('net', `${backend}output "name" { value = terraform.workspace }`),
    ...unit('app', `${backend}variable "net" {}\nresource "terraform_data" "a" {}\noutput "net" { value = var.net }`, `${dependsOn('net')}inputs = { net = dependency.net.outputs.name }`),
  });
  const [env, dev, edition] = [aws.env, ['--context', 'dev'], ['--context', 'dev', '--edition', 'pr-1']];
  await repo.ok(['apply', '-auto-approve', ...dev], { cwd: 'net', env });
  expect((await repo.ok(['apply', '-auto-approve', ...edition], { cwd: 'app', env })).stdout).toContain('net = "default"');
  expect((await repo.ok(['run-all', 'plan', ...edition], { env })).stdout).toContain('"default" -> "pr-1"');
  expect(await aws.keysIn('states')).toEqual(expect.arrayContaining(['components/repo/d/net.tfstate', 'workspaces/pr-1/components/repo/d/app.tfstate']));
  await repo.ok(['run-all', 'destroy', '--non-interactive', ...edition], { env });
  await repo.ok(['edition', 'forget', 'pr-1', ...dev], { env });
  expect((await aws.keysIn('states')).filter((key) => key!.includes('pr-1'))).toEqual([]);
});
