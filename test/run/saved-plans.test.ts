import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadProject } from '../../src/index.js';
import { makeRepo, type Repo } from '../support/repo.js';
import { dependsOn, outputsOf, unit } from '../support/stack.js';

const db = (value: string, more = '') => unit('db', `resource "terraform_data" "db" { ${more} }\noutput "id" { value = ${value} }`);
const app = (mocks = '', more = '') =>
  unit('app', `variable "id" {}\nresource "terraform_data" "app" { input = var.id }\noutput "id" { value = var.id }\n${more}`, `${dependsOn('db', mocks)}inputs = { id = dependency.db.outputs.id }`);
const planAll = ['run-all', 'plan', '--out-dir', 'plans'];
const applyAll = ['run-all', 'apply', '--non-interactive', '--out-dir', 'plans'];

describe('saved plans', () => {
  test('made with planned values are applied', async () => {
    const repo = makeRepo({ ...db('"known"'), ...app() });
    await repo.ok([...planAll, '--json-out-dir', 'json']);
    expect(JSON.parse(repo.read('json/app/tfplan.json')).variables.id.value).toBe('known');
    await repo.ok(applyAll);
    expect(await outputsOf(repo, 'app')).toEqual({ id: 'known' });
  });

  test('made with unknowns are refused, or made afresh under --replan', async () => {
    const repo = makeRepo({ ...db('terraform_data.db.id'), ...app() });
    await repo.ok(planAll);
    const { code, stderr } = await repo.run(applyAll);
    expect([code, stderr.includes('made with no value yet for dependency.db.outputs.id'), repo.exists('app/terraform.tfstate')]).toEqual([1, true, false]);
    await repo.ok([...applyAll, '--replan', '--resume']);
    expect(await outputsOf(repo, 'app')).toEqual(await outputsOf(repo, 'db'));
  });

  test('of one unit are refused if they hold a mock or a stale value, even without the record beside them', async () => {
    const repo = makeRepo({ ...db('"one"'), ...app('mock_outputs = { id = "mock" }') });
    const refusal = async (...flags: string[]) => {
      const { code, stderr } = await repo.run(['apply', 'saved', ...flags], { cwd: 'app' });
      expect([code, repo.exists('app/terraform.tfstate')]).toEqual([1, false]);
      return stderr;
    };
    await repo.ok(['plan', '-out=saved'], { cwd: 'app' });
    expect(await refusal('--replan')).toContain('A new plan cannot be applied either');
    await repo.ok(['apply', '-auto-approve'], { cwd: 'db' });
    expect(await refusal()).toContain('made with a mock for dependency.db.outputs.id');

    await repo.ok(['plan', '-out', 'saved'], { cwd: 'app' });
    repo.remove('app/saved.tfo.json');
    repo.write(db('"two"'));
    await repo.ok(['apply', '-auto-approve'], { cwd: 'db' });
    expect(await refusal()).toContain('assumed another value of dependency.db.outputs.id');

    await repo.ok(['plan', '-out=saved'], { cwd: 'app' });
    repo.remove('app/saved.tfo.json');
    await repo.ok(['apply', 'saved'], { cwd: 'app' });
    expect(await outputsOf(repo, 'app')).toEqual({ id: 'two' });
  });

  test('of two units cannot share one file', async () => {
    const repo = makeRepo({ ...db('"one"'), ...app() });
    const { code, stderr } = await repo.run(['run-all', 'plan', `-out=${repo.path('shared')}`]);
    expect([code, stderr]).toEqual([1, expect.stringContaining('db saves its plan as')]);
  });

  test('to destroy are applied backwards, and not at all under --forbid-destroy', async () => {
    const repo = makeRepo({ ...db('"one"'), ...app() });
    await repo.ok(['run-all', 'apply', '--non-interactive']);
    await repo.ok([...planAll, '-destroy']);
    expect((await repo.run([...applyAll, '--forbid-destroy'])).stderr).toContain('app: destroy terraform_data.app');
    await repo.ok(applyAll);
    expect(await outputsOf(repo, 'db')).toEqual({});
  });
});

test('a sensitive output appears in no log, report or record', async () => {
  const repo = makeRepo({ ...app(), ...unit('db', 'output "id" {\n value = strrev("drowssap-terces")\n sensitive = true\n}') });
  const reports = ['a.json', 'a.csv', 'a.md', 'a.html'].flatMap((name) => ['--report-file', `reports/${name}`]);
  const debug = ['--log-level', 'trace'];
  const runs = [await repo.ok([...planAll, ...reports, ...debug]), await repo.ok([...applyAll, ...debug]), await repo.ok(['destroy', '-auto-approve', ...debug], { cwd: 'app' })];
  const kept = [repo.root, repo.home].flatMap((dir) => fs.readdirSync(dir, { recursive: true, withFileTypes: true })).filter((entry) => entry.isFile() && !/tfstate|tfplan$/.test(entry.name));
  const texts = [...runs.flatMap(({ stdout, stderr }) => [stdout, stderr]), ...kept.map((entry) => fs.readFileSync(`${entry.parentPath}/${entry.name}`, 'utf8'))];
  expect(kept.map(({ name }) => name)).toEqual(expect.arrayContaining(['a.html', 'tfplan.tfplan.tfo.json']));
  expect([runs[0].stdout.includes('(sensitive)'), texts.filter((text) => text.includes('secret-password'))]).toEqual([true, []]);
});

describe('a reviewed apply', () => {
  async function review(repo: Repo, answers: boolean[], options = {}) {
    const [questions, applied]: string[][] = [[], []];
    const { exitCode } = await loadProject({ dir: repo.root, env: repo.env }).runAll(['apply'], {
      ...options,
      confirm: async (question) => answers[questions.push(question) - 1],
      listener: (event) => void (event.type === 'output' && event.args[0] === 'apply' && !applied.includes(event.unit.name) && applied.push(event.unit.name)),
    });
    return { exitCode, questions, applied };
  }

  test('asks once, and leaves out the units without changes', async () => {
    const repo = makeRepo({ ...db('terraform_data.db.id'), ...app() });
    await expect(review(repo, [false])).rejects.toThrow('Nothing was applied');
    expect(await review(repo, [true])).toEqual({ exitCode: 0, questions: ['Apply the changes to these 2 units?'], applied: ['db', 'app'] });
    expect(await outputsOf(repo, 'app')).toEqual(await outputsOf(repo, 'db'));
    repo.write(app('', 'resource "terraform_data" "more" {}'));
    expect((await review(repo, [true])).applied).toEqual(['app']);
  });

  test('asks again when real inputs lead to other resources than were shown', async () => {
    const repo = makeRepo({ ...db('terraform_data.db.id'), ...app('mock_outputs = { id = "mock" }', 'resource "terraform_data" "each" { for_each = toset([var.id]) }') });
    const { exitCode, questions, applied } = await review(repo, [true, false]);
    expect([exitCode, applied]).toEqual([1, ['db']]);
    expect(questions[1]).toMatch(/app was planned again[^]*add terraform_data\.each\["[0-9a-f-]{36}"\]/);
  });

  test("plans with the arguments and variables of apply, not with plan's", async () => {
    const extra = (command: string) => `extra_arguments "${command}" {\n commands = ["${command}"]\n arguments = ["-var=a=${command}"]\n env_vars = { TF_VAR_b = "${command}" }\n}`;
    const repo = makeRepo(unit('app', 'variable "a" {}\nvariable "b" {}\nvariable "c" {}\noutput "all" { value = [var.a, var.b, var.c] }', `terraform {\n${extra('apply')}\n${extra('plan')}\n}`));
    const env = { ...repo.env, TF_CLI_ARGS_apply: '-var "c=for apply"', TF_CLI_ARGS_plan: '-var c=plan' };
    await loadProject({ dir: repo.root, env }).runAll(['apply'], { confirm: async () => true });
    expect(await outputsOf(repo, 'app')).toEqual({ all: ['apply', 'apply', 'for apply'] });
  });

  test('with --forbid-destroy applies nothing if any plan replaces a resource', async () => {
    const repo = makeRepo({ ...db('"one"', 'triggers_replace = 1'), ...app() });
    await review(repo, [], { approved: true, forbidDestroy: true });
    repo.write(db('"two"', 'triggers_replace = 2'));
    await expect(review(repo, [], { approved: true, forbidDestroy: true })).rejects.toThrow('Nothing was applied');
    expect(await outputsOf(repo, 'db')).toEqual({ id: 'one' });
  });
});
