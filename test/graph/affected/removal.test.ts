import fs from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { cacheLayout } from '../../../src/source/layout.js';
import { includesRoot, makeProject, needs, sourced } from '../project.js';

const destroying = { affected: 'HEAD', allowDestroy: true };

test('a removed unit is reported, and joins the run only when that is allowed', async () => {
  const project = makeProject({ 'net/terragrunt.hcl': '', 'db/terragrunt.hcl': needs('../net'), 'app/terragrunt.hcl': needs('../db') });
  project.commit();
  project.remove('net');
  project.remove('db');
  project.write({ 'app/terragrunt.hcl': '' });
  const careful = await project.select({ affected: 'HEAD' });
  expect(careful.units.map(({ name }) => name)).toEqual(['app']);
  expect(careful.leftOut.map(({ name, reason }) => `${name} ${reason}`)).toEqual(['db removed', 'net removed']);
  expect(project.warnings).toHaveLength(2);
  careful.dispose();

  const { units, dispose } = await project.select(destroying);
  const base = project.git(['rev-parse', 'HEAD']);
  expect(units.map(({ name, level, removedSince }) => [name, level, removedSince])).toEqual([['app', 0, undefined], ['db', 1, base], ['net', 2, base]]);
  expect(fs.readFileSync(units[1].configPath, 'utf8')).toBe(needs('../net'));
  dispose();
  expect(fs.existsSync(units[1].dir)).toBe(false);
  expect(project.git(['worktree', 'list']).split('\n')).toHaveLength(1);
});

test('local state is found where it was: beside the unit, in a shared folder and in the cache', async () => {
  const project = makeProject({ '.gitignore': '.state\n*.tfstate\n.terragrunt-cache\n', 'module/main.tf': '', 'old/terragrunt.hcl': sourced('../module') });
  project.commit();
  const cached = (unitDir: string) => join(cacheLayout({ unitDir, source: '../module' }).workingDir, 'terraform.tfstate');
  project.write({ '.state/old/terraform.tfstate': 'shared', 'old/terraform.tfstate': 'beside', [cached(project.path('old')).slice(project.root.length)]: 'cached' });
  project.remove('old/terragrunt.hcl');
  const { units: [{ dir }], dispose } = await project.select(destroying);
  const states = (unitDir: string) => [join(unitDir, '../.state/old/terraform.tfstate'), join(unitDir, 'terraform.tfstate'), cached(unitDir)];
  expect(basename(join(dir, '..'))).toBe(basename(project.root));
  for (const path of states(dir)) fs.appendFileSync(path, ', destroyed');
  dispose();
  expect(states(project.path('old')).map((path) => fs.readFileSync(path, 'utf8'))).toEqual(['shared, destroyed', 'beside, destroyed', 'cached, destroyed']);
});

test('apply destroys a removed unit, with its state and its dependency’s outputs', async () => {
  const project = makeProject({
    '.gitignore': '.state\n.terra*\nbackend.tf\n',
    'root.hcl': `remote_state {
      backend = "local"
      generate = { path = "backend.tf", if_exists = "overwrite" }
      config = { path = "\${get_parent_terragrunt_dir()}/.state/\${path_relative_to_include()}/terraform.tfstate" }
    }`,
    'net/terragrunt.hcl': includesRoot,
    'net/main.tf': 'output "id" {\n  value = "n1"\n}\n',
    'old/terragrunt.hcl': `${includesRoot}${sourced('../module')}dependency "net" {\n  config_path = "../net"\n}\ninputs = dependency.net.outputs\n`,
    'module/main.tf': 'variable "id" {}\nresource "terraform_data" "this" {\n  input = var.id\n}\n',
  });
  project.commit();
  await project.ok(['run-all', 'apply', '--non-interactive']);
  project.git(['rm', '-r', '--quiet', 'old', 'module']);
  const resources = () => JSON.parse(project.read('.state/old/terraform.tfstate')).resources;
  const apply = ['run-all', 'apply', '--non-interactive', '--affected=HEAD'];
  expect((await project.ok(apply)).stderr).toContain('old was removed since HEAD');
  expect(resources()).toHaveLength(1);
  await project.ok([...apply, '--filter-allow-destroy']);
  expect(resources()).toHaveLength(0);
});

test('in a git hook, the index that is being committed stays as it is', async () => {
  const project = makeProject({ 'old/terragrunt.hcl': '' });
  project.commit();
  project.git(['rm', '-r', '--quiet', 'old']);
  await project.select(destroying, { env: { ...project.env, GIT_INDEX_FILE: project.path('.git/index') } });
  expect(project.git(['status', '--porcelain'])).toBe('D  old/terragrunt.hcl');
});

test('renaming the parent config removes no unit', async () => {
  const child = (name: string) => `include {\n  path = find_in_parent_folders("${name}")\n}\n`;
  const project = makeProject({ 'terragrunt.hcl': '', 'a/terragrunt.hcl': child('terragrunt.hcl') });
  project.commit();
  project.git(['mv', 'terragrunt.hcl', 'root.hcl']);
  project.write({ 'a/terragrunt.hcl': child('root.hcl') });
  expect(await project.names(destroying)).toEqual(['a']);
});

test.each([
  ['terragrunt.hcl', 'remote_state {\n  backend = "s3"\n  config = { bucket = "b", key = "fixed" }\n}\n'],
  ['main.tf', 'terraform {\n  backend "gcs" {\n    bucket = "b"\n    prefix = "fixed"\n  }\n}\n'],
  ['terraform.tfstate', '{"lineage": "1-2-3"}'],
])('a unit that moved with its state (%s) is not destroyed', async (file, text) => {
  const project = makeProject({ 'old/terragrunt.hcl': '', [`old/${file}`]: text });
  project.commit();
  project.git(['mv', 'old', 'new']);
  await expect(project.select(destroying)).rejects.toThrow('old was removed, but new uses its state');
  expect(await project.names({ ...destroying, excludeDirs: ['old'] })).toEqual(['new']);
});
