import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { estate, makeProject, needs, sourced } from './project.js';

describe('finding units', () => {
  test('takes hidden, generated and JSON units, but nothing from caches', async () => {
    const project = makeProject({
      '.hidden/terragrunt.hcl': '',
      'json/terragrunt.hcl.json': '{}',
      'stack/.terragrunt-stack/a/terragrunt.hcl': '',
      'json/.terragrunt-cache/x/terragrunt.hcl': '',
      'json/.terraform/modules/x/terragrunt.hcl': '',
    });
    expect(await project.names()).toEqual(['.hidden', 'json', 'stack/.terragrunt-stack/a']);
    expect(await project.names({ noHidden: true })).toEqual(['json']);
  });

  test('takes a tf-tasks unit, and warns of units in the oldest format', async () => {
    const project = makeProject({ 'tf/contexts/dev/context.json': '{}', 'tf/units/app/main.tf': 'variable "tft_unit_name" {}', 'old/terraform.tfvars': 'terragrunt = {}' });
    expect(await project.names()).toEqual(['tf/units/app']);
    expect(project.warnings).toEqual([expect.stringContaining('tfo migrate')]);
  });

  test('neither runs nor evaluates a parent named terragrunt.hcl', async () => {
    const project = makeProject({
      'terragrunt.hcl': 'dependencies {\n  paths = read_terragrunt_config(find_in_parent_folders("env.hcl")).locals.paths\n}\n',
      'dev/env.hcl': 'locals {\n  paths = []\n}\n',
      'dev/app/terragrunt.hcl': 'include {\n  path = find_in_parent_folders()\n}\n',
    });
    expect(await project.names()).toEqual(['dev/app']);
    expect(await project.names({ excludeDirs: ['dev'] })).toEqual([]);
    expect(project.warnings).toEqual([]);
  });

  test('runs a unit that is above others, or included, when it is more than a parent', async () => {
    const include = (path: string) => `include {\n  path = "${path}/terragrunt.hcl"\n}\n`;
    const project = makeProject({
      'above/terragrunt.hcl': '',
      'above/below/terragrunt.hcl': '',
      'needed/terragrunt.hcl': '',
      'needed/child/terragrunt.hcl': include('..') + needs('..'),
      'base/terragrunt.hcl': sourced('../module'),
      'copy/terragrunt.hcl': include('../base'),
      'common/terragrunt.hcl': '',
      'user/terragrunt.hcl': include('../common'),
    });
    expect(await project.names()).toEqual(['above', 'above/below', 'base', 'copy', 'needed', 'needed/child', 'user']);
  });

  test('follows links to folders only when asked, and survives loops', async () => {
    const project = makeProject({ 'live/a/terragrunt.hcl': '', 'other/b/terragrunt.hcl': '' });
    for (const [target, link] of [['../other', 'live/link'], ['..', 'live/a/up'], ['../live', 'other/back'], ['self', 'live/self']]) fs.symlinkSync(target, project.path(link));
    const live = { workingDir: project.path('live') };
    expect(await project.names({}, live)).toEqual(['a']);
    expect(await project.names({ followLinks: true }, live)).toEqual(['a', 'link/b']);
  });

  test('a dependency named through a link is the unit that was found', async () => {
    const project = makeProject({ 'a/terragrunt.hcl': needs('../link'), 'z/terragrunt.hcl': '' });
    fs.symlinkSync('z', project.path('link'));
    expect((await project.select({ withDependencies: true })).units.map(({ name }) => name)).toEqual(['z', 'a']);
  });
});

describe('order', () => {
  test('holds through units that are not selected', async () => {
    const project = makeProject(estate);
    const { units, order } = await project.select({ includeDirs: ['dev/vpc', 'dev/apps'] });
    expect(units.map(({ name, level }) => [name, level])).toEqual([['dev/vpc', 0], ['dev/apps/api', 1]]);
    expect([...order]).toEqual([
      [project.path('dev/vpc'), []],
      [project.path('dev/db'), [project.path('dev/vpc')]],
      [project.path('dev/apps/api'), [project.path('dev/db')]],
    ]);
    expect(units[0].dependencies).toEqual([project.path('global/dns')]);
  });

  test('a dependency on a stack waits for all its units', async () => {
    const project = makeProject({
      'app/terragrunt.hcl': 'dependency "net" {\n  config_path = "../net"\n}\n',
      'net/terragrunt.stack.hcl': '',
      'net/.terragrunt-stack/a/terragrunt.hcl': '',
      'net/.terragrunt-stack/b/terragrunt.hcl': '',
    });
    expect((await project.select()).order.get(project.path('app'))).toHaveLength(2);
  });

  test('each config is read in its own environment', async () => {
    const project = makeProject({ 'a/terragrunt.hcl': 'dependencies {\n  paths = [get_env("NEEDS")]\n}\n', 'b/terragrunt.hcl': '' });
    const { units } = await project.select({}, { envFor: async () => ({ NEEDS: '../b' }) });
    expect(units.map(({ name }) => name)).toEqual(['b', 'a']);
  });

  test('a cycle error points at every edge', async () => {
    const project = makeProject({ 'a/terragrunt.hcl': needs('../b'), 'b/terragrunt.hcl': `\n${needs('../c')}`, 'c/terragrunt.hcl': needs('../a'), 'd/terragrunt.hcl': '' });
    const { message } = await project.select().catch((error) => error);
    expect(message).toContain('Dependency cycle: a -> b -> c -> a');
    expect(message).toMatch(/b.terragrunt\.hcl:3:\d+: b depends on c\n {2}3 \| {3}paths = \["\.\.\/c"\]/);
    expect(message.match(/depends on/g)).toHaveLength(3);
    expect(await project.names({}, { tolerant: true })).toEqual(['a', 'b', 'c', 'd']);
  });

  test('a missing dependency is an error with its line and a suggestion', async () => {
    const project = makeProject({ 'app/terragrunt.hcl': needs('../netwrok'), 'network/terragrunt.hcl': '' });
    await expect(project.select()).rejects.toThrow(/terragrunt\.hcl:2:\d+: Missing dependency: app depends on netwrok.*Did you mean "network"/);
  });

  test('a broken unit stops the run only if it is selected', async () => {
    const project = makeProject({ 'good/terragrunt.hcl': '', 'syntax/terragrunt.hcl': 'inputs = {', 'typo/terragrunt.hcl': 'imputs = {}' });
    await expect(project.select({ excludeDirs: ['typo'] })).rejects.toThrow(/syntax.terragrunt\.hcl:1/);
    await expect(project.select({ excludeDirs: ['syntax'] })).rejects.toThrow(/typo.terragrunt\.hcl:1/);
    expect(await project.names({ includeDirs: ['good'] })).toEqual(['good']);
  });
});

describe('flags', () => {
  test.each([
    [{ includeDirs: ['dev'] }, 'dev/apps/api dev/db dev/vpc'],
    [{ includeDirs: ['./*/apps/', 'global/**'] }, 'dev/apps/api global/dns prod/apps/api'],
    [{ includeDirs: ['{dev,prod}/db'], excludeDirs: ['prod'] }, 'dev/db'],
    [{ includeDirs: ['.'], excludeDirs: ['**/{apps,db,vpc}'] }, 'global/dns'],
    [{ includeDirs: ['dev/db'], withDependencies: true }, 'dev/db dev/vpc global/dns'],
    [{ includeDirs: ['dev/db'], withDependencies: true, withDependents: true, excludeDirs: ['dev/vpc'] }, 'dev/apps/api dev/db global/dns'],
    [{ includeDirs: ['prod'], filters: ['db'] }, 'prod/db'],
    [{ includeUnits: ['dev/*'], excludeUnits: ['dev/vpc'] }, 'dev/db'],
    [{ includeUnitsWithDependencies: ['dev/vpc'] }, 'dev/vpc global/dns'],
  ])('%j', async (options, expected) => {
    expect((await makeProject(estate).names(options)).join(' ')).toBe(expected);
  });

  test('an include that matches nothing is an error', async () => {
    await expect(makeProject(estate).select({ includeDirs: ['dev', 'prod/vcp'] })).rejects.toThrow(/"prod\/vcp" matches no unit.*Did you mean "prod\/vpc"/);
  });

  test('a folder with glob characters is selected by its name or absolute path', async () => {
    const project = makeProject({ 'é [1]/a/terragrunt.hcl': '', 'other/terragrunt.hcl': '' });
    expect(await project.names({ includeDirs: ['é [1]'] })).toEqual(['é [1]/a']);
    expect(await project.names({ includeDirs: [project.path('é [1]')] })).toEqual(['é [1]/a']);
    expect(await project.names({ filters: ['{./é [1]/a}'] })).toEqual(['é [1]/a']);
  });

  test('dependencies outside the working directory run only when asked for', async () => {
    const project = makeProject(estate);
    const dev = { workingDir: project.path('dev') };
    expect(await project.names({}, dev)).toEqual(['apps/api', 'db', 'vpc']);
    expect(await project.names({ external: true, filters: ['db'] }, dev)).toEqual(['../global/dns', 'db']);
    expect(await project.names({ external: false, filters: ['db...'] }, dev)).toEqual(['db', 'vpc']);
  });

  test('graph takes the unit and its dependents, up to a boundary', async () => {
    const project = makeProject(estate);
    const dns = { workingDir: project.path('global/dns') };
    expect(await project.names({ graph: true }, dns)).toHaveLength(7);
    expect(await project.names({ graph: true, boundary: '../../dev', filters: ['!db'] }, dns)).toEqual(['.', '../../dev/apps/api', '../../dev/vpc']);
    await expect(project.select({ graph: true })).rejects.toThrow('has no terragrunt.hcl');
  });

  test('reports what exclude blocks, skip and flags leave out', async () => {
    const project = makeProject({
      'a/terragrunt.hcl': `exclude {\n  if = true\n  actions = ["all_except_output"]\n  exclude_dependencies = true\n}\n${needs('../b')}`,
      'b/terragrunt.hcl': '',
      'c/terragrunt.hcl': '',
      'd/terragrunt.hcl': 'skip = true',
      'e/terragrunt.hcl': needs('../a'),
    });
    const { units, leftOut } = await project.select({ excludeDirs: ['c'] });
    expect(units.map(({ name }) => name)).toEqual(['e']);
    expect(leftOut.map(({ name, reason }) => `${name}: ${reason}`)).toEqual(['a: exclude block', 'b: exclude block', 'c: flag', 'd: exclude block']);
    expect(await project.names({}, { command: 'output' })).toEqual(['a', 'b', 'c', 'e']);
  });
});
