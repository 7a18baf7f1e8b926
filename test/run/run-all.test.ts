import { expect, test } from 'vitest';
import { makeRepo } from '../support/repo.js';
import { copyOfFixture, dependsOn, logging, logLines, tfCalls, unit } from '../support/stack.js';

const applyAll = ['run-all', 'apply', '--non-interactive'];
const destroyAll = ['run-all', 'destroy', '--non-interactive'];
const after = (name: string) => `dependencies { paths = ["../${name}"] }\n`;

test('the example plans, applies, has no changes, and is destroyed', async () => {
  const repo = copyOfFixture('example');
  const plan = ['run-all', 'plan', '-detailed-exitcode'];
  const first = await repo.run(plan);
  expect([first.code, first.stdout.includes('[prod/app]'), first.stdout.includes('Saved the plan')]).toEqual([2, true, false]);
  expect((await repo.ok(applyAll)).stderr).toContain('Resources: 8 add');
  expect((await tfCalls(repo, plan)).map((call) => call.split(' ')[1])).toEqual(Array(6).fill('plan'));
  expect((await repo.ok(destroyAll)).stderr).toContain('Resources: 8 destroy');
});

test('a failure skips only its dependents, --resume goes on from there, and destroy runs backwards', async () => {
  const repo = makeRepo({
    ...unit('net', logging('net')),
    ...unit('db', logging('db', 'test -f ../mended'), after('net')),
    ...unit('app', logging('app'), after('db')),
    ...unit('dns', logging('dns'), after('net')),
  });
  const failed = await repo.run(applyAll);
  expect([failed.code, logLines(repo)]).toEqual([1, ['net', 'dns']]);
  expect(failed.stderr).toMatch(/app +skipped/);
  repo.write({ mended: '', 'dns/more.tf': 'output "a" { value = 1 }' });
  expect((await tfCalls(repo, [...applyAll, '--resume'])).filter((call) => call.endsWith('apply')).sort()).toEqual(['app apply', 'db apply', 'dns apply']);
  repo.remove('log.txt');
  await repo.ok(destroyAll);
  expect(logLines(repo).filter((line) => line !== 'undns')).toEqual(['unapp', 'undb', 'unnet']);
});

test('without a terminal or --non-interactive, apply and destroy refuse', async () => {
  const repo = makeRepo(unit('app', logging('app')));
  for (const command of ['apply', 'destroy']) {
    const { code, stderr } = await repo.run(['run-all', command, '-auto-approve'], { input: 'y\n' });
    expect([code, stderr.includes('--non-interactive'), logLines(repo)]).toEqual([1, true, []]);
  }
});

test('two units on one state are refused before anything runs', async () => {
  const shared = 'remote_state {\n backend = "local"\n generate = { path = "b.tf", if_exists = "overwrite" }\n config = { path = "${get_repo_root()}/one.tfstate" }\n}';
  const repo = makeRepo({ ...unit('a', logging('a'), shared), ...unit('b', logging('b'), shared) });
  const { code, stderr } = await repo.run(applyAll);
  expect([code, logLines(repo)]).toEqual([1, []]);
  expect(stderr).toMatch(/Two units keep their state in .*one\.tfstate[^]*a\/terragrunt\.hcl:1[^]*b\/terragrunt\.hcl:1/);
});

test('prevent_destroy keeps a unit and what it needs', async () => {
  const repo = makeRepo({ ...unit('net', logging('net')), ...unit('db', logging('db'), `${after('net')}prevent_destroy = true`), ...unit('app', logging('app'), after('db')) });
  await repo.ok(applyAll);
  await repo.ok(destroyAll);
  expect(logLines(repo)).toEqual(['net', 'db', 'app', 'unapp']);
});

test('a destroy can be run again although dependencies have no outputs left', async () => {
  const uses = `${dependsOn('net')}inputs = { id = dependency.net.outputs.id }`;
  const repo = makeRepo({
    ...unit('net', 'output "id" { value = "n" }'),
    ...unit('gone', `variable "id" { type = string }\n${logging('gone')}`, uses),
    ...unit('left', `variable "id" { type = string }\n${logging('left')}`, uses),
  });
  await repo.ok(applyAll);
  await repo.ok([...destroyAll, '--exclude-dir', 'left']);
  expect((await repo.ok(destroyAll)).stderr).toMatch(/gone +unchanged/);
  expect(logLines(repo).slice(2)).toEqual(['ungone', 'unleft']);
});

test('--skip-unchanged passes over a unit until its config, module, var file, dependency or state changes', async () => {
  const net = (id: string) => unit('net', `output "id" { value = "${id}" }`);
  const repo = makeRepo({
    ...net('one'),
    ...unit('app', 'variable "id" {}\nvariable "size" {}\nresource "terraform_data" "a" { input = [var.id, var.size, file("../policy.txt")] }', `${dependsOn('net')}inputs = { id = dependency.net.outputs.id }`),
    'app/terraform.tfvars': 'size = 1',
    'policy.txt': 'one',
  });
  const ran = async (command = applyAll) => (await tfCalls(repo, [...command, '--skip-unchanged'])).filter((call) => /plan|apply/.test(call));
  await repo.ok(applyAll);
  expect(await ran(['run-all', 'plan'])).toEqual([]);
  repo.write({ 'app/terraform.tfvars': 'size = 2' });
  expect(await ran()).toEqual(['app apply']);
  repo.write({ 'policy.txt': 'two' });
  expect(await ran()).toEqual(['app apply']);
  repo.write(net('two'));
  expect(await ran()).toEqual(['net apply', 'app apply']);
  repo.remove('app/terraform.tfstate');
  expect(await ran()).toEqual(['app apply']);
  expect((await repo.ok([...applyAll, '--skip-unchanged'])).stderr).toContain('2 unchanged');
});

test('only a plan that another unit needs is read back', async () => {
  const repo = makeRepo({ ...unit('a', 'output "x" { value = 1 }'), ...unit('b', 'resource "terraform_data" "b" {}', after('a')) });
  const { stderr } = await repo.ok(['run-all', 'plan', '--log-level', 'debug']);
  expect([[...stderr.matchAll(/\[(\w)\] Running \S+ show/g)].map(([, name]) => name), stderr.includes('Resources: 1 add')]).toEqual([['a'], true]);
});

test('drift takes no locks, and exits with 2 when a unit differs', async () => {
  const repo = makeRepo({ ...unit('a', 'output "x" { value = 1 }'), ...unit('b', 'output "x" { value = 1 }', after('a')) });
  await repo.ok(applyAll);
  expect((await repo.ok(['drift', '--log-level', 'debug'])).stderr).toMatch(/plan .*-lock=false/);
  repo.write({ 'b/main.tf': 'output "x" { value = 2 }' });
  const { code, stderr } = await repo.run(['drift']);
  expect([code, stderr.includes('1 of 2 units differ from their code: b')]).toEqual([2, true]);
});
