import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { makeRepo } from '../support/repo.js';
import { dependsOn, logging, logLines, outputsOf, tfCalls, unit } from '../support/stack.js';
import { tf } from '../support/tf.js';

const echoes = (variables: Record<string, string>) =>
  Object.entries(variables).map(([name, body]) => `variable "${name}" {\n${body}\n}\noutput "${name}" { value = [var.${name}] }\n`).join('');
const apply = ['apply', '-auto-approve'];

describe('inputs', () => {
  test('reach TF intact', async () => {
    const repo = makeRepo(unit('app',
      `${echoes({ none: 'type = string\ndefault = "unset"', id: 'type = string', text: 'type = string', nested: 'type = map(string)', any: 'type = any' })}
       variable "large" { type = string }
       variable "larges" { type = list(string) }
       output "large" { value = [sha1(var.large), var.larges == tolist([var.large])] }`,
      `locals { large = join("", [for i in range(1000) : format("%1000s$\${x}\\"\\n", i)]) }
       inputs = {
         none = null, id = 123456789012345678, text = "$\${x} %%{y}", nested = { k = "$\${x} %%{y} \\u0008" }, any = "two words"
         large = local.large, larges = [local.large]
       }`));
    await repo.ok(apply, { cwd: 'app' });
    const large = Array.from({ length: 1000 }, (_, i) => `${String(i).padStart(1000)}\${x}"\n`).join('');
    expect(await outputsOf(repo, 'app')).toEqual({
      none: [null], id: ['123456789012345678'], text: ['${x} %{y}'], nested: [{ k: '${x} %{y} \b' }], any: ['two words'],
      large: [process.getBuiltinModule('node:crypto').createHash('sha1').update(large).digest('hex'), true],
    });
  });

  test('lose to the environment and to var files, also when they travel in a file', async () => {
    const repo = makeRepo({
      ...unit('app', echoes({ a: 'type = string', b: 'type = string', c: 'type = string' }), 'inputs = { a = null, b = format("%200000s", "b"), c = "input" }'),
      'app/terraform.tfvars': 'b = "file"',
    });
    await repo.ok(apply, { cwd: 'app', env: { TF_VAR_a: 'env', TF_VAR_c: '' } });
    expect(await outputsOf(repo, 'app')).toEqual({ a: ['env'], b: ['file'], c: [''] });
  });
});

test('prompts and exit codes pass through, and a unit without a source runs in its own folder', async () => {
  const repo = makeRepo({ ...unit('app', 'module "m" { source = "../modules/m" }'), 'modules/m/main.tf': logging('made') });
  expect((await repo.run(['plan', '-detailed-exitcode'], { cwd: 'app' })).code).toBe(2);
  const declined = await repo.run(['apply'], { cwd: 'app', input: 'no\n' });
  expect([declined.code, declined.stdout.includes('Enter a value'), logLines(repo)]).toEqual([1, true, []]);
  await repo.ok(['apply'], { cwd: 'app', input: 'yes\n' });
  expect([logLines(repo), repo.exists('app/terraform.tfstate')]).toEqual([['made'], true]);
});

test('init runs again only when something that it acts on has changed', async () => {
  const repo = makeRepo({ 'app/terragrunt.hcl': 'terraform { source = "../m" }', 'm/main.tf': 'output "a" { value = 1 }', 'm/child/main.tf': '' });
  const calls = () => tfCalls(repo, ['plan'], { cwd: 'app' });
  expect(await calls()).toEqual(['. init', '. plan']);
  repo.write({ 'm/main.tf': 'output "a" { value = 2 }' });
  expect(await calls()).toEqual(['. plan']);
  repo.write({ 'm/more.tf': 'module "child" { source = "./child" }' });
  expect(await calls()).toEqual(['. init', '. plan']);
});

test('hooks run in order around the command, and keep out of a result', async () => {
  const hook = (type: string, name: string, commands: string, more = '') => `${type} "${name}" {\n commands = [${commands}]\n execute = ["sh", "-c", "echo ${name} $TG_CTX_COMMAND | tee -a ../log.txt"]\n ${more}\n}\n`;
  const repo = makeRepo(unit('app', `${logging('made', 'test -f ../allowed')}output "a" { value = 1 }`, `terraform {
    ${hook('before_hook', 'before', '"apply", "output"')}${hook('after_hook', 'after', '"apply"')}${hook('after_hook', 'always', '"apply"', 'run_on_error = true')}
    ${hook('error_hook', 'matched', '"apply"', 'on_errors = ["local-exec provisioner"]')}${hook('error_hook', 'other', '"apply"', 'on_errors = ["quota"]')}
  }`));
  expect((await repo.run(apply, { cwd: 'app' })).code).toBe(1);
  repo.write({ allowed: '' });
  await repo.ok(apply, { cwd: 'app' });
  expect(await outputsOf(repo, 'app')).toEqual({ a: 1 });
  expect(logLines(repo)).toEqual(['before apply', 'always apply', 'matched apply', 'before apply', 'made', 'after apply', 'always apply', 'before output']);
});

test('a failure is retried or ignored as the errors block says', async () => {
  const flaky = logging('made', '(test -f ../tried || { touch ../tried; echo LinkDown; exit 1; })');
  const repo = makeRepo({
    ...unit('retried', flaky, 'errors {\n retry "net" {\n retryable_errors = ["LinkDown"]\n max_attempts = 2\n sleep_interval_sec = 0\n }\n}'),
    ...unit('ignored', logging('never', 'false'), 'errors {\n ignore "known" {\n ignorable_errors = ["exit status 1"]\n signals = { revert = true }\n }\n}'),
  });
  await repo.ok(['run-all', 'apply', '--non-interactive']);
  expect([logLines(repo), JSON.parse(repo.read('ignored/error-signals.json'))]).toEqual([['made'], { revert: true }]);
});

describe("generated files in the unit's own folder", () => {
  const generate = (mode: string, text: string) => `generate "g" {\n path = "g.tf"\n if_exists = "${mode}"\n contents = "${text}"\n}`;

  test('follow their block, and go when it goes', async () => {
    const repo = makeRepo(unit('app', '', generate('error', '# one')));
    await repo.ok(['exec', '--', 'true'], { cwd: 'app' });
    repo.write({ 'app/terragrunt.hcl': generate('error', '# two') });
    await repo.ok(['exec', '--', 'true'], { cwd: 'app' });
    expect(repo.read('app/g.tf')).toBe('# Generated by Terragrunt. Sig: nIlQXj57tbuaRZEa\n# two');
    repo.write({ 'app/terragrunt.hcl': '' });
    await repo.ok(['exec', '--', 'true'], { cwd: 'app' });
    expect(repo.exists('app/g.tf')).toBe(false);
  });

  test("never lose a user's file", async () => {
    const repo = makeRepo({ ...unit('app', '', generate('overwrite_terragrunt', '# new')), 'app/g.tf': '# mine' });
    expect((await repo.run(['exec', '--', 'true'], { cwd: 'app' })).stderr).toMatch(/terragrunt\.hcl:1:1: Cannot generate file/);
    repo.write({ 'app/terragrunt.hcl': generate('overwrite', '# new') });
    const { stderr } = await repo.ok(['exec', '--', 'true'], { cwd: 'app' });
    expect(repo.read(`app/${/kept as (.+)/.exec(stderr)![1]}`)).toBe('# mine');
  });
});

describe('a local state that Terragrunt left in the cache of a unit without a source', () => {
  async function leftByTerragrunt() {
    const repo = makeRepo(unit('app', `${logging('made').replaceAll('../log', '/dev/null #')}`, 'terraform { source = "." }'));
    await repo.ok(apply, { cwd: 'app' });
    const cached = `${JSON.parse((await repo.ok(['info', 'print'], { cwd: 'app' })).stdout).working_dir}/terraform.tfstate`;
    repo.write({ 'app/terragrunt.hcl': '' });
    return { repo, cached };
  }

  test('is used', async () => {
    const { repo } = await leftByTerragrunt();
    await repo.ok(['plan', '-detailed-exitcode'], { cwd: 'app' });
    expect(repo.exists('app/terraform.tfstate')).toBe(false);
  });

  test("is kept equal to its twin in the unit's folder, and is an error when they differ", async () => {
    const { repo, cached } = await leftByTerragrunt();
    repo.write({ 'app/terraform.tfstate': fs.readFileSync(cached), 'app/more.tf': 'output "a" { value = 1 }' });
    repo.write(unit('user', '', `${dependsOn('app')}inputs = { a = dependency.app.outputs.a }`));
    await repo.ok(['run-all', 'apply', '--non-interactive']);
    expect(fs.readFileSync(cached, 'utf8')).toBe(repo.read('app/terraform.tfstate'));
    execFileSync(tf, ['destroy', '-auto-approve'], { cwd: repo.path('app'), env: repo.env });
    const { code, stderr } = await repo.run(['plan'], { cwd: 'app' });
    expect([code, stderr]).toEqual([1, expect.stringMatching(/ \.\/terraform\.tfstate\n.* \.\/\.terragrunt-cache\/.*terraform\.tfstate/)]);
  });
});

test.each([
  ['a cycle', { ...unit('app', '', dependsOn('db')), ...unit('db', '', dependsOn('app')) }, /terragrunt\.hcl:2:\d+: .*cycle/i],
  ['a missing dependency', unit('app', '', dependsOn('gone')), /terragrunt\.hcl:2:\d+: [^]*config_path = "..\/gone"/],
  ['a dependency path that is a number', unit('app', '', 'dependency "a" { config_path = 7 }'), /terragrunt\.hcl:1:32: .*must be a string/],
  ['an unknown attribute', unit('app', '', '\ninput = {}'), /terragrunt\.hcl:2:1: [^]*Did you mean "inputs"/],
  ['an engine', unit('app', '', 'engine { source = "x" }'), /terragrunt\.hcl:1:1: .*engine/],
  ['prevent_destroy', unit('app', '', 'prevent_destroy = true'), /sets prevent_destroy/],
  ['a newer Terragrunt', unit('app', '', 'terragrunt_version_constraint = ">= 9"'), /terragrunt\.hcl:1:\d+: Unsupported version/],
])('%s stops the run before any TF command', async (_, files, message) => {
  const { code, stderr } = await makeRepo(files).run(['destroy', '-auto-approve', '--log-level', 'debug'], { cwd: 'app' });
  expect([code, stderr.includes('Running ')]).toEqual([1, false]);
  expect(stderr).toMatch(message);
});

describe('dependency outputs', () => {
  const files = {
    'db/terragrunt.hcl': 'terraform { source = "../m" }\nremote_state {\n backend = "local"\n generate = { path = "b.tf", if_exists = "overwrite" }\n config = { path = "${get_terragrunt_dir()}/../db.tfstate" }\n}',
    'm/main.tf': 'output "id" { value = "real" }',
    ...unit('app', echoes({ id: 'type = string' }), `${dependsOn('db', 'mock_outputs = { id = "mock" }')}inputs = { id = dependency.db.outputs.id }`),
  };

  test('come from state with no process, or through a wrapper without the source', async () => {
    const repo = makeRepo({ ...files, wrapper: `#!/bin/sh\nif [ "$1" = output ]; then ${tf} "$@" | sed s/real/wrapped/; else exec ${tf} "$@"; fi` });
    await repo.ok(apply, { cwd: 'db' });
    repo.remove('m');
    repo.remove('db/.terragrunt-cache');
    expect(await tfCalls(repo, apply, { cwd: 'app' })).toEqual(['. init', '. apply']);
    expect(await outputsOf(repo, 'app')).toEqual({ id: ['real'] });
    await repo.ok([...apply, '--tf-path', repo.path('wrapper')], { cwd: 'app' });
    expect(await outputsOf(repo, 'app')).toEqual({ id: ['wrapped'] });
  });

  test('that cannot be read are an error, not a reason to use mocks', async () => {
    const repo = makeRepo({ ...files, 'db.tfstate': '{"version": 4, "outputs": {' });
    const { code, stderr } = await repo.run(apply, { cwd: 'app' });
    expect([code, repo.exists('app/terraform.tfstate')]).toEqual([1, false]);
    expect(stderr).toContain('Cannot read the outputs of ../db');
  });
});

test("hooks of reading and fetching run in the unit's folder, and are told their event", async () => {
  const hook = (type: string, event: string) => `${type}_hook "${type}-${event}" {\n commands = ["${event}"]\n execute = ["sh", "-c", "echo ${type} $TG_CTX_COMMAND >> ../log.txt"]\n}\n`;
  const hooks = ['terragrunt-read-config', 'init-from-module'].flatMap((event) => [hook('before', event), hook('after', event)]);
  const repo = makeRepo({ 'app/terragrunt.hcl': `terraform {\n source = "../m"\n${hooks.join('')}}`, 'm/main.tf': '' });
  await repo.ok(['exec', '--', 'true'], { cwd: 'app' });
  expect(logLines(repo)).toEqual(['after terragrunt-read-config', 'before init-from-module', 'after init-from-module']);
});

test('a flag may follow the plan file, and "apply -destroy" meets the hooks of destroy', async () => {
  const guard = 'terraform {\n before_hook "guard" {\n commands = ["destroy"]\n execute = ["false"]\n }\n}';
  const repo = makeRepo(unit('app', logging('made'), guard));
  await repo.ok(['plan', '-out=saved'], { cwd: 'app' });
  expect((await repo.run(['destroy', 'saved'], { cwd: 'app' })).stderr).toContain('takes no plan file');
  await repo.ok(['apply', 'saved', '-auto-approve'], { cwd: 'app' });
  expect([(await repo.run([...apply, '-destroy'], { cwd: 'app' })).code, logLines(repo)]).toEqual([1, ['made']]);
});

test("a variable without a type gets a collection in Go's JSON, and one with a type gets the value", async () => {
  const module = 'variable "text" {}\nvariable "list" { type = list(string) }\noutput "both" { value = [var.text, var.list] }';
  const repo = makeRepo(unit('app', module, 'inputs = { text = ["<a&b>"], list = ["<a&b>"] }'));
  await repo.ok(apply, { cwd: 'app' });
  expect(await outputsOf(repo, 'app')).toEqual({ both: ['["\\u003ca\\u0026b\\u003e"]', ['<a&b>']] });
});

test('hcl_fmt formats any generated file when it is set, and only HCL files when it is not', async () => {
  const generate = (path: string, more: string) => `generate "${path}" {\n path = "${path}"\n if_exists = "overwrite"\n disable_signature = true\n contents = "a=1"\n ${more}\n}\n`;
  const repo = makeRepo(unit('app', '', generate('a.tfvars', 'hcl_fmt = true') + generate('b.tfvars', '') + generate('c.hcl', '')));
  await repo.ok(['exec', '--', 'true'], { cwd: 'app' });
  expect(['a.tfvars', 'b.tfvars', 'c.hcl'].map((name) => repo.read(`app/${name}`))).toEqual(['a = 1', 'a=1', 'a = 1']);
});
