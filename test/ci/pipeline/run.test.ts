import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { shellWord } from '../../../src/ci/pipeline/script.js';
import { cliPath, makeRepo, makeTempDir } from '../../support/repo.js';
import { oddNames } from './graphs.js';
import { gitlabCiLocal } from './validators.js';

const tfo = ['--tfo-command', [process.execPath, cliPath].map(shellWord).join(' ')];

/** A unit "hub", and units that pass its id on. Their states lie outside the repository, as if remote. */
function makeStack(names: string[]) {
  const states = makeTempDir();
  const unit = (state: string, rest = '') => `terraform { source = "../../module" }
remote_state {
  backend = "local"
  config  = { path = ${JSON.stringify(join(states, state))} }
}
${rest}`;
  const dependent = 'dependency "hub" { config_path = "../hub" }\ninputs = { given = dependency.hub.outputs.id }\n';
  const repo = makeRepo({
    'module/main.tf': `terraform {\n  backend "local" {}\n}\nvariable "given" { default = "" }\nresource "terraform_data" "this" { input = var.given }
output "id" { value = terraform_data.this.id }\noutput "given" { value = var.given }\n`,
    'my live/hub/terragrunt.hcl': unit('hub'),
    ...Object.fromEntries(names.map((name, index) => [`my live/${name}/terragrunt.hcl`, unit(String(index), dependent)])),
  });
  const outputs = (state: string | number) => JSON.parse(fs.readFileSync(join(states, String(state)), 'utf8')).outputs;
  const expectApplied = () => expect(names.map((_, index) => outputs(index).given.value)).toEqual(names.map(() => outputs('hub').id.value));
  return { repo, states, expectApplied };
}

// gitlab-ci-local moves files with rsync.
test.runIf(spawnSync('rsync', ['--version']).status === 0)('a GitLab pipeline plans and applies 20 units, each job in its own checkout', async () => {
  const { repo, expectApplied } = makeStack([...oddNames, ...Array.from({ length: 19 - oddNames.length }, (_, index) => `app${index}`)]);
  await repo.ok(['ci', 'gitlab', '--jobs', '3', '--out', '../.gitlab-ci.yml', ...tfo], { cwd: 'my live' });
  repo.git(['add', '--all']);
  repo.git(['commit', '--quiet', '--message=stack']);
  const { status, output } = gitlabCiLocal(repo, ['--shell-isolation', '--manual', 'approve']);
  expect(status, output).toBe(0);
  expectApplied();
  expect(output.match(/PASS +apply \d/g)).toHaveLength(3);
  expect(repo.read('.tfo-ci/report.md')).toContain('app11');
  expect(fs.readdirSync(repo.root, { recursive: true }).filter((name) => /(^|\/)made$/.test(String(name)))).toEqual([]);
});

test("a workflow's commands plan and apply the units that its first job selects", async () => {
  const { repo, states, expectApplied } = makeStack(['$(touch made) *', 'app', 'b', 'c']);
  repo.write({ 'my live/left out/terragrunt.hcl': '' });
  const { jobs } = parse((await repo.ok(['ci', 'github', '--dynamic', '--jobs=3', '--exclude-dir', 'left out', ...tfo], { cwd: 'my live' })).stdout);
  const env = { ...repo.env, GITHUB_WORKSPACE: repo.root, GITHUB_OUTPUT: repo.path('outputs'), GITHUB_STEP_SUMMARY: repo.path('summary') };
  function runJob(name: string, matrix: Record<string, string> = {}) {
    for (const { run = '' } of jobs[name].steps) {
      execFileSync('sh', ['-ec', run.replace(/\$\{\{ matrix\.(\w+) \}\}/g, (_: string, key: string) => matrix[key])], { cwd: repo.root, env, stdio: 'pipe' });
    }
  }
  const entries = (name: string) => JSON.parse(new RegExp(`^${name}=(.*)`, 'm').exec(repo.read('outputs'))![1]);
  runJob('select');
  for (const entry of entries('plan')) runJob('plan', entry);
  runJob('plan-summary');
  expect([fs.readdirSync(states).filter((name) => fs.statSync(join(states, name)).size > 0), repo.read('summary')]).toEqual([[], expect.stringContaining('hub')]);
  expect(fs.statSync(repo.path('.tfo-ci/plans/1.tgz')).mode & 0o777).toBe(0o600);
  for (const entry of entries('shared')) runJob('apply-shared', entry);
  expect(await repo.run(['ci', 'apply', '--non-interactive', '--plans', '../.tfo-ci/plans/2.tgz'], { cwd: 'my live' })).toMatchObject({ code: 1 });
  for (const entry of entries('apply')) runJob('apply', entry);
  expectApplied();
  expect(repo.exists('made')).toBe(false);
});

test("a stack's units are generated for the pipeline and again in the job", async () => {
  const repo = makeRepo({
    'live/terragrunt.stack.hcl': 'unit "a" {\n  source = "../unit"\n  path = "a"\n}\n',
    'unit/terragrunt.hcl': '',
    'unit/main.tf': 'output "a" { value = 1 }',
  });
  expect((await repo.ok(['ci', 'gitlab'], { cwd: 'live' })).stdout).toContain(' .terragrunt-stack/a\n');
  repo.remove('live/.terragrunt-stack');
  await repo.ok(['ci', 'plan', '--plans', '1.tgz', '.terragrunt-stack/a'], { cwd: 'live' });
  expect(repo.exists('live/1.tgz')).toBe(true);
});

test.each([
  [['gitlab', '--template', 'job.yml'], /job\.yml: a template cannot set "script"/],
  [['github', '--template', 'broken.yml'], /broken\.yml:2: /],
  [['gitlab', '--', '--paralelism=2'], /Did you mean "--parallelism"/],
  [['gitlab', '--jobs=0'], /at least 1/],
  [['plan', '--plans=1.tgz', 'gone'], /There is no unit gone/],
  [['apply', '--plans=absent.tgz'], /artifact has expired/],
])('ci %j is refused', async (args, message) => {
  const repo = makeRepo({ 'job.yml': 'script: x', 'broken.yml': 'a: 1\na: 2', 'app/terragrunt.hcl': '' });
  expect(await repo.run(['ci', ...args])).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
});

test('flags that say what is deployed reach the jobs, but credentials do not', async () => {
  const repo = makeRepo({ 'app/terragrunt.hcl': '', 'job.yml': 'image: ours\ninclude: [{ local: base.yml }]\n' });
  const args = ['ci', 'gitlab', '--edition=try', '--feature', 'a=b c', '--template=job.yml', '--no-replan', '--', '--forbid-destroy'];
  const { stdout, stderr } = await repo.ok(args, { env: { TG_SOURCE_MAP: 'a=git::https://me:hunter2@host.test/a' } });
  expect([stdout.includes('hunter2'), stderr]).toEqual([false, expect.stringContaining('TFO_SOURCE_MAP')]);
  expect(stdout.match(/'--feature=a=b c' --edition=try --forbid-destroy( app)?\n/g)).toHaveLength(2);
  expect(parse(stdout)).toMatchObject({ include: [{ local: 'base.yml' }], '.tfo': { image: 'ours' }, approve: { when: 'manual', allow_failure: false } });
});
