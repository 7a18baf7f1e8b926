import { describe, expect, it } from 'vitest';
import type { ConfigHost, StateConfig } from '../../src/config/index.js';
import { redact } from '../../src/host/secrets.js';
import { dependency, include, project, states } from './support.js';

/** A host whose commands answer with their own number. */
function countingHost() {
  const calls: string[] = [];
  const host: ConfigHost = {
    runCommand: async ({ program, args }) => `${calls.push([program, ...args].join(' '))}\n`,
    decryptSops: async () => 'password: swordfish',
    awsIdentity: async (field, { iam }) => `${field}:${iam.role ?? 'own'}`,
  };
  return { calls, host };
}

const node = JSON.stringify(process.execPath);

describe('paths', () => {
  it("start from the unit for Terragrunt's functions and from the file for TF's", async () => {
    const { inputs, root } = project({
      'root.hcl': `inputs = {
        dir = get_terragrunt_dir(), parent = get_parent_terragrunt_dir(), to = path_relative_to_include(), from = path_relative_from_include()
        top = get_repo_root(), down = get_path_from_repo_root(), up = get_path_to_repo_root(), work = get_working_dir()
        text = file("note.txt"), vars = read_tfvars_file("x.tfvars"), found = find_in_parent_folders("env.hcl"), fallback = find_in_parent_folders("no", "")
        read = read_terragrunt_config("../env.hcl").locals, absent = read_terragrunt_config("no.hcl", null)
      }`,
      'note.txt': 'root',
      'a/env.hcl': 'locals {\n dir = basename(get_terragrunt_dir())\n original = basename(get_original_terragrunt_dir())\n}',
      'a/app/x.tfvars': 'n = 1',
      'a/app/terragrunt.hcl': include('root', 'find_in_parent_folders("root.hcl")'),
    });
    const top = root.replaceAll('\\', '/');
    expect(await inputs('a/app')).toEqual({
      dir: `${top}/a/app`, parent: top, to: 'a/app', from: '../..', top, down: 'a/app', up: '../..', work: `${top}/a/app`,
      text: 'root', vars: '{"n":1}', found: `${top}/a/env.hcl`, fallback: '', read: { dir: 'a', original: 'app' }, absent: null,
    });
  });

  it("give the caller's working directory, also to a backend that helps to decide it", async () => {
    const text = 'remote_state {\n backend = "local"\n config = { path = "${get_working_dir()}/s" }\n}\ninputs = { dir = get_working_dir() }';
    const workingDirOf = async ({ remoteState }: StateConfig) => `/run/${remoteState?.backend}`;
    expect(await project({ 'app/terragrunt.hcl': text }).inputs('app', { workingDirOf, outputs: states({}) })).toEqual({ dir: '/run/local' });
  });

  it('need a label when the unit has several includes', async () => {
    const files = { 'a.hcl': '', 'b.hcl': '', 'app/terragrunt.hcl': `${include('a', '../a.hcl')}${include('b', '../b.hcl')}inputs = { p = path_relative_to_include() }` };
    await expect(project(files).inputs()).rejects.toThrow('must name one of them: "a", "b"');
  });

  it('expand a glob inside the repository only', async () => {
    const { inputs } = project({
      'app/terragrunt.hcl': 'inputs = { below = [for f in mark_glob_as_read("c/**/*.yml") : basename(f)], outside = try(mark_glob_as_read("/*"), "refused") }',
      'app/c/top.yml': '',
      'app/c/x/y/deep.yml': '',
    });
    expect(await inputs()).toEqual({ below: ['deep.yml'], outside: 'refused' });
  });
});

it('gives the environment, the command line, version checks and deep merges', async () => {
  const text = `inputs = {
    set = get_env("SET", "x"), unset = get_env("constructor", "x"), args = get_terraform_cli_args()
    ok = constraint_check("1.2.3", "~> 1.2"), merged = deep_merge({ a = { l = [1] } }, null, { a = { l = [2] } })
  }`;
  expect(await project({ 'app/terragrunt.hcl': text }).inputs('app', { env: { SET: '' }, args: ['-lock=false'] })).toEqual({
    set: '', unset: 'x', args: ['plan', '-lock=false'], ok: true, merged: { a: { l: [1, 2] } },
  });
});

describe('run_cmd', () => {
  it('runs a real program in the unit, and fails in a way that try catches', async () => {
    const text = `inputs = { dir = basename(run_cmd(${node}, "-p", "process.cwd()")), failed = try(run_cmd(${node}, "-e", "process.exit(3)"), "caught") }`;
    expect(await project({ 'app/terragrunt.hcl': text }).inputs()).toEqual({ dir: 'app', failed: 'caught' });
  });

  it('is cached by folder and arguments, across evaluations', async () => {
    const { calls, host } = countingHost();
    const text = 'locals { unread = run_cmd("local") }\ninputs = { a = run_cmd("local"), b = run_cmd("--terragrunt-global-cache", "global") }';
    const { inputs } = project({ 'app/terragrunt.hcl': text, 'web/terragrunt.hcl': text }, { host });
    expect([await inputs('app'), await inputs('web'), await inputs('app')]).toEqual([{ a: '1', b: '2' }, { a: '3', b: '2' }, { a: '1', b: '2' }]);
    expect(calls).toEqual(['local', 'global', 'local']);
  });

  it('runs each uncached call once, although the expression is started again for each', async () => {
    const { calls, host } = countingHost();
    const text = 'inputs = { all = [for n in range(3) : run_cmd("--terragrunt-no-cache", "x")], id = run_cmd("echo", uuid()) }';
    expect(await project({ 'app/terragrunt.hcl': text }, { host }).inputs()).toEqual({ all: ['1', '2', '3'], id: '4' });
    expect(calls).toHaveLength(4);
  });

  it('lets later expressions see the files that it wrote', async () => {
    const write = `run_cmd(${node}, "-e", "fs.writeFileSync('../made.hcl', 'inputs = { a = 1 }')")`;
    const text = `locals {\n before = find_in_parent_folders("made.hcl", "")\n made = ${write}\n}\ninputs = read_terragrunt_config(find_in_parent_folders("made.hcl")).inputs`;
    expect(await project({ 'app/terragrunt.hcl': text }).inputs()).toEqual({ a: 1 });
  });

  it('keeps quiet output out of logs, unless it is a folder', async () => {
    const quiet = (code: string) => `run_cmd("--terragrunt-quiet", ${node}, "-p", "${code}")`;
    const { inputs, root } = project({ 'app/terragrunt.hcl': `inputs = { a = ${quiet("'top' + 'secret'")}, b = ${quiet('process.cwd()')} }` });
    const { a, b } = await inputs();
    expect([redact(String(a)), redact(String(b)).startsWith(root)]).toEqual(['(sensitive)', true]);
  });
});

it("asks for the AWS identity under the unit's role, which may itself use the caller's", async () => {
  const text = 'locals { id = get_aws_account_id() }\niam_role = "role"\niam_assume_role_session_name = get_aws_caller_identity_arn()\ninputs = { id = local.id }';
  expect(await project({ 'app/terragrunt.hcl': text }, { host: countingHost().host }).inputs()).toEqual({ id: 'account:role' });
});

describe('sharing', () => {
  it("never gives one unit or run another's value", async () => {
    const unit = include('root', '../root.hcl');
    const { inputs } = project({
      'env.hcl': 'locals {\n who = basename(get_original_terragrunt_dir())\n}',
      'stage.hcl': 'locals {\n stage = get_env("STAGE")\n}',
      'root.hcl': `locals {
        dir = basename(get_terragrunt_dir())
        copy = local.dir
        who = read_terragrunt_config("\${get_repo_root()}/env.hcl").locals.who
        stage = read_terragrunt_config("../stage.hcl").locals.stage
      }
      inputs = local`,
      'app/terragrunt.hcl': unit,
      'web/terragrunt.hcl': unit,
    });
    expect(await inputs('app', { env: { STAGE: 'a' } })).toEqual({ dir: 'app', copy: 'app', who: 'app', stage: 'a' });
    expect(await inputs('web', { env: { STAGE: 'b' } })).toEqual({ dir: 'web', copy: 'web', who: 'web', stage: 'b' });
  });

  it('shares a search only among the units below one folder', async () => {
    const unit = include('root', 'find_in_parent_folders("root.hcl")');
    const { inputs } = project({
      'root.hcl': 'locals { env = read_terragrunt_config(find_in_parent_folders("env.hcl")).locals.name }\ninputs = { env = local.env }',
      'env.hcl': 'locals { name = "top" }',
      'a/env.hcl': 'locals { name = "a" }',
      'a/terragrunt.hcl': unit,
      'a/x/terragrunt.hcl': unit,
      'a/y/terragrunt.hcl': unit,
      'b/x/terragrunt.hcl': unit,
    });
    const envs = [];
    for (const name of ['a/x', 'a', 'a/y', 'b/x']) envs.push((await inputs(name)).env);
    expect(envs).toEqual(['a', 'top', 'a', 'top']);
  });

  it('sees changed files after a refresh', async () => {
    const { inputs, write, loader } = project({ 'root.hcl': 'inputs = { a = file("a.txt"), b = 1 }', 'a.txt': 'old', 'app/terragrunt.hcl': include('root', '../root.hcl') });
    await inputs();
    write({ 'a.txt': 'new' });
    loader.refresh();
    expect(await inputs()).toEqual({ a: 'new', b: 1 });
  });

  it.each([false, true])('follows 10,000 locals that each use the one before (reversed: %s)', async (reversed) => {
    const lines = Array.from({ length: 10_000 }, (_, n) => `l${n} = ${n === 0 ? 0 : `local.l${n - 1} + 1`}`);
    const text = `locals {\n${(reversed ? lines.reverse() : lines).join('\n')}\n}\ninputs = { last = local.l9999 }`;
    expect(await project({ 'app/terragrunt.hcl': text }).inputs()).toEqual({ last: 9999 });
  });

  it('follows a chain of deeply nested locals', async () => {
    const lines = Array.from({ length: 60 }, (_, n) => `l${n} = ${'abs('.repeat(200)}${n === 59 ? 7 : `local.l${n + 1}`}${')'.repeat(200)}`);
    expect(await project({ 'app/terragrunt.hcl': `locals {\n${lines.join('\n')}\n}\ninputs = { a = local.l0 }` }).inputs()).toEqual({ a: 7 });
  });
});

describe('reads', () => {
  async function readsOf(files: Record<string, string>, units = ['app']) {
    const { calls, host } = countingHost();
    const { loader, config, name } = project({ 'db/terragrunt.hcl': '', ...files }, { host });
    for (const unit of units.slice(0, -1)) await loader.reads(config(unit));
    const { reads, doubts, source } = await loader.reads(config(units.at(-1)));
    return { reads: reads.map(({ kind, path, pattern }) => `${kind} ${name(path)}${pattern ? ` ${pattern}` : ''}`), doubts, source, calls };
  }

  it('lists every read wherever it stands, also when another unit made it first', async () => {
    const unit = include('root', 'find_in_parent_folders("root.hcl")');
    const { reads, doubts, source, calls } = await readsOf({
      'root.hcl': `terraform {
        source = "m"
        extra_arguments "v" {\n commands = []\n optional_var_files = ["absent.tfvars"]\n}
        after_hook "h" {\n commands = []\n execute = ["sh", "\${get_repo_root()}/hook.sh"]\n}
      }
      generate "g" {\n path = "g"\n if_exists = "skip"\n contents = templatefile("t.tpl", {})\n}
      inputs = {
        a = fileset(".", "*.json"), b = yamldecode(sops_decrypt_file("../../s.yml")), c = get_aws_account_id(), d = run_cmd("date")
        e = read_terragrunt_config("\${get_repo_root()}/env.hcl")
      }`,
      'env.hcl': 'locals { x = file("x.txt") }',
      'x.txt': '', 't.tpl': '', 's.yml': '', 'hook.sh': '',
      'a/web/terragrunt.hcl': unit,
      'a/app/terragrunt.hcl': unit,
    }, ['a/web', 'a/app']);
    expect(reads).toEqual(expect.arrayContaining([
      'include root.hcl', 'probe a/root.hcl', 'var-file a/app/absent.tfvars', 'command hook.sh', 'file t.tpl', 'glob  *.json', 'sops s.yml', 'config env.hcl', 'file x.txt',
    ]));
    expect([doubts, source, calls]).toEqual([[], 'm', []]);
  });

  it.each([
    ['file(dependency.db.outputs.path)', /rests on a value that is not known/],
    ['[for p in dependency.db.outputs.paths : file(p)]', /loop over a value that is not known/],
    ['local.nope', /nope/],
  ])('is in doubt about %s', async (expression, doubt) => {
    const { doubts, reads } = await readsOf({ 'app/terragrunt.hcl': `${dependency('db')}locals { a = ${expression} }\ninputs = { b = file("b.txt") }`, 'app/b.txt': '' });
    expect(doubts.join()).toMatch(doubt);
    expect(reads).toContain('file app/b.txt');
  });

  it('runs a command only when a path needs it', async () => {
    const { reads, doubts } = await readsOf({ 'app/terragrunt.hcl': 'inputs = { a = file("${run_cmd("name")}.txt") }', 'app/1.txt': '' });
    expect([doubts, reads.includes('file app/1.txt')]).toEqual([[], true]);
  });
});
