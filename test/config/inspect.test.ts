import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { explain } from '../../src/config/inspect/explain.js';
import { renderUnit, type RenderFormat } from '../../src/config/inspect/render.js';
import { positionAt, toPlain, type SourceRange } from '../../src/hcl/index.js';
import { makeRepo } from '../support/repo.js';
import { dependency, include, project, states } from './support.js';

const files = {
  'env.hcl': 'locals {\n  tags = {\n    Owner = "env"\n    Stage = get_env("STAGE", "dev")\n  }\n}',
  'tags.yml': '# shared\ntags:\n  Team: core\n  Owner: yaml\n',
  'root.hcl': `locals {
    env  = read_terragrunt_config(find_in_parent_folders("env.hcl")).locals
    data = yamldecode(file("tags.yml"))
  }
  terraform {
    source = "../m"
    before_hook "h" {\n commands = ["plan"]\n execute = ["true"]\n}
  }
  generate "g" {\n path = "g.tf"\n if_exists = "skip"\n contents = "$\${x}\\n"\n}
  inputs = { tags = merge(local.data.tags, local.env.tags), id = 123456789012345678 }`,
  'app/terragrunt.hcl': `${include('root', '../root.hcl', 'merge_strategy = "deep"')}${dependency('db', 'mock_outputs = { owner = "mock" }')}locals {
    owner = upper(dependency.db.outputs.owner)
  }
  inputs = {
    tags = { Owner = local.owner }
  }`,
  'db/terragrunt.hcl': '',
};
const options = { outputs: states({}), missingOutputs: 'show' } as const;

describe('render', () => {
  const render = async ({ loader, config }: ReturnType<typeof project>, format: RenderFormat, unit = 'app') => renderUnit(loader.evaluation(config(unit), options), format);

  it('writes HCL that means the same as the unit', async () => {
    const repository = project(files);
    repository.write({ 'flat/terragrunt.hcl': (await render(repository, 'hcl')).text });
    const { text } = await render(repository, 'json');
    expect((await render(repository, 'json', 'flat')).text).toBe(text);
    expect(text).toContain('"id":123456789012345678');
  });

  it('gives the file of each setting', async () => {
    const repository = project(files);
    const { inputs, generate } = JSON.parse((await render(repository, 'json-with-metadata')).text);
    expect([inputs.id, inputs.tags, generate.g].map(({ metadata }) => repository.name(metadata.found_in_file))).toEqual(['root.hcl', 'app/terragrunt.hcl', 'root.hcl']);
  });

  it('names the outputs that it shows as empty', async () => {
    const text = `${dependency('db')}inputs = { a = dependency.db.outputs.a, b = try(dependency.db.outputs.b, "default") }`;
    const rendered = await render(project({ ...files, 'app/terragrunt.hcl': text }), 'json');
    expect([JSON.parse(rendered.text).inputs, rendered.missingOutputs]).toEqual([{ a: '', b: 'default' }, ['dependency.db.outputs.a']]);
  });
});

describe('explain', () => {
  async function explained(setting: string, more: Record<string, string> = {}) {
    const { loader, config, name } = project({ ...files, ...more });
    const place = ({ file, start }: SourceRange) => `${name(file.path)}:${positionAt(file, start).line}`;
    const { value, setAt, weaker, names, files: read, variables, outputs } = await explain(loader.evaluation(config(), options), setting);
    return {
      value: value && toPlain(value),
      setAt: setAt && place(setAt),
      weaker: weaker.map((entry) => `${entry.merged ? 'merged' : 'overridden'} ${place(entry.range)}`),
      names: names.map((entry) => entry.name),
      files: read.map(name),
      variables,
      outputs: outputs.map((output) => `${output.label}.${output.name} ${output.mocked}`),
    };
  }

  it('follows a value through includes, merges, read files and YAML', async () => {
    expect(await explained('inputs.tags.Owner')).toEqual({
      value: 'MOCK', setAt: 'app/terragrunt.hcl:13', weaker: ['overridden env.hcl:3', 'overridden tags.yml:4'],
      names: ['local.owner'], files: [], variables: [], outputs: ['db.owner true'],
    });
    expect(await explained('inputs.tags["Stage"]')).toMatchObject({ setAt: 'env.hcl:4', names: ['local.env', 'local.tags'], variables: ['STAGE'] });
    expect(await explained('inputs.tags.Team')).toMatchObject({ setAt: 'tags.yml:3', files: ['tags.yml'] });
  });

  it('tells merged maps from overridden values', async () => {
    expect((await explained('inputs.tags')).weaker).toEqual(['merged root.hcl:17', 'merged root.hcl:17']);
  });

  it('shows where a value was set that a shallow merge dropped', async () => {
    const shallow = { 'app/terragrunt.hcl': `${include('root', '../root.hcl')}inputs = { tags = {} }` };
    expect(await explained('inputs.tags.Team', shallow)).toMatchObject({ value: undefined, weaker: ['overridden tags.yml:3'] });
  });

  it('knows blocks, and suggests a name', async () => {
    expect(await explained('terraform.before_hook.h.execute[0]')).toMatchObject({ value: 'true', setAt: 'root.hcl:9' });
    await expect(explained('inputs.tags.Ownr')).rejects.toThrow('Did you mean "Owner"?');
  });
});

describe('commands', { timeout: 60_000 }, () => {
  it('explain and eval mask secrets unless asked', async () => {
    const quiet = `run_cmd("--terragrunt-quiet", ${JSON.stringify(process.execPath)}, "-p", "'open' + 'sesame'")`;
    const repo = makeRepo({ 'terragrunt.hcl': `locals { token = ${quiet} }\ninputs = { auth = { token = upper(local.token), user = "me" } }` });
    const [text, json, shown] = await Promise.all([
      repo.ok(['explain', 'inputs.auth']), repo.ok(['explain', '--json', 'inputs.auth.token']), repo.ok(['eval', '--show-sensitive', 'local.token']),
    ]);
    expect(text.stdout).toContain('inputs.auth = {\n  token = (sensitive)\n  user  = "me"\n}\n  set at      terragrunt.hcl:2\n  uses        local.token  terragrunt.hcl:1');
    expect(JSON.parse(json.stdout)).toMatchObject({ value: '(sensitive)', sensitive: true, set_at: { file: 'terragrunt.hcl', line: 2 } });
    expect(shown.stdout).toBe('"opensesame"\n');
  });

  it('render --all writes each unit, privately if there are secrets, and goes on after a fault', async () => {
    const repo = makeRepo({ 'a/terragrunt.hcl': 'inputs = { x = local.nope }', 'b/terragrunt.hcl': 'inputs = { x = sensitive("password") }' });
    const { code, stderr } = await repo.run(['render', '--all', '--json', '--write']);
    expect([code, JSON.parse(repo.read('b/terragrunt.rendered.json')).inputs]).toEqual([1, { x: 'password' }]);
    expect(stderr).toContain('"nope"');
    if (process.platform !== 'win32') expect(fs.statSync(repo.path('b/terragrunt.rendered.json')).mode & 0o777).toBe(0o600);
  });

  it('hcl validate reports every fault once, and passes over a parent config', async () => {
    const child = 'include {\n path = find_in_parent_folders()\n}\n';
    const repo = makeRepo({
      'terragrunt.hcl': 'locals {\n env = find_in_parent_folders("env.hcl")\n bad = 1 + "x"\n}',
      'dev/env.hcl': '',
      'dev/a/terragrunt.hcl': `${child}inputs = { x = local.nope }\ndownload_dir = []`,
      'dev/b/terragrunt.hcl': `${child}${dependency('a')}inputs = { x = dependency.a.outputs.id }`,
      'stack/terragrunt.stack.hcl': 'unit "u" {\n}',
    });
    const { code, stdout } = await repo.run(['hcl', 'validate', '--json']);
    const places = JSON.parse(stdout).map(({ range }: { range: { filename: string; start: { line: number } } }) => `${range.filename.slice(repo.root.length + 1)}:${range.start.line}`);
    expect([code, places]).toEqual([1, ['terragrunt.hcl:3', 'dev/a/terragrunt.hcl:4', 'dev/a/terragrunt.hcl:5', 'stack/terragrunt.stack.hcl:1']]);
  });

  it('hcl validate finds a cycle', async () => {
    const repo = makeRepo({ 'a/terragrunt.hcl': dependency('b'), 'b/terragrunt.hcl': 'dependencies { paths = ["../a"] }' });
    expect(await repo.run(['hcl', 'validate'])).toMatchObject({ code: 1, stdout: expect.stringContaining('a -> b -> a') });
  });

  it("hcl validate --inputs compares with the module's and the generated variables", async () => {
    const generated = 'generate "v" {\n path = "v.tf"\n if_exists = "skip"\n contents = "variable \\"made\\" {}"\n}\n';
    const repo = makeRepo({
      'm/main.tf': 'variable "a" {}\nvariable "b" {}\nvariable "c" { default = 1 }\nvariable "d" {}',
      'app/terragrunt.hcl': `terraform { source = "../m" }\n${generated}inputs = { a = 1, extra = 1 }`,
      'app/terraform.tfvars': 'd = 1',
    });
    const [plain, strict] = await Promise.all([
      repo.run(['validate-inputs'], { cwd: 'app' }),
      repo.run(['hcl', 'validate', '--inputs', '--strict'], { env: { TF_VAR_b: '1', TF_VAR_made: '1' } }),
    ]);
    expect(plain).toMatchObject({ code: 1, stdout: expect.stringContaining('required b, made.'), stderr: expect.stringContaining('no variable for extra') });
    expect(strict).toMatchObject({ code: 1, stdout: expect.stringMatching(/^Unused inputs.*extra\.\n$/) });
    expect(repo.exists('app/.terragrunt-cache')).toBe(false);
  });
});
