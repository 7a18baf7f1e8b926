import { describe, expect, test, vi } from 'vitest';
import { makeRepo } from '../support/repo.js';
import { tf } from '../support/tf.js';

const taskfile = (tasks: string) => ({ 'Taskfile.yml': `version: '3'\ntasks:\n${tasks}` });

test('a Taskfile is found from below, calls tfo again and passes on an exit code', async () => {
  const repo = makeRepo({ ...taskfile(`  a: '"{{.TASK_EXE}}" -x b'\n  b: cat; exit 7`), '.taskrc.yml': 'silent: true', 'sub/x': '' });
  const outcome = await repo.run(['task', '-x', 'a'], { cwd: 'sub', input: 'piped' });
  expect(outcome).toMatchObject({ code: 7, stdout: 'piped', stderr: expect.not.stringContaining('task: [') });
});

test('--init writes a Taskfile once, and selection needs --all', async () => {
  const repo = makeRepo();
  await repo.ok(['task', '--init']);
  expect((await repo.run(['task', '--init'])).code).toBe(101);
  expect((await repo.ok(['task'])).stdout).toBe(`${repo.root}\n`);
  expect((await repo.run(['task', '--filter', 'a'])).stderr).toContain('--filter needs --all');
});

test.each([[[]], [['--all']]])('a signal to the group interrupts a command once, and cleaning up still runs: %j', async (flags) => {
  const repo = makeRepo({
    ...taskfile(`  default: [defer: touch cleaned, 'node "{{.ROOT_DIR}}/slow.cjs"', touch never]`),
    'terragrunt.hcl': '',
    'slow.cjs': `const fs = require('fs');
      process.on('SIGINT', () => { fs.appendFileSync('signals', 'x'); setTimeout(() => { console.log('saved'); process.exit(1); }, 2500); });
      fs.writeFileSync('started', ''); setInterval(() => {}, 1000);`,
  });
  const { child, done } = repo.start(['task', ...flags]);
  await vi.waitFor(() => expect(repo.exists('started')).toBe(true), 30_000);
  process.kill(-child.pid!, 'SIGTERM');
  const { code, stdout, stderr } = await done;
  expect([code, repo.read('signals'), repo.exists('cleaned'), repo.exists('never')]).toEqual([130, 'x', true, false]);
  expect(stdout + stderr).toContain('saved');
});

describe('--all', () => {
  const units = {
    'live/net/terragrunt.hcl': 'terraform {\n source = "../../module"\n}\ninputs = { name = "net", id = 123456789012345678 }',
    'live/app/terragrunt.hcl': 'dependency "net" {\n config_path = "../net"\n}\ninputs = { name = "on ${dependency.net.outputs.name}", id = 1 }',
    'module/main.tf': 'variable "name" {}\noutput "name" { value = var.name }',
  };

  test('follows the graph, either way, and skips what waits for a failure', async () => {
    const repo = makeRepo({
      ...units,
      ...taskfile(`  log: echo $UNIT_NAME {{.UNIT_PATH}} $(basename $PWD) >> {{.ROOT_DIR}}/log\n  bad: exit 1\n  unused: echo {{.UNIT_INPUTS}}`),
    });
    await repo.ok(['task', '--all', 'log'], { cwd: 'live' });
    await repo.ok(['task', '--all', '--reverse', 'log']);
    await repo.ok(['task', '--all', '--filter', 'app', 'log']);
    const [net, app] = ['net live/net net', 'app live/app app'];
    expect(repo.read('log').trim().split('\n')).toEqual([net, app, app, net, app]);
    expect((await repo.run(['task', '--all', 'bad', '--report-file', 'r.json'])).code).toBe(201);
    expect(JSON.parse(repo.read('r.json'))).toMatchObject([{ Name: 'live/net', Result: 'failed' }, { Name: 'live/app', Result: 'early exit' }]);
  });

  test('keeps up-to-date checks for each unit', async () => {
    const repo = makeRepo({ ...units, ...taskfile(`  default: {sources: ['*.hcl'], cmd: 'echo {{.UNIT_NAME}} >> {{.ROOT_DIR}}/log'}`) });
    await repo.ok(['task', '--all']);
    repo.write({ 'live/app/more.hcl': '' });
    expect((await repo.run(['task', '--all', '--status'])).code).toBe(1);
    await repo.ok(['task', '--all'], { cwd: 'live' });
    expect(repo.read('log')).toBe('net\napp\napp\n');
  });

  test('a unit sees its working directory, and inputs from what a task has just applied', async () => {
    const repo = makeRepo({
      ...units,
      ...taskfile(`  default:
    - if: test -f "$UNIT_WORKING_DIR/main.tf"
      cmd: cd "$UNIT_WORKING_DIR"; ${tf} init; ${tf} apply -auto-approve -var name={{q .UNIT_INPUTS.name}}
    - echo {{.UNIT_INPUTS.name}} {{.UNIT_INPUTS.id}} >> {{.ROOT_DIR}}/log`),
    });
    await repo.ok(['task', '--all']);
    expect(repo.read('log')).toBe('net 123456789012345678\non net 1\n');
  });
});

test('a reader that leaves stops neither an apply nor the commands after it', async () => {
  const repo = makeRepo({
    ...taskfile(`  default: ['${tf} apply -auto-approve', echo done, touch finished]`),
    'main.tf': 'resource "terraform_data" "a" {\n  input = "saved"\n}\n',
  });
  const { child, done } = repo.start(['task']);
  child.stdout.destroy();
  expect((await done).code).toBe(0);
  expect([repo.read('terraform.tfstate').includes('saved'), repo.exists('finished')]).toEqual([true, true]);
});
