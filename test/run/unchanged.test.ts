import { expect, test } from 'vitest';
import { makeRepo } from '../support/repo.js';
import { outputsOf, unit } from '../support/stack.js';

const applyAll = ['run-all', 'apply', '--non-interactive', '--skip-unchanged'];

test('a unit runs again when a folder that an input names, or a state that it reads by itself, has changed', async () => {
  const repo = makeRepo({
    'code/a.txt': 'one',
    ...unit('up', 'variable "dir" {}\noutput "text" { value = file("${var.dir}/a.txt") }', 'inputs = { dir = "${get_repo_root()}/code" }'),
    ...unit('reader', 'data "terraform_remote_state" "up" {\n backend = "local"\n config = { path = "../up/terraform.tfstate" }\n}\noutput "text" { value = data.terraform_remote_state.up.outputs.text }',
      'dependencies { paths = ["../up"] }'),
  });
  await repo.ok(applyAll);
  repo.write({ 'code/a.txt': 'two' });
  await repo.ok(applyAll);
  expect(await outputsOf(repo, 'reader')).toEqual({ text: 'two' });
});

test('a saved plan is applied although nothing else has changed', async () => {
  const repo = makeRepo(unit('app', 'resource "terraform_data" "a" {}\noutput "id" { value = terraform_data.a.id }'));
  const ids = [];
  for (const more of [[], ['-replace=terraform_data.a']]) {
    await repo.ok(['run-all', 'plan', '--out-dir', 'plans', ...more]);
    await repo.ok([...applyAll, '--out-dir', 'plans']);
    ids.push((await outputsOf(repo, 'app')).id);
  }
  expect(ids[1]).not.toBe(ids[0]);
});

test("a unit that is passed over leaves no older plan, and a resumed run does not take another run's for its own", async () => {
  const repo = makeRepo(unit('app', 'output "a" { value = "old" }'));
  const saving = ['run-all', 'plan', '--json-out-dir', 'json', '-out=saved'];
  await repo.ok(saving);
  await repo.ok(applyAll);
  expect((await repo.ok([...saving, '--skip-unchanged'])).stderr).toContain('nothing has changed');
  expect([repo.exists('json/app/tfplan.json'), repo.exists('app/saved')]).toEqual([false, false]);
  await repo.ok(['run-all', 'apply', 'saved', '--non-interactive']);

  await repo.ok(['run-all', 'plan', '--out-dir', 'plans']);
  repo.write({ ...unit('app', 'output "a" { value = "new" }'), ...unit('broken', 'nonsense') });
  await repo.run(['run-all', 'plan']);
  await repo.run(['run-all', 'plan', '--resume', '--out-dir', 'plans']);
  expect((await repo.run(['run-all', 'plan', '--resume', '--out-dir', 'plans'])).stderr).toContain('it succeeded in the run that this one resumes');
  repo.remove('broken');
  await repo.ok(['run-all', 'apply', '--non-interactive', '--out-dir', 'plans']);
  expect(await outputsOf(repo, 'app')).toEqual({ a: 'new' });
});
