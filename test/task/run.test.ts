import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { watchTasks } from '../../src/task/execute/watch.js';
import { makeProject } from './support.js';

describe('variables', () => {
  test('the task beats the caller, the command line, the file and the environment', async () => {
    const project = makeProject(`vars: {A: file, B: file, C: file, D: file, LATER: '{{.C}}!'}
tasks:
  default: [{task: show, vars: {A: call, B: call}}]
  show: {vars: {A: task}, cmd: 'echo {{.A}} {{.B}} {{.C}} {{.D}} {{.E}} {{.LATER}} "[{{.NONE}}]"'}`);
    expect(await project.lines('default A=cli B=cli C=cli', { env: { D: 'env', E: 'env' } })).toEqual(['task call cli file env cli! []']);
  });

  test('sh, ref and map keep their types, and a command runs once', async () => {
    const project = makeProject(`vars:
  J: {sh: "echo run >&2; echo '{\\"k\\": [1, 2]}'"}
  L: {ref: (fromJson .J).k}
  M: {map: {n: 1, t: '{{len .L}}'}}
tasks: {default: 'echo {{last .L}} {{add .M.n 1}} {{.M.t}}'}`);
    expect(await project.run('default default', { silent: true })).toMatchObject({ stdout: '2 2 2\n2 2 2\n', stderr: 'run\n' });
  });

  test("the process's environment wins, then env, then the first dotenv", async () => {
    const project = makeProject('env: {C: top, D: top}\ntasks:\n  default: {dotenv: [a.env, b.env], env: {A: task, B: {sh: echo task}}, cmd: echo $A $B $C $D}', {
      'a.env': 'B=a\nC=a',
      'b.env': 'C=b',
    });
    expect(await project.lines('default', { env: { A: 'outer' } })).toEqual(['outer task a top']);
    expect(await project.lines('default', { env: { A: 'outer' }, envPrecedence: true })).toEqual(['task task a top']);
  });

  test('a secret, and what a template makes of it, is not shown', async () => {
    const project = makeProject(`vars: {S: {value: swordfish, secret: true}, H: 'x-{{.S}}'}\ntasks: {default: 'echo {{.S | upper}} {{.H}}'}`);
    expect(await project.run()).toMatchObject({ stdout: 'SWORDFISH x-swordfish\n', stderr: 'task: [default] echo ***** x-(sensitive)\n' });
  });

  test('requires is checked before any command', async () => {
    const project = makeProject('tasks:\n  default: {requires: {vars: [{name: E, enum: [a, b]}]}, vars: {X: {sh: touch ran}}, cmd: "echo {{.E}}"}');
    expect(await project.run()).toMatchObject({ code: 206, error: expect.stringContaining('E (one of a, b)') });
    expect(project.exists('ran')).toBe(false);
    expect((await project.run('default E=c')).code).toBe(207);
    expect(await project.lines('default', { interactive: true, answer: 'b' })).toEqual(['b']);
  });
});

test('every form of for', async () => {
  const project = makeProject(
    `vars: {S: 'a,b', M: {map: {k: v}}, L: [1, 2]}
tasks:
  default:
    sources: ['{{.ROOT_DIR}}/src/**/*.{a,b}', exclude: src/no.a]
    cmds:
      - {for: [x, y], cmd: 'echo {{.ITEM}}', if: '{{ne .ITEM "y"}}'}
      - {for: {var: S, split: ',', as: P}, cmd: 'echo {{.P}}'}
      - {for: {var: M}, cmd: 'echo {{.KEY}}={{.ITEM}}'}
      - {for: {matrix: {A: [p], B: {ref: .L}}}, cmd: 'echo {{.ITEM.A}}{{.ITEM.B}}'}
      - {for: sources, cmd: 'echo {{.ITEM}}'}`,
    { 'src/no.a': '', 'src/d/1.a': '', 'src/2.b': '', 'src/3.c': '' },
  );
  fs.symlinkSync('..', project.path('src/d/loop'));
  expect(await project.lines()).toEqual(['x', 'a', 'b', 'k=v', 'p1', 'p2', 'src/2.b', 'src/d/1.a']);
});

describe('failures', () => {
  test('deferred commands run last first, and see the exit code', async () => {
    const project = makeProject("tasks:\n  default: [defer: 'echo one {{.EXIT_CODE}}', defer: exit 9, defer: {task: two}, exit 3, defer: echo never]\n  two: echo two");
    expect(await project.run()).toMatchObject({ code: 201, stdout: 'two\none 3\n', error: 'Task "default" failed: exit status 3 (Taskfile.yml:3)' });
  });

  test('ignore_error covers a failed command, but not an unmet precondition', async () => {
    const project = makeProject('tasks:\n  default: {ignore_error: true, cmds: [exit 1, echo on, task: guarded, echo never]}\n  guarded: {preconditions: [{sh: "false", msg: no way}]}');
    expect(await project.run()).toMatchObject({ code: 201, stdout: 'on\n', error: expect.stringContaining('no way') });
  });

  test('a prompt needs a yes', async () => {
    const project = makeProject('tasks:\n  default: {prompt: Sure?, cmd: echo ran}');
    const outputs = await Promise.all([{}, { answer: 'n' }, { answer: 'y' }, { yes: true }].map((options) => project.run('default', options)));
    expect(outputs.map(({ stdout }) => stdout)).toEqual(['', '', 'ran\n', 'ran\n']);
  });

  test('a timeout stops a command that ignores interrupts', async () => {
    const project = makeProject(`tasks:\n  default: [defer: 'echo {{.EXIT_CODE}}', {cmd: "trap '' INT; sleep 600", timeout: 300ms}]`);
    expect(await project.run()).toMatchObject({ code: 201, stdout: '124\n' });
  });

  test('other deps finish, unless failfast is set', async () => {
    const project = makeProject('tasks:\n  default: {deps: [bad, slow]}\n  bad: exit 1\n  slow: ["sleep {{.T}}", echo done]');
    expect(await project.run('default T=0.2')).toMatchObject({ code: 201, stdout: 'done\n' });
    expect(await project.run('default T=600', { failfast: true })).toMatchObject({ stdout: '', error: expect.stringContaining('"bad"') });
  });

  test.each([
    ['a: {deps: [a, a]}', 'cycle'],
    ['a: {deps: [b, c]}\n  b: {run: once, deps: [c]}\n  c: {run: once, deps: [b]}', 'waits for itself'],
  ])('a cycle ends: %j', async (tasks, error) => {
    expect(await makeProject(`tasks:\n  ${tasks}`).run('a')).toMatchObject({ code: 201, error: expect.stringContaining(error) });
  });
});

test('run: once and when_changed', async () => {
  const project = makeProject(`tasks:
  default: [{for: [1, 1, 2], task: changed, vars: {N: '{{.ITEM}}'}}]
  changed: {run: when_changed, deps: [once, once], env: {N: '{{.N}}'}, cmd: echo $N}
  once: {run: once, cmd: echo once}`);
  expect(await project.lines('default', { concurrency: 1 })).toEqual(['once', '1', '2']);
});

describe('the shell', () => {
  test('stops at the first failure and takes options', async () => {
    const project = makeProject("tasks:\n  a: 'echo x | read v; echo $v; false; echo never'\n  b: {set: [pipefail], shopt: [nullglob], cmds: [echo *.none ., false | true]}");
    expect(await project.run('a')).toMatchObject({ code: 201, stdout: 'x\n' });
    expect(await project.run('b')).toMatchObject({ code: 201, stdout: '.\n' });
  });

  test('can open /dev/stderr, wait for jobs and run a long script', async () => {
    const project = makeProject(`tasks:\n  default: 'echo err > /dev/stderr; true & wait; : {{repeat 200000 "x"}}; echo out'`);
    expect(await project.run('default', { silent: true })).toMatchObject({ code: 0, stdout: 'out\n', stderr: 'err\n' });
  });

  test('a dry run creates nothing, and checks do not look in the wrong folder', async () => {
    const project = makeProject('tasks:\n  default: {dir: new, sources: [a], status: [test -f Taskfile.yml], cmd: touch x}');
    expect((await project.run('default', { dry: true })).stderr).toBe('task: [default] touch x\n');
    expect(fs.readdirSync(project.root)).toEqual(['Taskfile.yml']);
  });

  test('output modes', async () => {
    const project = makeProject("tasks:\n  default: {prefix: p, cmds: ['true', 'echo a; printf b >&2']}");
    expect((await project.run('default', { output: { name: 'prefixed' } })).stdout).toBe('[p] a\n[p] b\n');
    expect((await project.run('default', { output: { name: 'group', begin: '<{{.TASK}}', end: '>' } })).stdout).toBe('<default\na\nb>\n');
    expect((await project.run('default', { output: { name: 'group', errorOnly: true } })).stdout).toBe('');
  });
});

describe.each(['checksum', 'timestamp'])('up to date by %s', (method) => {
  const setUp = () => {
    const project = makeProject(`tasks:\n  default: {method: ${method}, sources: [in], generates: [out], cmds: [echo ran, touch out, '{{.THEN}}']}`, { in: '1' });
    fs.utimesSync(project.path('in'), 1000, 1000);
    return { project, runs: async (line?: string, options = {}) => (await project.run(line, options)).stdout !== '' };
  };

  test('until a source changes or an output goes', async () => {
    const { project, runs } = setUp();
    expect([await runs(), await runs(), await runs('default', { force: 'all' }), await runs()]).toEqual([true, false, true, false]);
    fs.rmSync(project.path('out'));
    expect([await runs(), await runs()]).toEqual([true, false]);
    project.write({ in: '2' });
    expect([await runs(), await runs()]).toEqual([true, false]);
  });

  test('never after a failure', async () => {
    const { runs } = setUp();
    expect([await runs('default THEN=false'), await runs(), await runs()]).toEqual([true, true, false]);
  });
});

test('CHECKSUM is the XXH3 digest of the names and contents of the sources', async () => {
  const project = makeProject("tasks:\n  default: {sources: ['*.in'], cmd: 'echo {{.CHECKSUM}}'}", { 'a.in': 'one', 'b.in': 'two', '.hidden.in': '', 'c.out': '' });
  expect(await project.lines()).toEqual(['dd84ed96e00ef65d7326485d55c346a7']);
});

test('use_gitignore passes over ignored sources', async () => {
  const project = makeProject('includes: {default: i.yml}', {
    'i.yml': "version: '3'\nuse_gitignore: true\ntasks:\n  default: {sources: ['d/*'], cmds: [{for: sources, cmd: 'echo {{.ITEM}}'}]}",
    '.gitignore': '*.log', 'd/.gitignore': '!keep.log', 'd/a.log': '', 'd/keep.log': '', 'd/b': '',
  });
  expect(await project.lines()).toEqual(['d/b', 'd/keep.log']);
});

test('watching runs again when a source of a called task appears', async () => {
  const project = makeProject("tasks:\n  default: [task: inner]\n  inner: {sources: ['**/*.in'], cmd: echo ran}");
  const { context, output, signal } = project.open();
  const watching = watchTasks(context, ['default'], 20, signal);
  await vi.waitFor(() => expect(output.stderr).toContain('Finished'), 20_000);
  project.write({ 'new/a.in': '' });
  await vi.waitFor(() => expect(output.stdout).toBe('ran\nran\n'), 20_000);
  context.host.interrupts.raise();
  await watching;
});
