import { expect, test } from 'vitest';
import { complete } from '../../src/cli/completion.js';
import { findCommand } from '../../src/cli/dispatch.js';
import { globalFlags } from '../../src/cli/flags/global.js';
import { parseArguments } from '../../src/cli/flags/parse.js';
import { runFlags } from '../../src/cli/flags/run.js';
import { makeRepo } from '../support/repo.js';
import { referencePage } from './reference.js';

const parse = (line: string, env = {}) => parseArguments(line.split(' '), { ...globalFlags, ...runFlags }, { env, passThrough: true });

test("tfo's flags are taken from anywhere, and TF's stay in order", () => {
  const { flags, args, rest } = parse('plan -parallelism=3 --terragrunt-parallelism 2 -var a=b -non-interactive --auto-approve -no-color -- --all');
  expect([flags.parallelism, flags['non-interactive'], flags.all]).toEqual([2, true, undefined]);
  expect([args, rest]).toEqual([['plan', '-parallelism=3', '-var', 'a=b', '--auto-approve', '-no-color'], ['--all']]);
});

test('a flag beats TFO_, which beats TG_, which beats TERRAGRUNT_', () => {
  const env = { TFO_TF_PATH: 'tfo', TG_TF_PATH: 'tg', TERRAGRUNT_TFPATH: 'old' };
  const chosen = (line: string, variables: object) => parse(line, variables).flags['tf-path'];
  expect([chosen('--tf-path=flag', env), chosen('plan', env), chosen('plan', { ...env, TFO_TF_PATH: '' }), chosen('plan', { TERRAGRUNT_TFPATH: 'old' })]).toEqual(['flag', 'tfo', 'tg', 'old']);
  expect(() => parse('plan', { TG_PARALLELISM: 'many' })).toThrow('TG_PARALLELISM must be a whole number');
});

test.each([
  ['plan -out x', 'run', 'plan -out x'],
  ['--working-dir find plan', 'run', '--working-dir find plan'],
  ['--log-level debug hcl --working-dir x fmt --check', 'hcl fmt', '--log-level debug --working-dir x --check'],
  ['destroy-all --terragrunt-non-interactive', 'destroy-all', '--terragrunt-non-interactive'],
  ['scaffold update', 'scaffold update', ''],
])('"%s" is the command %s', async (line, name, rest) => {
  const found = await findCommand(line.split(' '));
  expect(typeof found === 'string' ? found : [found.name, found.argv.join(' ')]).toEqual([name, rest]);
});

test('a misspelt command or flag is an error with a suggestion', async () => {
  const repo = makeRepo();
  expect((await repo.run(['run-al', 'plan'])).stderr).toContain('Did you mean "run-all"?');
  expect((await repo.run(['run-all', 'plan', '--exlude-dir', 'prod'])).stderr).toContain('Did you mean --exclude-dir?');
});

test("any command passes over another's older flags", async () => {
  const { stdout } = await makeRepo({ 'a/terragrunt.hcl': '' }).ok(['graph-dependencies', '--terragrunt-parallelism', '2', '--terragrunt-no-auto-init']);
  expect(stdout).toContain('"a"');
});

test('completion offers commands, flags and choices', async () => {
  expect(await complete('tfo hcl ')).toEqual(['fmt', 'validate']);
  expect(await complete('tfo run-all pl')).toEqual(['plan']);
  expect(await complete('tfo plan --incl')).toEqual(['--include-dir']);
  expect(await complete('tfo plan --log-format k')).toEqual(['key-value']);
});

test('help lists commands and flags', async () => {
  const repo = makeRepo();
  expect((await repo.ok(['--help'])).stdout).toMatch(/tfo hcl fmt +\w/);
  expect((await repo.ok(['run-all', '--help'])).stdout).toMatch(/--include-dir GLOB[^]*with no effect: .*--provider-cache/);
});

test('the reference page is what the flag table gives', async () => {
  await expect(await referencePage()).toMatchFileSnapshot('../../docs/cli.md');
});

test('--version may follow other flags', async () => {
  expect(await findCommand(['--log-level', 'debug', '--version'])).toMatchObject({ entry: { name: 'version' }, argv: ['--log-level', 'debug'] });
  expect(await findCommand(['--working-dir', 'list'])).toBe('');
});

test('info print --all, info strict and the version of TF need no unit in this folder', async () => {
  const repo = makeRepo({ 'a/terragrunt.hcl': '', 'b/terragrunt.hcl': '' });
  expect((await repo.ok(['info', 'print', '--all'])).stdout.match(/\w(?=.terragrunt\.hcl)/g)).toEqual(['a', 'b']);
  expect((await repo.ok(['info', 'strict', 'list', '--all'])).stdout).toContain('no strict controls');
  expect((await repo.ok(['run', '--', 'version'])).stdout).toMatch(/^(Terraform|OpenTofu) v\d/);
});

test.each([[['--graph'], 'Give one of them'], [['--parallelism', '0'], 'at least 1']])('run --all refuses %s', async (flags, message) => {
  expect(await makeRepo({ 'terragrunt.hcl': '' }).run(['run', '--all', ...flags, 'plan'])).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
});
