import fs from 'node:fs';
import { expect, test } from 'vitest';
import { loadProject } from '../../src/index.js';
import { makeRepo, type Repo } from '../support/repo.js';
import { dependsOn, unit } from '../support/stack.js';

async function runAll(repo: Repo, command: string[], options = {}) {
  const text: Record<string, string> = {};
  const { results, exitCode } = await loadProject({ dir: repo.root, env: repo.env }).runAll(command, {
    approved: true,
    ...options,
    listener: (event) => void (event.type === 'output' && (text[event.unit.name] = `${text[event.unit.name] ?? ''}${event.chunk}`)),
  });
  const by = <T>(pick: (result: (typeof results)[number]) => T) => Object.fromEntries(results.map((result) => [result.unit.name, pick(result)]));
  return {
    exitCode, text,
    status: by(({ status, cause }) => (cause ? `${status}: ${cause}` : status)),
    actions: by(({ changes }) => changes?.resources.map(({ action, address }) => `${action} ${address}`).sort()),
    basis: by(({ basis }) => basis?.map(({ kind, output }) => `${kind} ${output.split('.').at(-1)}`).sort()),
  };
}

const net = (version: string) => unit('net', `resource "terraform_data" "vpc" { triggers_replace = "${version}" }
  output "id" { value = terraform_data.vpc.id }
  output "keys" { value = [terraform_data.vpc.id] }
  output "name" { value = "${version}" }`);

test('five levels with no state and no mocks plan what they later apply', async () => {
  const module = `variable "up" { type = object({ id = string, zones = list(string), size = optional(number, 2) }) }
    resource "terraform_data" "zone" {
      count = length(var.up.zones)
      input = var.up.zones[count.index]
    }
    resource "terraform_data" "named" { for_each = toset([for i in range(var.up.size) : "n\${i}"]) }
    output "down" { value = { id = terraform_data.zone[0].id, zones = concat(var.up.zones, [upper(var.up.id)]) } }`;
  const levels = [1, 2, 3, 4].map((level) => ({
    [`l${level}/terragrunt.hcl`]: `terraform { source = "../module" }\n${dependsOn(`l${level - 1}`)}locals { up = dependency.l${level - 1}.outputs.down }\ninputs = { up = merge(local.up, {}) }`,
  }));
  const repo = makeRepo(Object.assign({ 'module/main.tf': module, 'l0/terragrunt.hcl': 'terraform { source = "../module" }\ninputs = { up = { id = "top", zones = ["a"] } }' }, ...levels));
  const planned = await runAll(repo, ['plan']);
  expect([planned.exitCode, planned.actions.l4?.length, planned.basis.l4]).toEqual([0, 7, ['unknown down']]);
  expect(planned.text.l2).toMatch(/input += "TOP"[^]*input += \(known after apply\)/);
  expect((await runAll(repo, ['apply'])).actions).toEqual(planned.actions);
});

test("a dependent's plan shows an upstream change, unless plan-through is off", async () => {
  const repo = makeRepo({ ...net('one'), ...unit('app', 'variable "name" {}\nresource "terraform_data" "a" { input = var.name }', `${dependsOn('net')}inputs = { name = dependency.net.outputs.name }`) });
  await runAll(repo, ['apply']);
  repo.write(net('two'));
  const through = await runAll(repo, ['plan']);
  expect([through.actions.app, through.basis.app]).toEqual([['change terraform_data.a'], ['planned name']]);
  expect(through.text.app).toContain('"one" -> "two"');
  expect((await runAll(repo, ['plan'], { noPlanThrough: true })).actions.app).toEqual([]);
});

test("types, sensitivity and relative paths hold, and the user's files stay as they are", async () => {
  const files = {
    ...net('one'),
    ...unit('app', `variable "tags" { type = map(string) }
      variable "ids" { type = list(object({ id = string, more = optional(list(string), []), none = optional(set(number)) })) }
      variable "secret" { sensitive = true }
      variable "overridden" {}
      module "shared" {
        source = "../shared"
        id     = var.tags["id"]
      }
      resource "terraform_data" "hidden" { input = var.secret }
      output "checks" { value = join(" ", [var.tags.size == "3", length(var.ids[0].more), var.ids[0].none == null, var.overridden, file("../note.txt")]) }`,
      `${dependsOn('net')}locals { id = dependency.net.outputs.id }
       inputs = { tags = { id = local.id, size = 3 }, ids = [{ id = local.id }], secret = local.id, overridden = local.id, json = local.id }`),
    'app/terraform.tfvars': 'overridden = "file"',
    'app/more.tf.json': JSON.stringify({ variable: { json: { type: 'string' } }, output: { json: { value: 'id-${var.json}' } } }),
    'shared/main.tf': 'variable "id" {}\nresource "terraform_data" "a" { input = var.id }',
    'note.txt': 'nearby',
  };
  const repo = makeRepo(files);
  const { text, actions } = await runAll(repo, ['plan']);
  expect(text.app).toMatch(/input += \(sensitive value\)[^]*checks += "true 0 true file nearby"/);
  expect(text.app).toMatch(/json += \(known after apply\)/);
  expect(actions.app).toEqual(['add module.shared.terraform_data.a', 'add terraform_data.hidden']);
  for (const [name, content] of Object.entries(files)) expect(repo.read(name)).toBe(content);
  expect(fs.readdirSync(repo.path('app')).filter((name) => !name.startsWith('.terra')).sort()).toEqual(['main.tf', 'more.tf.json', 'terraform.tfvars', 'terragrunt.hcl']);
});

test("errors point at the user's own file, line and names", async () => {
  const module = 'variable "id" {\n  type = string\n}\noutput "a" { value = [var.id, var.id.nope] }';
  const repo = makeRepo({ ...net('one'), ...unit('app', module, `${dependsOn('net')}inputs = { id = dependency.net.outputs.id }`) });
  const { exitCode, text, status } = await runAll(repo, ['plan']);
  expect([exitCode, status.app]).toEqual([1, expect.stringContaining('(main.tf line 4)')]);
  expect(text.app).toContain('[var.id, var.id.nope]');
});

test('where TF needs a value, state and then mocks stand in for that output alone, and otherwise the unit is deferred', async () => {
  const module = 'variable "keys" { type = set(string) }\nvariable "id" {}\nresource "terraform_data" "id" { input = var.id }\nmodule "each" {\n source = "../each"\n names = var.keys\n}';
  const uses = (mocks = '') => `${dependsOn('net', mocks)}inputs = { keys = dependency.net.outputs.keys, id = dependency.net.outputs.id }`;
  const repo = makeRepo({
    ...net('one'),
    'each/main.tf': 'variable "names" {}\nresource "terraform_data" "a" { for_each = var.names }',
    ...unit('mocked', module, uses('mock_outputs = { keys = ["m"], id = "m" }')),
    ...unit('bare', module, uses()),
    ...unit('follower', 'output "a" { value = 1 }', 'dependencies { paths = ["../bare"] }'),
    ...unit('generating', '', `${dependsOn('net')}generate "g" {\n path = "g.tf"\n if_exists = "overwrite"\n contents = "# \${dependency.net.outputs.id}"\n}`),
  });
  const fresh = await runAll(repo, ['plan']);
  expect([fresh.exitCode, fresh.basis.mocked, fresh.text.mocked.includes('Error')]).toEqual([0, ['mock keys', 'unknown id'], false]);
  expect(fresh.status).toMatchObject({
    bare: 'deferred: waits for dependency.net.outputs.keys',
    follower: 'deferred: waits for bare',
    generating: 'deferred: waits for dependency.net.outputs.id',
  });
  await runAll(repo, ['apply']);
  repo.write(net('two'));
  const live = await runAll(repo, ['plan']);
  expect([live.basis.mocked, live.basis.generating, live.actions.bare]).toEqual([['stale keys', 'unknown id'], ['stale id'], ['change terraform_data.id']]);
});

test('a provider is never configured with an unknown', async () => {
  const module = 'variable "id" {}\nlocals { region = upper(var.id) }\nprovider "terraform" { region = local.region }';
  const repo = makeRepo({ ...net('one'), ...unit('app', module, `${dependsOn('net')}inputs = { id = dependency.net.outputs.id }`) });
  expect((await runAll(repo, ['plan'])).status.app).toBe('deferred: waits for dependency.net.outputs.id');
});

test('a stand-in module shows no change that the real one would not', async () => {
  const repo = makeRepo({
    ...net('one'),
    ...unit('my app', `variable "tags" { type = map(any) }
      variable "nested" { type = object({ items = list(any) }) }
      resource "terraform_data" "unified" { input = [var.tags.size, var.nested.items[0]] }
      resource "terraform_data" "paths" { input = "\${abspath(path.module)} \${abspath("../shared/\${var.tags.size}")}" }
      resource "terraform_data" "id" { input = var.tags.id }
      module "shared" { source = "../shared" }`.replaceAll('\n', '\r\n'),
      `${dependsOn('net')}inputs = { tags = { size = 1, id = dependency.net.outputs.id }, nested = { items = [true, dependency.net.outputs.id] } }`),
    'shared/main.tf': 'resource "terraform_data" "path" { triggers_replace = abspath(path.module) }',
  });
  await runAll(repo, ['apply']);
  repo.write(net('two'));
  expect((await runAll(repo, ['plan'])).actions['my app']).toEqual(['change terraform_data.id']);
  expect(repo.read('shared/main.tf')).not.toContain('replace(');
});

test('outputs that -target leaves alone keep their values', async () => {
  const module = (text: string) => `resource "terraform_data" "a" { input = "${text}" }\nresource "terraform_data" "b" { input = "kept" }
    output "a" { value = terraform_data.a.input }\noutput "b" { value = terraform_data.b.output }`;
  const inputs = 'inputs = { both = "${dependency.up.outputs.a} ${try(dependency.up.outputs.b, "lost")}" }';
  const repo = makeRepo({ ...unit('up', module('one')), ...unit('app', 'variable "both" {}\nresource "terraform_data" "a" { input = var.both }', dependsOn('up') + inputs) });
  await runAll(repo, ['apply']);
  repo.write(unit('up', module('two')));
  expect((await runAll(repo, ['plan', '-target=terraform_data.a'])).text.app).toContain('"one kept" -> "two kept"');
});

test("a module's own fault is no reason to defer, and -json defers like plain output", async () => {
  const config = `${dependsOn('net')}inputs = { id = dependency.net.outputs.id }`;
  const each = 'variable "id" { type = string }\nresource "terraform_data" "a" { for_each = toset([var.id]) }\n';
  const repo = makeRepo({
    ...net('one'),
    ...unit('wrong', 'variable "id" { type = string }\noutput "a" { value = [abspath("."), format("%d %s", "text", "b"), cidrsubnet(var.id, "many", 1)] }', config),
    ...unit('both', `${each}output "a" { value = tonumber("text") }`, config),
    ...unit('waiting', each, config),
  });
  const expected = { wrong: expect.stringMatching(/^failed/), both: expect.stringMatching(/^failed/), waiting: 'deferred: waits for dependency.net.outputs.id' };
  const plain = await runAll(repo, ['plan']);
  expect(plain.status).toMatchObject(expected);
  expect(plain.text.wrong).toContain('[abspath("."), format(');
  expect((await runAll(repo, ['plan', '-json'])).status).toMatchObject(expected);
});

test('a plan that follows one made with a mock rests on that mock too', async () => {
  const repo = makeRepo({
    ...net('one'),
    ...unit('middle', 'variable "keys" { type = set(string) }\nresource "terraform_data" "a" { for_each = var.keys }\noutput "count" { value = length(var.keys) }',
      `${dependsOn('net', 'mock_outputs = { keys = ["m", "n"] }')}inputs = { keys = dependency.net.outputs.keys }`),
    ...unit('last', 'variable "n" {}\nresource "terraform_data" "a" { count = var.n }', `${dependsOn('middle')}inputs = { n = dependency.middle.outputs.count }`),
  });
  expect((await runAll(repo, ['plan'])).basis.last).toEqual(['mock count']);
});

test('a dependency on a stack is planned through, and falls back, like one on a unit', async () => {
  const catalog = (version: string) => Object.fromEntries(Object.entries(net(version)).map(([name, text]) => [`catalog/${name}`, text]));
  const repo = makeRepo({
    ...catalog('one'),
    'live/base/terragrunt.stack.hcl': 'unit "net" {\n source = "../../catalog/net"\n path = "net"\n}',
    ...unit('live/app', 'variable "keys" { type = set(string) }\nresource "terraform_data" "a" { for_each = var.keys }', `${dependsOn('base')}inputs = { keys = dependency.base.outputs.net.keys }`),
  });
  const summary = async (...args: string[]) => (await repo.ok(['run-all', ...args, '--non-interactive'], { cwd: 'live' })).stderr;
  expect(await summary('plan')).toMatch(/app: waits for dependency\.base\.outputs\.net/);
  await summary('apply');
  repo.write(catalog('two'));
  expect(await summary('plan')).toMatch(/app +succeeded .*stale values/);
});

test('the old value of a sensitive output, and what was computed from it, stay hidden', async () => {
  const vault = (text: string) => unit('vault', `output "key" {\n value = "${text}"\n sensitive = true\n}`);
  const repo = makeRepo({ ...vault('first-key'), ...unit('app', 'variable "key" {}\nresource "terraform_data" "a" { input = var.key }\nresource "terraform_data" "b" { for_each = toset([var.key]) }', `${dependsOn('vault')}inputs = { key = upper(dependency.vault.outputs.key) }`) });
  await repo.ok(['run-all', 'apply', '--non-interactive']);
  repo.write(vault('second-key'));
  const { stdout, stderr } = await repo.ok(['run-all', 'plan', '--out-dir', 'plans']);
  expect(stdout).toContain('"(sensitive)" -> "(sensitive)"');
  expect(stdout + stderr + repo.read('plans/app/tfplan.tfplan.tfo.json')).not.toMatch(/(first|second)-key/i);
});

test('a dependency in a file that is read is planned through once it orders the run, and until then a warning says so', async () => {
  const reads = 'locals { common = read_terragrunt_config("../common/deps.hcl") }\ninputs = { name = local.common.dependency.net.outputs.name }\n';
  const module = 'variable "name" {}\noutput "name" { value = var.name }';
  const repo = makeRepo({
    ...net('one'),
    'common/deps.hcl': 'dependency "net" {\n config_path = "${get_repo_root()}/net"\n mock_outputs = { name = "mock" }\n}',
    ...unit('loose', module, reads),
    ...unit('ordered', module, `${reads}dependencies { paths = ["../net"] }`),
  });
  const { stdout, stderr } = await repo.ok(['run-all', 'plan']);
  expect(stdout).toMatch(/\[ordered\].*name = "one"/);
  expect([...stderr.matchAll(/\[(\w+)\] net is not planned yet/g)].map(([, name]) => name)).toEqual(['loose']);
});
