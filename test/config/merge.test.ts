import { describe, expect, it } from 'vitest';
import { dependency, include, plain, project, states } from './support.js';

const hook = (name: string, word: string) => `before_hook "${name}" {\n commands = ["plan"]\n execute = ["${word}"]\n}\n`;
const generate = (path: string) => `generate "g" {\n path = "${path}"\n if_exists = "skip"\n contents = ""\n}\n`;
const retry = (name: string, pattern: string, attempts: number) =>
  `errors {\n retry "${name}" {\n retryable_errors = ["${pattern}"]\n max_attempts = ${attempts}\n sleep_interval_sec = 1\n}\n}\n`;

function merged(strategy: string, parent: string, child: string) {
  return project({
    'root.hcl': parent,
    'app/terragrunt.hcl': include('root', '../root.hcl', `merge_strategy = "${strategy}"`) + child,
    'db/terragrunt.hcl': '',
  });
}

describe('merge strategies', () => {
  const [parent, child] = ['inputs = { a = 1, list = [1], map = { x = 1, y = 1 }, gone = 1 }', 'inputs = { list = [2], map = { y = 2 }, gone = null }'];

  it.each([
    ['shallow', { a: 1, list: [2], map: { y: 2 }, gone: null }],
    ['deep', { a: 1, list: [1, 2], map: { x: 1, y: 2 }, gone: null }],
    ['no_merge', { list: [2], map: { y: 2 }, gone: null }],
  ])('%s merges inputs', async (strategy, expected) => {
    expect(await merged(strategy, parent, child).inputs()).toEqual(expected);
  });

  it("puts a child's hook in the place of the parent's of that name", async () => {
    const { terraform } = await merged('shallow', `terraform {\n source = "s"\n${hook('a', 'root')}${hook('b', 'root')}}`, `terraform {\n${hook('c', 'unit')}${hook('a', 'unit')}}`).resolve();
    expect(terraform.source).toBe('s');
    expect(terraform.beforeHooks.map(({ name, execute }) => `${name} ${execute}`)).toEqual(['a unit', 'b root', 'c unit']);
  });

  it('treats copy lists as Terragrunt does', async () => {
    const copied = async (strategy: string) =>
      (await merged(strategy, 'terraform { include_in_copy = ["r"] }', 'terraform { include_in_copy = ["c"] }').resolve()).terraform.includeInCopy;
    expect([await copied('shallow'), await copied('deep')]).toEqual([['r'], ['c', 'r']]);
  });

  it('refuses two generate blocks of one name unless the merge is deep', async () => {
    await expect(merged('shallow', generate('r'), generate('c')).resolve()).rejects.toThrow(/Duplicate generate block.*root\.hcl:1:1/);
    expect((await merged('deep', generate('r'), generate('c')).resolve()).generate.map(({ path }) => path)).toEqual(['c']);
  });

  it('replaces errors in a shallow merge and joins them in a deep one', async () => {
    const rules = async (strategy: string) => (await merged(strategy, retry('a', 'r', 1), retry('a', 'c', 2)).resolve()).errors.retry;
    expect(await rules('shallow')).toMatchObject([{ retryableErrors: ['c'], maxAttempts: 2 }]);
    expect(await rules('deep')).toMatchObject([{ retryableErrors: ['c', 'r'], maxAttempts: 2 }]);
  });

  it('replaces remote_state whole, and keeps a setting that the child leaves empty', async () => {
    const state = (key: string) => `remote_state {\n backend = "local"\n config = { ${key} = 1 }\n}\n`;
    const config = await merged('deep', `${state('a')}download_dir = "r"\nprevent_destroy = true`, `${state('b')}download_dir = ""\nprevent_destroy = false`).resolve();
    expect([plain(config.remoteState!.config), config.downloadDir, config.preventDestroy]).toEqual([{ b: 1 }, 'r', false]);
  });

  it('deep-merges mocks, and shows each file the merged dependency', async () => {
    const parentFile = 'dependency "db" {\n config_path = ""\n mock_outputs = { a = 1 }\n}\ninputs = { all = dependency.db.outputs }';
    const unit = merged('deep', parentFile, dependency('db', 'mock_outputs = { b = 2 }'));
    expect(await unit.inputs('app', { outputs: states({}) })).toEqual({ all: { a: 1, b: 2 } });
  });

  it('lets a later include beat an earlier one, and accepts one label twice', async () => {
    const files = { 'a.hcl': 'inputs = { x = "a", a = 1 }', 'b.hcl': 'inputs = { x = "b" }', 'app/terragrunt.hcl': include('p', '../a.hcl') + include('p', '../b.hcl') };
    expect(await project(files).inputs()).toEqual({ x: 'b', a: 1 });
  });

  it('merges the autoinclude file over the unit, which sees its values file', async () => {
    const { inputs } = project({
      'app/terragrunt.hcl': 'inputs = { a = 1, b = values.b, id = dependency.db.outputs.id }',
      'app/terragrunt.values.hcl': 'b = "given"',
      'app/terragrunt.autoinclude.hcl': `${dependency('db')}inputs = { a = 2 }`,
      'db/terragrunt.hcl': '',
    });
    expect(await inputs('app', { outputs: states({ db: { id: 'x' } }) })).toEqual({ a: 2, b: 'given', id: 'x' });
  });
});

describe('other files as values', () => {
  it('exposes a labelled include, and a bare one without a label', async () => {
    const { inputs } = project({
      'terragrunt.hcl': 'locals { x = 1 }\ninputs = { y = 2 }',
      'app/terragrunt.hcl': 'include {\n path = find_in_parent_folders()\n expose = true\n}\ninputs = { x = include.locals.x }',
      'web/terragrunt.hcl': `${include('r', '../terragrunt.hcl', 'expose = true')}inputs = { x = include.r.inputs.y }`,
    });
    expect([await inputs('app'), await inputs('web')]).toEqual([{ x: 1, y: 2 }, { x: 2, y: 2 }]);
  });

  it('takes remote_state and generate from a file that it reads', async () => {
    const config = await project({
      'common.hcl': `${generate('made.tf')}remote_state {\n backend = "s3"\n generate = { path = "b.tf", if_exists = "error" }\n config = { key = "k" }\n}`,
      'app/terragrunt.hcl': 'locals { c = read_terragrunt_config("../common.hcl") }\nremote_state = local.c.remote_state\ngenerate = local.c.generate',
    }).resolve();
    expect(config.remoteState).toMatchObject({ backend: 's3', generate: { path: 'b.tf', ifExists: 'error' } });
    expect(config.generate).toMatchObject([{ name: 'g', path: 'made.tf', commentPrefix: '# ', ifDisabled: 'skip' }]);
  });

  it('reads the JSON form', async () => {
    const { loader, root } = project({ 'app/terragrunt.hcl.json': '{"locals": {"n": 2}, "terraform": {"source": "m"}, "inputs": {"a": "n is ${local.n}"}}' });
    const config = await loader.resolve(loader.configIn(`${root}/app`)!);
    expect([config.terraform.source, plain(config.inputs)]).toEqual(['m', { a: 'n is 2' }]);
  });
});

describe('features', () => {
  const files = { 'app/terragrunt.hcl': 'feature "on" { default = false }\nfeature "n" { default = 1 }\ninputs = { on = feature.on.value, n = feature.n.value }' };

  it("shows an included file its own defaults, not the unit's", async () => {
    const parent = 'feature "a" { default = "root" }\ninputs = { in_root = feature.a.value, other = try(feature.b.value, "unseen") }';
    const child = 'feature "a" { default = "unit" }\nfeature "b" { default = 1 }\ninputs = { in_unit = feature.a.value }';
    expect(await merged('shallow', parent, child).inputs()).toEqual({ in_root: 'root', other: 'unseen', in_unit: 'unit' });
  });

  it('converts only a flag whose default is a bool', async () => {
    expect(await project(files).inputs()).toEqual({ on: false, n: 1 });
    expect(await project(files, { features: new Map([['on', 'true'], ['n', '2']]) }).inputs()).toEqual({ on: true, n: '2' });
    await expect(project(files, { features: new Map([['on', 'maybe']]) }).inputs()).rejects.toThrow('is true or false');
  });
});

describe('faults', () => {
  it.each([
    ['inputs {\n}', /terragrunt\.hcl:1:1: Unsupported block type.*inputs = \{/],
    ['input = {}', /Did you mean "inputs"/],
    ['terraform {\n sorce = "x"\n}', /:2:2: Unsupported argument.*Did you mean "source"/],
    ['inputs = [1]', /inputs must be an object/],
    ['locals { a = 1 }\nlocals { b = 1 }', /Duplicate locals block/],
    ['locals { unread = local.nope }', /does not have an attribute named "nope"/],
    ['include { path = "a" }\ninclude { path = "b" }', /Duplicate include block/],
    ['feature "f" {}', /needs a default/],
    ['terraform {\n before_hook "h" {\n commands = []\n execute = []\n}\n}', /execute must start with a command/],
    [generate('x').replace('skip', 'nope'), /"nope" is not one of overwrite/],
    [include('root', '../nope.hcl'), /:2:10: Included file not found/],
    ['dependencies { paths = ["../nope"] }', /Dependency not found/],
  ])('reports %j', async (text, message) => {
    await expect(project({ 'app/terragrunt.hcl': text }).resolve()).rejects.toThrow(message);
  });

  it('says how a broken file was reached', async () => {
    const { loader, config } = merged('shallow', 'nonsense = 1', '');
    await expect(loader.check(config())).rejects.toThrow(/root\.hcl:1:1: Unsupported argument[^]*included by .*terragrunt\.hcl:2:10/);
  });

  it('points a repository in the oldest format to tfo migrate', async () => {
    await expect(project({ 'app/terraform.tfvars': 'terragrunt = {\n}\n' }).resolve()).rejects.toThrow('tfo migrate');
  });
});
