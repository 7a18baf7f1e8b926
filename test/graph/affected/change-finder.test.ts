import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { includesRoot, makeProject, needs, sourced } from '../project.js';

const files = {
  'root.hcl': 'locals {\n  env = read_terragrunt_config(find_in_parent_folders("env.hcl"))\n}\n',
  'env.hcl': '',
  'README.md': '',
  'data/input.txt': 'x',
  'data/provider.tpl': 'x',
  'data/hook.txt': 'x',
  'data/policies/a.json': '{}',
  'data/notes/a.txt': '',
  'data/far.json': '{}',
  'data/linked.tf': '',
  'modules/app/main.tf': 'module "net" {\n  source = "../net"\n}\n',
  'modules/app/files/init.sh': '',
  'modules/net/main.tf': 'module "deep" {\n  source = "../deep"\n}\n',
  'modules/deep/main.tf': 'output "x" {\n  value = file("${path.module}/../../data/far.json")\n}\n',
  'modules/unused/main.tf': '',
  'live/a/included/terragrunt.hcl': includesRoot,
  'live/inputs/terragrunt.hcl': 'inputs = {\n  a = file("../../data/input.txt")\n  b = fileset("../../data", "policies/*.json")\n}\n',
  'live/generate/terragrunt.hcl': 'generate "p" {\n  path = "p.tf"\n  if_exists = "skip"\n  contents = templatefile("../../data/provider.tpl", {})\n}\n',
  'live/hook/terragrunt.hcl': `terraform {
    before_hook "h" {
      commands = ["plan"]
      execute = ["echo", file("../../data/hook.txt")]
    }
    extra_arguments "v" {
      commands = ["apply"]
      optional_var_files = ["\${get_terragrunt_dir()}/../../data/extra.tfvars"]
    }
  }`,
  'live/sourced/terragrunt.hcl': sourced('../../modules//app'),
  'live/inline/terragrunt.hcl': '',
  'live/inline/main.tf': 'module "net" {\n  source = "../../modules/net"\n}\n',
  'live/inline/nested/terragrunt.hcl': needs('..'),
};

function committed(more = {}) {
  const project = makeProject({ ...files, ...more });
  fs.symlinkSync('../../data/linked.tf', project.path('modules/app/linked.tf'));
  project.commit();
  project.git(['checkout', '--quiet', '-b', 'topic']);
  return project;
}

describe('a change selects', () => {
  test.each([
    ['root.hcl', 'live/a/included'],
    ['env.hcl', 'live/a/included'],
    ['live/a/env.hcl', 'live/a/included'],
    ['data/input.txt', 'live/inputs'],
    ['data/policies/new.json', 'live/inputs'],
    ['data/provider.tpl', 'live/generate'],
    ['data/hook.txt', 'live/hook'],
    ['data/extra.tfvars', 'live/hook'],
    ['modules/app/files/init.sh', 'live/sourced'],
    ['data/linked.tf', 'live/sourced'],
    ['modules/deep/new.tf', 'live/inline live/sourced'],
    ['data/far.json', 'live/inline live/sourced'],
    ['live/inline/nested/x.auto.tfvars', 'live/inline/nested'],
    ['README.md', ''],
    ['data/notes/a.txt', ''],
    ['modules/unused/main.tf', ''],
    ['live/inline/terraform.tfstate', ''],
  ])('%s: %s', async (file, expected) => {
    const project = committed();
    project.write({ [file]: `${project.exists(file) ? project.read(file) : ''}\n` });
    expect((await project.names({ affected: '' })).join(' ')).toBe(expected);
  });

  test('the readers of a file that was deleted or renamed', async () => {
    const project = committed();
    project.remove('data/policies/a.json');
    project.git(['mv', 'modules/app/files/init.sh', 'modules/unused']);
    expect(await project.names({ affected: 'main' })).toEqual(['live/inputs', 'live/sourced']);
  });

  test('a unit whose generated file calls the module', async () => {
    const contents = '<<-EOT\n    module "m" {\n      source = "../../modules/unused"\n    }\n  EOT';
    const project = committed({ 'live/caller/terragrunt.hcl': `generate "m" {\n  path = "m.tf"\n  if_exists = "skip"\n  contents = ${contents}\n}\n` });
    project.write({ 'modules/unused/main.tf': '\n' });
    expect(await project.names({ affected: '' })).toEqual(['live/caller']);
  });

  test('a unit whose reads cannot be known', async () => {
    const project = committed({ 'live/doubt/terragrunt.hcl': 'dependency "d" {\n  config_path = "../inline"\n}\ninputs = {\n  a = file(dependency.d.outputs.path)\n}\n' });
    expect(await project.names({ affected: '' })).toEqual([]);
    project.write({ 'README.md': 'new' });
    expect(await project.names({ affected: '' })).toEqual(['live/doubt']);
    expect(await project.names({ filters: ['doubt', '!reading=README.md'] })).toEqual(['live/doubt']);
  });
});

test('reading= sees the same files', async () => {
  const project = committed();
  expect(await project.names({ filters: ['reading=data/*.txt'] })).toEqual(['live/hook', 'live/inputs']);
  expect(await project.names({ unitsReading: ['./modules/deep/main.tf'] })).toEqual(['live/inline', 'live/sourced']);
  expect(await project.names({ filters: ['reading=**/root.hcl'] })).toEqual(['live/a/included']);
});

test('--affected starts at the merge base and counts edits; a range compares two commits', async () => {
  const project = committed();
  project.write({ 'live/inline/main.tf': '' });
  project.commit();
  project.git(['checkout', '--quiet', 'main']);
  project.write({ 'data/hook.txt': 'on main', 'live/later/terragrunt.hcl': '' });
  project.commit();
  project.git(['checkout', '--quiet', 'topic']);
  project.write({ 'data/input.txt': 'uncommitted' });
  expect(await project.names({ affected: '' })).toEqual(['live/inline', 'live/inputs']);
  expect(await project.names({ filterAffected: true, allowDestroy: true })).toEqual(['live/hook', 'live/inline']);
  expect(project.warnings).toEqual([expect.stringContaining('uncommitted edits select nothing')]);
  expect(await project.names({ filters: ['...[HEAD~1] | ./live/**'] }, { workingDir: project.path('live') })).toEqual(['inline', 'inline/nested']);
  await expect(project.select({ filters: ['[HEAD~1...main]'] })).rejects.toThrow('Check out main first');
});

test('find --why gives the reasons', async () => {
  const project = committed();
  project.write({ 'live/env.hcl': '', 'modules/app/files/init.sh': 'x' });
  project.remove('live/hook');
  const { stdout, stderr } = await project.ok(['find', '--affected', '--why']);
  expect(stdout.split('\n')).toEqual([
    'live/a/included  it reads live/env.hcl, which was added',
    'live/hook        it was removed since main',
    'live/sourced     its module file modules/app/files/init.sh changed',
    '',
  ]);
  expect(stderr).toContain('--filter-allow-destroy');
});

test('a shallow clone says what to fetch, and that works', async () => {
  const project = committed();
  project.write({ 'data/hook.txt': 'new' });
  project.commit();
  project.git(['clone', '--quiet', '--depth', '1', pathToFileURL(project.root).href, '../clone']);
  const clone = { workingDir: project.path('../clone') };
  const { message } = await project.select({ affected: 'main' }, clone).catch((error) => error);
  project.git(/shallow clone.*: git (fetch.*)/.exec(message)![1].split(' '), '../clone');
  expect(await project.names({ affected: 'main' }, clone)).toEqual(['live/hook']);
});
