import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { stackLockName } from '../../../src/graph/stack/lock.js';
import { acquireLock } from '../../../src/host/lock.js';
import { makeRepo, type Files, type Repo } from '../../support/repo.js';

const block = (kind: string, name: string, source: string, more = '') => `${kind} "${name}" {\n  source = "${source}"\n  path = "${name}"\n  ${more}\n}\n`;
const unit = (name: string, more = `values = { name = "${name}" }`) => block('unit', name, '${get_repo_root()}/catalog/app', more);
const stackFile = 'live/terragrunt.stack.hcl';
const state = '{"version": 4, "serial": 1, "lineage": "x"}';

const stackRepo = (stack: string, more: Files = {}) =>
  makeRepo({
    'catalog/app/terragrunt.hcl': 'inputs = { name = values.name }\n',
    'catalog/app/main.tf': 'variable "name" {}\noutput "name" { value = var.name }\noutput "id" { value = 123456789012345678 }\n',
    'catalog/pair/terragrunt.stack.hcl': unit('db', 'values = { name = "${values.env}-db" }'),
    [stackFile]: stack,
    ...more,
  });
const tfo = (repo: Repo, ...args: string[]) => repo.ok(args, { cwd: 'live' });
const filesIn = (repo: Repo, dir: string) =>
  fs.readdirSync(repo.path(dir), { recursive: true, encoding: 'utf8' }).filter((name) => fs.statSync(repo.path(dir, name)).isFile()).map((name) => name.replaceAll('\\', '/')).sort();

test('applies nested stacks and autoincludes in order, and prints their outputs', async () => {
  const wiring = 'dependency "base" { config_path = stack.base.path }\ninputs = { name = "${local.prefix}-${dependency.base.outputs.db.name}" }';
  const repo = stackRepo(
    `locals { prefix = upper("web") }\n${block('stack', 'base', '../catalog/pair', 'values = { env = "dev" }')}${unit('web', `values = { name = "" }\nautoinclude {\n${wiring}\n}`)}`,
  );
  expect((await repo.run(['stack', 'output'], { cwd: 'live' })).stderr).toContain('Run "tfo stack generate" first');
  await tfo(repo, 'stack', 'run', 'apply', '--non-interactive');
  expect((await tfo(repo, 'stack', 'output', 'web')).stdout).toBe('web = {\n  id   = 123456789012345678\n  name = "WEB-dev-db"\n}\n');
  expect(JSON.parse((await tfo(repo, 'stack', 'output', '--json', 'base.db.name')).stdout)).toEqual({ base: { db: { name: 'dev-db' } } });
  expect((await tfo(repo, 'stack', 'output', '--raw', 'base.db.id')).stdout).toBe('123456789012345678');
  expect((await repo.run(['stack', 'output', '--raw', 'web'], { cwd: 'live' })).code).toBe(1);

  await tfo(repo, 'stack', 'clean');
  expect(filesIn(repo, 'live/.terragrunt-stack')).toEqual(['base/.terragrunt-stack/db/terraform.tfstate', 'web/terraform.tfstate']);
  await tfo(repo, 'stack', 'run', 'plan', '-detailed-exitcode');
});

describe('generating again', () => {
  test('leaves current files untouched, and removes those that the source or the stack dropped', async () => {
    const repo = stackRepo(unit('a'), { 'catalog/app/old/extra.tf': '' });
    await tfo(repo, 'stack', 'generate');
    const before = fs.statSync(repo.path('live/.terragrunt-stack/a/main.tf'));
    repo.remove('catalog/app/old');
    repo.write({ [stackFile]: unit('a', ''), 'live/.terragrunt-stack/a/notes.txt': 'mine' });
    await tfo(repo, 'stack', 'generate');
    expect(filesIn(repo, 'live/.terragrunt-stack/a').filter((name) => !name.startsWith('.'))).toEqual(['main.tf', 'notes.txt', 'terragrunt.hcl']);
    expect(fs.statSync(repo.path('live/.terragrunt-stack/a/main.tf')).ctimeMs).toBe(before.ctimeMs);
  });

  test('removes what is no longer declared, but no state and no file of the user', async () => {
    const beside = 'no_dot_terragrunt_stack = true\nvalues = { name = "x", env = "x" }';
    const repo = stackRepo(unit('kept') + unit('gone') + unit('kept/inner') + unit('out', beside) + block('stack', 'env', '../catalog/pair', beside));
    await tfo(repo, 'stack', 'generate');
    const survivors = [
      '.terragrunt-stack/gone/.terragrunt-cache/x/y/terraform.tfstate',
      '.terragrunt-stack/gone/custom-name.json',
      '.terragrunt-stack/gone/terraform.tfstate.d/prod/terraform.tfstate',
      'env/.terragrunt-stack/db/errored.tfstate',
      'out/README.md',
    ];
    repo.write({ ...Object.fromEntries(survivors.map((name) => [`live/${name}`, state])), 'live/.terragrunt-stack/gone/.terraform/terraform.tfstate': '{}' });
    repo.write({ [stackFile]: unit('kept') });
    expect((await tfo(repo, 'stack', 'generate')).stderr).toMatch(/Kept .*custom-name.json: it is a state file/);
    expect(filesIn(repo, 'live').filter((name) => !/^\.terragrunt-stack\/kept\/[^/]+$/.test(name))).toEqual([...survivors, 'terragrunt.stack.hcl']);
  });

  test('keeps a folder beside the stack file that was taken over and edited', async () => {
    const repo = stackRepo(unit('a') + unit('mine', 'no_dot_terragrunt_stack = true'));
    await tfo(repo, 'stack', 'generate');
    repo.write({ [stackFile]: unit('a'), 'live/mine/terragrunt.hcl': '# edited' });
    expect((await tfo(repo, 'stack', 'generate')).stderr).toContain('it has been edited');
    expect(filesIn(repo, 'live/mine')).toEqual(['main.tf', 'terragrunt.hcl']);
  });

  test('changes nothing if one source is missing', async () => {
    const repo = stackRepo(unit('a'));
    await tfo(repo, 'stack', 'generate');
    repo.write({ [stackFile]: block('unit', 'b', '../catalog/nope') });
    expect((await repo.run(['stack', 'generate'], { cwd: 'live' })).stderr).toMatch(/terragrunt.stack.hcl:2:12: Cannot get unit "b"/);
    expect(repo.exists('live/.terragrunt-stack/a/terragrunt.hcl')).toBe(true);
  });
});

test('update_source_with_cas keeps relative sources inside a git catalog', async () => {
  const relative = 'update_source_with_cas = true';
  const repo = makeRepo({
    'catalog/stacks/one/terragrunt.stack.hcl': block('unit', 'app', '../..//units/app', relative),
    'catalog/units/app/terragrunt.hcl': `terraform {\n  source = "../..//modules/app"\n  ${relative}\n}\n`,
    'catalog/modules/app/main.tf': 'output "from" { value = "catalog" }\n',
  });
  for (const args of [['init', '-q'], ['add', '.'], ['commit', '-qm', 'Add'], ['tag', 'v1']]) repo.git(args, 'catalog');
  repo.write({ [stackFile]: block('stack', 'one', 'git::file://${get_repo_root()}/catalog//stacks/one?ref=v1'), 'catalog/modules/app/main.tf': 'uncommitted' });
  await tfo(repo, 'stack', 'run', 'apply', '--non-interactive');
  expect((await tfo(repo, 'stack', 'output', '--raw')).stdout).toBe('catalog');
});

test('only a filter that says type=stack limits generation', async () => {
  const repo = stackRepo(unit('a'), { 'live/other/terragrunt.stack.hcl': unit('b') });
  await tfo(repo, 'stack', 'generate', '--filter', 'other | type=stack', '--filter', 'a');
  expect([repo.exists('live/.terragrunt-stack'), repo.exists('live/other/.terragrunt-stack/b')]).toEqual([false, true]);
});

test.skipIf(process.platform === 'win32')('a file with a sensitive value is private', async () => {
  const repo = stackRepo(unit('a', 'values = { name = sensitive("hunter2") }'));
  await tfo(repo, 'stack', 'generate');
  expect(fs.statSync(repo.path('live/.terragrunt-stack/a/terragrunt.values.hcl')).mode & 0o777).toBe(0o600);
});

test.each([
  [unit('a') + unit('a'), 'Duplicate unit name'],
  [unit('a') + block('stack', './a', '../catalog/pair'), 'Duplicate path'],
  [unit('../a'), 'must be relative and stay inside'],
  [unit('a', 'valeus = {}'), 'Did you mean "values"?'],
  [unit('a', 'values = { "a b" = 1 }'), 'not a valid name'],
  [block('unit', 'a', '../catalog/pair'), 'has no terragrunt.hcl'],
  [block('stack', 'again', '${get_repo_root()}/live'), 'Does a stack declare itself?'],
])('refuses %j', async (stack, message) => {
  const { code, stderr } = await stackRepo(stack).run(['stack', 'generate'], { cwd: 'live' });
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
});

test('generating and cleaning wait for another process that is writing the stack', async () => {
  const repo = stackRepo(unit('web'));
  for (const [command, generated] of [['generate', true], ['clean', false]] as const) {
    const lock = await acquireLock(repo.path('live', stackLockName));
    const { output, done } = repo.start(['stack', command], { cwd: 'live' });
    await vi.waitFor(() => expect(output.stderr).toContain(`Waiting for another tfo (process ${process.pid})`), 30_000).finally(() => {
      const meanwhile = repo.exists('live/.terragrunt-stack');
      lock.release();
      expect(meanwhile).toBe(!generated);
    });
    expect((await done).code).toBe(0);
    expect([repo.exists('live/.terragrunt-stack'), repo.exists(`live/${stackLockName}`)]).toEqual([generated, false]);
  }
});
