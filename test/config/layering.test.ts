import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { makeRepo } from '../support/repo.js';
import { dependency, include, project, states } from './support.js';

const deep = 'merge_strategy = "deep"';
const trail = (name: string) => `inputs = { trail = ["${name}"] }\n`;

describe('includes at any depth', () => {
  it('merges depth first, and counts a file that is reached twice once', async () => {
    const { inputs, loader, config, name } = project({
      'root.hcl': trail('root'),
      'a.hcl': include('root', 'root.hcl', deep) + trail('a'),
      'b.hcl': include('root', 'root.hcl', deep) + trail('b'),
      'app/terragrunt.hcl': include('a', '../a.hcl', deep) + include('b', '../b.hcl', deep) + include('root', '../root.hcl', deep) + trail('app'),
    });
    expect(await inputs()).toEqual({ trail: ['root', 'a', 'b', 'app'] });
    expect((await loader.shape(config())).includes.map(({ path, direct }) => [name(path), direct])).toEqual([['root.hcl', false], ['a.hcl', true], ['b.hcl', true]]);
  });

  it('still merges a file that was first reached without merging', async () => {
    const { inputs } = project({
      'root.hcl': trail('root'),
      'a.hcl': include('root', 'root.hcl'),
      'app/terragrunt.hcl': include('a', '../a.hcl', 'merge_strategy = "no_merge"') + include('root', '../root.hcl'),
    });
    expect(await inputs()).toEqual({ trail: ['root'] });
  });

  it('reports a cycle with each step', async () => {
    const files = { 'a.hcl': include('b', 'b.hcl'), 'b.hcl': include('a', 'a.hcl'), 'app/terragrunt.hcl': include('a', '../a.hcl') };
    await expect(project(files).resolve()).rejects.toThrow(/Include cycle[^]*a\.hcl:2:10 includes .*b\.hcl\n.*b\.hcl:2:10 includes .*a\.hcl/);
  });

  it('refuses more levels than the limit', async () => {
    const chain = Object.fromEntries(Array.from({ length: 120 }, (_, n) => [`${n}.hcl`, n < 119 ? include('next', `${n + 1}.hcl`) : '']));
    await expect(project({ ...chain, 'app/terragrunt.hcl': include('first', '../0.hcl') }).resolve()).rejects.toThrow('nested more than 100 deep');
  });

  it('finds the next file of the same name above an included one', async () => {
    const next = include('up', 'find_in_parent_folders("common.hcl")', deep);
    const files = { 'common.hcl': trail('top'), 'a/common.hcl': next + trail('a'), 'a/b/common.hcl': next + trail('b'), 'a/b/app/terragrunt.hcl': next };
    expect(await project(files).inputs('a/b/app')).toEqual({ trail: ['top', 'a', 'b'] });
  });

  it('keeps every state key wherever the root include is moved', async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(fc.constantFrom('.', 'a', 'a/b', 'a/b/app', 'shared'), { maxLength: 4 }), async (folders) => {
        const paths = ['root.hcl', ...folders.map((folder, n) => `${folder}/level${n}.hcl`)];
        const includeOf = (n: number) => include(n === 0 ? 'root' : `level${n}`, `"\${get_repo_root()}/${paths[n]}"`);
        const { inputs } = project({
          'root.hcl': 'inputs = { in_root = path_relative_to_include(), short = include.relative }',
          ...Object.fromEntries(paths.slice(1).map((path, n) => [path, includeOf(n)])),
          'a/b/app/terragrunt.hcl': `${includeOf(folders.length)}inputs = { in_unit = path_relative_to_include(), named = path_relative_to_include("root") }`,
        });
        expect(await inputs('a/b/app')).toEqual({ in_root: 'a/b/app', short: 'a/b/app', in_unit: 'a/b/app', named: 'a/b/app' });
      }),
      { numRuns: 15 },
    );
  });

  it('gives include.parent and its kin, unless an include has that label', async () => {
    const { inputs, root } = project({
      'root.hcl': 'locals { x = 1 }',
      'a/app/terragrunt.hcl': `${include('child', '../../root.hcl', 'expose = true')}inputs = { p = include.parent, r = include.relative_reverse, x = include.child.locals.x }`,
    });
    expect(await inputs('a/app')).toEqual({ p: root.replaceAll('\\', '/'), r: '../..', x: 1 });
  });
});

describe('globals', () => {
  it("lets the child's definition win in every file, for each unit on its own", async () => {
    const root = include('root', '../root.hcl');
    const { inputs } = project({
      'root.hcl': 'globals {\n region = "default"\n bucket = "b-${global.region}"\n}\nlocals { b = global.bucket }\ninputs = { bucket = local.b }',
      'app/terragrunt.hcl': `${root}locals { r = "west" }\nglobals { region = local.r }`,
      'web/terragrunt.hcl': root,
    });
    expect([await inputs('web'), await inputs('app'), await inputs('web')]).toEqual([{ bucket: 'b-default' }, { bucket: 'b-west' }, { bucket: 'b-default' }]);
  });

  it('reports a loop with each of its steps, even inside try', async () => {
    const text = 'locals {\n one = try(global.four, 0)\n two = local.one\n}\nglobals {\n three = local.two\n four = global.three\n}';
    await expect(project({ 'app/terragrunt.hcl': text }).resolve()).rejects.toThrow(
      /local\.one \(.*:2:2\) needs\s+global\.four \(.*:7:2\) needs\s+global\.three \(.*:6:2\) needs\s+local\.two \(.*:3:2\) needs\s+local\.one/,
    );
  });

  it('cannot decide an include', async () => {
    const files = { 'root.hcl': '', 'app/terragrunt.hcl': `globals { p = "../root.hcl" }\n${include('root', '(global.p)')}` };
    await expect(project(files).resolve()).rejects.toThrow(/Reference loop[^]*include\.path/);
  });
});

describe('locals that use outputs', () => {
  const files = (more: string) => ({
    'app/terragrunt.hcl': `${dependency('db')}locals {\n both = { id = dependency.db.outputs.id, fixed = "../web" }\n}\n${more}`,
    'db/terragrunt.hcl': '',
    'web/terragrunt.hcl': '',
  });
  const outputs = states({ db: { id: '../web' }, web: { x: 1 } });

  it('work, and the graph may use their other parts', async () => {
    const { inputs, loader, config } = project(files('dependency "web" { config_path = local.both.fixed }\ninputs = { id = local.both.id }'));
    expect((await loader.shape(config())).dependencies.map(({ path }) => path)).toEqual(['../db', '../web']);
    expect(await inputs('app', { outputs })).toEqual({ id: '../web' });
  });

  it("are an error when the graph's shape would need one", async () => {
    const { resolve, loader, config } = project(files('dependency "web" { config_path = local.both.id }'));
    await expect(loader.shape(config())).rejects.toThrow('dependency.web.config_path decides');
    await expect(resolve('app', { outputs })).rejects.toThrow('dependency.web.config_path decides');
  });
});

describe('merge_from_parent_folders', () => {
  it('deep-merges from the root down, replaces lists and passes over empty files', async () => {
    const { inputs } = project({
      'c.yml': 'tags: {a: root, b: root}\nlist: [1]\nid: 123456789012345678',
      'x/c.yml': '# nothing yet\n',
      'x/y/c.yml': '',
      'x/y/app/c.yml': '\ufefftags:\r\n  b: unit\r\nlist: [2]',
      'x/y/app/terragrunt.hcl': 'inputs = merge_from_parent_folders("c.yml")',
    });
    expect(await inputs('x/y/app')).toEqual({ tags: { a: 'root', b: 'unit' }, list: [2], id: 123456789012345678n });
  });

  it('reads JSON, tfvars and HCL locals', async () => {
    const { inputs } = project({
      'c.json': '{"m": {"json": 1}}',
      'c.tfvars': 'm = { tfvars = 1 }',
      'app/c.hcl': 'locals {\n one = 1\n m = { hcl = local.one }\n}',
      'app/terragrunt.hcl': 'inputs = merge_from_parent_folders("c.json", "c.tfvars", "c.hcl").m',
    });
    expect(await inputs()).toEqual({ json: 1, tfvars: 1, hcl: 1 });
  });

  it('names a file that holds no map', async () => {
    await expect(project({ 'c.yml': '[1]', 'app/terragrunt.hcl': 'inputs = merge_from_parent_folders("c.yml")' }).inputs()).rejects.toThrow(/c\.yml: it must hold a map/);
  });

  it('gives what the long recipe gives for flat files', async () => {
    const { inputs } = project({
      'root.hcl': `locals {
        parts = compact(split("/", path_relative_to_include()))
        paths = [for i in range(0, length(local.parts) + 1) : "\${join("/", concat([get_parent_terragrunt_dir()], slice(local.parts, 0, i)))}/config.yml"]
        files = [for path in local.paths : yamldecode(file(path)) if fileexists(path)]
      }
      inputs = { long = merge(local.files...), short = merge_from_parent_folders("config.yml") }`,
      'config.yml': '---\na: 1\nb: 1',
      'dev/db/config.yml': 'b: 2',
      'dev/db/terragrunt.hcl': 'include {\n path = find_in_parent_folders("root.hcl")\n}',
    });
    expect(await inputs('dev/db')).toEqual({ long: { a: 1, b: 2 }, short: { a: 1, b: 2 } });
  });
});

it('applies the layered example with real TF', { timeout: 180_000 }, async () => {
  const repo = makeRepo();
  fs.cpSync(fileURLToPath(new URL('../../fixtures/layered', import.meta.url)), repo.root, { recursive: true, filter: (path) => !/\.(state|terragrunt-cache)$/.test(path) });
  await repo.ok(['run-all', 'apply', '--non-interactive']);
  const summary = (unit: string) => JSON.parse(repo.read(`.state/${unit}/terraform.tfstate`)).outputs.summary.value;
  expect(summary('production/eu-west-1/prod/web')).toEqual({
    name: 'prod-web',
    network_id: 'prod-network/10.0.0.0/16',
    replicas: 3,
    tags: { Account: 'production', ManagedBy: 'tfo', Owner: 'web-team', Region: 'eu-west-1' },
  });
  expect(summary('sandbox/us-east-1/dev/web')).toMatchObject({ replicas: 1, tags: { Account: 'sandbox', Owner: 'platform' } });
});
