import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { includesRoot, needs, sourced } from '../../graph/project.js';
import { makeRepo, type Files } from '../../support/repo.js';

const remote = sourced('git::https://example.com/m.git');
const files = {
  'root.hcl': 'locals {\n  atlantis_workflow = "shared"\n  extra_atlantis_dependencies = ["${get_parent_terragrunt_dir()}/VERSION"]\n}\n',
  'modules/app/main.tf': 'module "net" {\n  source = "../net"\n}\n',
  'prod/env.hcl': 'locals {\n  atlantis_autoplan = true\n}\n',
  'prod/app/terragrunt.hcl': `${includesRoot}${sourced('../../modules//app')}${needs('../db')}inputs = {\n  a = file("../../motd.txt")\n}\n`,
  'prod/db/terragrunt.hcl': `${remote}${needs('../../net')}locals {\n  atlantis_terraform_version = "1.9"\n  id = get_aws_account_id()\n}\n`,
  'net/terragrunt.hcl': remote,
  'skipped/terragrunt.hcl': `${remote}locals {\n  atlantis_skip = true\n}\n`,
  'motd.txt': '',
};

async function generate(flags: string, more: Files = {}) {
  return parse((await makeRepo({ ...files, ...more }).ok(['atlantis', 'generate', ...flags.split(' ').filter(Boolean)])).stdout);
}

test('writes a project for each unit, with what it watches and its order', async () => {
  const { projects } = await generate('--create-project-name --depends-on --execution-order-groups --workflow plain');
  const watching = (...paths: string[]) => ({ enabled: false, when_modified: ['*.hcl', '*.tf*', ...paths] });
  expect(projects).toEqual([
    { dir: 'net', name: 'net', workflow: 'plain', execution_order_group: 0, autoplan: watching() },
    { dir: 'prod/db', name: 'prod_db', workflow: 'plain', terraform_version: '1.9', execution_order_group: 1, depends_on: ['net'], autoplan: watching('../../net/terragrunt.hcl') },
    {
      dir: 'prod/app', name: 'prod_app', workflow: 'shared', execution_order_group: 2, depends_on: ['prod_db', 'net'],
      autoplan: watching('../../root.hcl', '../../VERSION', '../db/terragrunt.hcl', '../../net/terragrunt.hcl', '../../modules/app/*.tf*', '../../modules/net/*.tf*'),
    },
  ]);
});

test('--track-reads adds what the unit and its modules read', async () => {
  const { projects } = await generate('--track-reads --filter prod/a*', { 'prod/app/files/x.json': '' });
  expect(projects).toHaveLength(1);
  expect(projects[0].autoplan.when_modified).toEqual(expect.arrayContaining(['../../motd.txt', '../../modules/app/**/*', '../root.hcl', 'files/*']));
});

test('a project file makes one project of its folder', async () => {
  const { projects } = await generate('--project-hcl-files env.hcl --cascade-dependencies=false');
  expect(projects.map(({ dir }: { dir: string }) => dir)).toEqual(['net', 'prod']);
  expect(projects[1].autoplan).toEqual({
    enabled: true,
    when_modified: ['*.hcl', '*.tf*', '**/*.hcl', '**/*.tf*', '../root.hcl', '../VERSION', '../modules/app/*.tf*', '../modules/net/*.tf*', '../net/terragrunt.hcl'],
  });
});

test('keeps workflows and other projects, and odd names stay text', async () => {
  const repo = makeRepo({ '$(x): "y"/terragrunt.hcl': remote, 'atlantis.yaml': 'workflows: {mine: {plan: {steps: [init]}}}\nprojects: [{dir: old, branch: /main/}]\n' });
  await repo.ok(['atlantis', 'generate', '--output', 'atlantis.yaml', '--preserve-projects', '--parallel=false']);
  expect(repo.read('atlantis.yaml')).toBe(`automerge: false
parallel_apply: false
parallel_plan: false
projects:
- autoplan:
    enabled: false
    when_modified:
    - '*.hcl'
    - '*.tf*'
  dir: '$(x): "y"'
- branch: /main/
  dir: old
version: 3
workflows:
  mine:
    plan:
      steps:
      - init
`);
});

test.each([
  [{ 'net/terragrunt.hcl': remote + needs('../prod/app') }, 'Dependency cycle: net -> prod/app -> prod/db -> net'],
  [{ 'net/terragrunt.hcl': `${remote}locals {\n  atlantis_skip = "yes"\n}\n` }, 'local.atlantis_skip must be true or false'],
  [{ 'atlantis.yaml': 'a: [' }, 'atlantis.yaml:1: invalid YAML'],
])('a fault leaves the old file alone', async (more, message) => {
  const repo = makeRepo({ ...files, 'atlantis.yaml': 'version: 3\n', ...more });
  const before = repo.read('atlantis.yaml');
  expect(await repo.run(['atlantis', 'generate', '--output', 'atlantis.yaml'])).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  expect(repo.read('atlantis.yaml')).toBe(before);
});

test('a ladder of dependencies takes no exponential time', async () => {
  const rung = (level: number) => remote + (level === 0 ? '' : needs(`../a${level - 1}`, `../b${level - 1}`));
  const ladder = Object.fromEntries(Array.from({ length: 50 }, (_, level) => ['a', 'b'].map((side) => [`ladder/${side}${level}/terragrunt.hcl`, rung(level)])).flat());
  const { projects } = await generate('--root ladder --execution-order-groups', ladder);
  expect(projects.at(-1)).toMatchObject({ dir: 'b49', execution_order_group: 49, autoplan: { when_modified: { length: 100 } } });
});
