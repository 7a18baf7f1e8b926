import { describe, expect, it } from 'vitest';
import { MissingOutputsError, UnknownValueError, type OutputsSource } from '../../src/config/index.js';
import { diagnosticError, markSensitive, stringValue, UNKNOWN } from '../../src/hcl/index.js';
import { redact } from '../../src/host/secrets.js';
import { dependency, plain, project, states, values } from './support.js';

const mocks = 'mock_outputs = { id = "mock", extra = "mock", tags = { a = "mock", b = "mock" } }\n';
const real = states({ db: { id: 'real', tags: { a: 'real' } } });
const none = states({});

function withDb(settings: string, rest = 'inputs = dependency.db.outputs') {
  return project({ 'app/terragrunt.hcl': dependency('db', settings) + rest, 'db/terragrunt.hcl': '', 'web/terragrunt.hcl': '' });
}

describe('mocks', () => {
  it.each([
    ['no_merge', { id: 'real', tags: { a: 'real' } }, []],
    ['shallow', { id: 'real', extra: 'mock', tags: { a: 'real' } }, ['extra']],
    ['deep_map_only', { id: 'real', extra: 'mock', tags: { a: 'real', b: 'mock' } }, ['extra', 'tags']],
  ])('merge with state by %s, and say which outputs they touched', async (strategy, expected, mocked) => {
    const config = await withDb(`${mocks}mock_outputs_merge_strategy_with_state = "${strategy}"`).resolve('app', { outputs: real });
    expect(plain(config.inputs)).toEqual(expected);
    expect(config.usedOutputs.filter((output) => output.mocked).map(({ name }) => name).sort()).toEqual(mocked);
  });

  it('stand in only for the allowed commands', async () => {
    const { inputs } = withDb(`${mocks}mock_outputs_allowed_terraform_commands = ["plan"]`);
    expect(await inputs('app', { outputs: none })).toMatchObject({ id: 'mock' });
    await expect(inputs('app', { outputs: none, command: 'apply' })).rejects.toThrow(MissingOutputsError);
    expect(await inputs('app', { outputs: none, command: 'apply', mocksFor: 'plan' })).toMatchObject({ id: 'mock' });
  });

  it.each(['skip_outputs = true', 'enabled = false'])('are constants with %s', async (setting) => {
    const config = await withDb(mocks + setting).resolve('app', { outputs: () => Promise.reject(new Error('asked')) });
    expect([plain(config.inputs).id, config.usedOutputs]).toEqual(['mock', []]);
  });

  it('serve any command, with unknowns for the rest, when asked to', async () => {
    const { resolve } = withDb(`${mocks}mock_outputs_allowed_terraform_commands = ["plan"]`, 'inputs = { a = dependency.db.outputs.id, b = dependency.db.outputs.other }');
    const { inputs } = await resolve('app', { outputs: none, command: 'destroy', missingOutputs: 'mock-or-unknown' });
    expect([inputs.get('a'), inputs.get('b')?.kind]).toEqual([stringValue('mock'), 'unknown']);
  });
});

describe('outputs', () => {
  it('lists only those used, and one that was looked for in vain', async () => {
    const { resolve } = withDb('', 'locals { id = dependency.db.outputs["id"] }\ninputs = { a = local.id, b = try(dependency.db.outputs.later, 0) }');
    const { usedOutputs } = await resolve('app', { outputs: real });
    expect(Object.fromEntries(usedOutputs.map(({ name, value }) => [name, value.kind]))).toEqual({ id: 'string', later: 'null' });
  });

  it('asks for all dependencies at once', async () => {
    const { resolve } = withDb('', dependency('web'));
    const waiting: (() => void)[] = [];
    const outputs: OutputsSource = () =>
      new Promise((done) => {
        if (waiting.push(() => done(values({ x: 1 }))) === 2) for (const answer of waiting) answer();
      });
    expect((await resolve('app', { outputs })).dependencies.map(({ label }) => label)).toEqual(['db', 'web']);
  });

  it('lets an unknown into inputs, and names it anywhere else', async () => {
    const outputs = states({ db: new Map([['id', UNKNOWN], ['known', stringValue('k')]]) });
    const uses = 'locals { name = "${dependency.db.outputs.known}-${dependency.db.outputs.id}" }\n';
    expect((await withDb('', `${uses}inputs = { name = local.name }`).resolve('app', { outputs })).inputs.get('name')?.kind).toBe('unknown');
    const error = await withDb('', `${uses}terraform { source = local.name }`).resolve('app', { outputs }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UnknownValueError);
    expect(error).toMatchObject({ setting: 'terraform.source', outputs: [{ label: 'db', name: 'id' }] });
  });

  it('never takes a failed read for an absent output', async () => {
    const { loader, config } = withDb('', 'remote_state {\n backend = "local"\n config = { path = try(dependency.db.outputs.id, "other") }\n}');
    await expect(loader.locate(config(), { outputs: () => Promise.reject(diagnosticError('Broken', 'On purpose.')) })).rejects.toThrow('Broken');
    await expect(loader.locate(config(), { outputs: none })).rejects.toThrow(MissingOutputsError);
  });

  it('locates state without touching inputs or dependencies', async () => {
    const { loader, config } = withDb('', 'remote_state {\n backend = "local"\n config = { path = "p" }\n}\ninputs = { a = local.nope }');
    expect((await loader.locate(config(), { outputs: () => Promise.reject(new Error('asked')) })).remoteState?.backend).toBe('local');
  });

  it('keeps a sensitive output, and what is made of it, out of logs', async () => {
    const outputs = states({ db: new Map([['id', markSensitive(stringValue('hunter-two'))]]) });
    const { inputs } = await withDb('', 'inputs = { a = upper(dependency.db.outputs.id) }').resolve('app', { outputs });
    expect([inputs.get('a')?.sensitive, redact('hunter-two HUNTER-TWO')]).toEqual([true, '(sensitive) (sensitive)']);
  });

  it("gathers a stack's outputs by unit, with mocks for those that have no state", async () => {
    const unit = (name: string) => `unit "${name}" {\n source = "x"\n path = "${name}-dir"\n}\n`;
    const { inputs } = project({
      'app/terragrunt.hcl': `${dependency('net', 'mock_outputs = { vpc = { id = 0 }, absent = { id = 0 } }')}inputs = dependency.net.outputs`,
      'net/terragrunt.stack.hcl': unit('vpc') + unit('absent'),
      'net/.terragrunt-stack/vpc-dir/terragrunt.hcl': '',
    });
    expect(await inputs('app', { outputs: states({ net: { id: 1 } }) })).toEqual({ vpc: { id: 1 }, absent: { id: 0 } });
  });

  it('refuses a cycle before asking for anything', async () => {
    const { resolve } = project({ 'app/terragrunt.hcl': dependency('db'), 'db/terragrunt.hcl': dependency('web'), 'web/terragrunt.hcl': dependency('db') });
    await expect(resolve('app', { outputs: real })).rejects.toThrow(/Dependency cycle[^]*db.terragrunt\.hcl:2:17 depends on[^]*web.terragrunt\.hcl:2:17 depends on/);
  });
});

describe('shape', () => {
  it('gives edges and the exclusion, and evaluates nothing else', async () => {
    const { loader, config, name } = project({
      'app/terragrunt.hcl': `${dependency('db')}${dependency('off', 'enabled = false')}dependencies { paths = ["../nope", "../net"] }
        locals { boom = run_cmd("no-such-program") }
        unknown_setting = 1
        exclude {\n if = true\n actions = ["plan"]\n}`,
      'db/terragrunt.hcl': '',
      'net/terragrunt.stack.hcl': '',
    });
    const shape = await loader.shape(config());
    expect(shape.dependencies.map(({ configPath, kind }) => [name(configPath), kind])).toEqual([
      ['db/terragrunt.hcl', 'unit'], ['nope/terragrunt.hcl', 'missing'], ['net/terragrunt.stack.hcl', 'stack'],
    ]);
    expect(shape.exclude).toEqual({ if: true, actions: ['plan'], excludeDependencies: false, noRun: false });
  });
});
