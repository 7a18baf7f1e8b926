import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cliPath, makeRepo, makeTempDir } from '../support/repo.js';
import { copyOfFixture, logging, logLines, unit, until } from '../support/stack.js';

const applyAll = ['run-all', 'apply', '--non-interactive'];

/** Real TF stops at once when interrupted, and does not say how often it was. This one counts, and takes its time. */
const slowTf = `#!/usr/bin/env node
const fs = require('node:fs');
const log = (line) => fs.appendFileSync('../log.txt', line + '\\n');
if (process.argv[2] === 'apply') {
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {
    log(signal);
    setTimeout(() => (log('saved'), process.exit(1)), Number(process.env.SAVE_MS));
  });
  log('started');
  setInterval(() => {}, 1000);
}`;

async function startSlowApply(saveMs: number) {
  const repo = makeRepo({ tf: slowTf, ...unit('a', ''), ...unit('b', '', 'dependencies { paths = ["../a"] }') });
  const run = repo.start([...applyAll, '--tf-path', repo.path('tf')], { env: { SAVE_MS: String(saveMs) } });
  await until(() => logLines(repo).length > 0);
  return { repo, ...run, pid: run.child.pid! };
}

describe('an interrupt', () => {
  test.each([
    ['SIGINT', 'tfo alone', 1, 300],
    ['SIGINT', 'its group', -1, 300],
    ['SIGTERM', 'tfo alone', 1, 300],
    ['SIGTERM', 'its group', -1, 40_000],
  ])('%s to %s reaches TF once, starts nothing new and waits', async (signal, _, sign, saveMs) => {
    const { repo, done, pid } = await startSlowApply(saveMs);
    process.kill(sign * pid, signal);
    const { code, stderr } = await done;
    expect([code, logLines(repo)]).toEqual([130, ['started', 'SIGINT', 'saved']]);
    expect(stderr).toMatch(/Run summary[^]*b +cancelled/);
  });

  const hasScript = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0;

  test.skipIf(!hasScript).each(['the keyboard', 'kill'])('from %s reaches a program that shares the terminal once', async (sender) => {
    const repo = makeRepo({ tf: slowTf, ...unit('a', '') });
    const line = `echo $$ > ../pid; exec node '${cliPath}' exec -- ../tf apply`;
    const terminal = spawn('script', ['-qec', line, '/dev/null'], { cwd: repo.path('a'), env: { ...repo.env, SAVE_MS: '1000' }, stdio: ['pipe', 'ignore', 'ignore'] });
    const ended = new Promise((resolve) => terminal.on('close', resolve));
    await until(() => logLines(repo).length > 0);
    if (sender === 'kill') process.kill(Number(repo.read('pid')), 'SIGINT');
    else terminal.stdin.write('\x03');
    await ended;
    expect(logLines(repo)).toEqual(['started', 'SIGINT', 'saved']);
  });

  test('kills TF only when it is repeated', async () => {
    const { repo, done, pid } = await startSlowApply(600_000);
    process.kill(pid, 'SIGINT');
    await until(() => logLines(repo).includes('SIGINT'));
    await sleep(500);
    process.kill(pid, 'SIGINT');
    expect([(await done).code, logLines(repo)]).toEqual([130, ['started', 'SIGINT']]);
  });
});

const waiting = logging('made', 'touch ../started; until test -f ../go; do echo waiting; sleep 0.05; done');

test('a closed pipe does not cut an apply short', async () => {
  const repo = makeRepo(unit('app', waiting));
  const { child, done } = repo.start(['apply', '-auto-approve'], { cwd: 'app' });
  await until(() => repo.exists('started'));
  child.stdout.destroy();
  child.stderr.destroy();
  await sleep(300);
  repo.write({ go: '' });
  expect([(await done).code, logLines(repo)]).toEqual([0, ['made']]);
});

test('TF outlives a killed tfo, and the next tfo waits for it and then takes the lock over', async () => {
  const repo = makeRepo(unit('app', waiting));
  const first = repo.start(['apply', '-auto-approve'], { cwd: 'app' });
  await until(() => repo.exists('started'));
  process.kill(-first.child.pid!, 'SIGKILL');
  const second = repo.start(['plan', '-detailed-exitcode'], { cwd: 'app' });
  await until(() => second.output.stderr.includes('Waiting for another tfo'));
  repo.write({ go: '' });
  expect([(await second.done).code, logLines(repo)]).toEqual([0, ['made']]);
});

test('a hook may call tfo in its own unit', async () => {
  const hook = `terraform {\n after_hook "h" {\n commands = ["apply"]\n execute = ["sh", "-c", "node '${cliPath}' output -raw a > ../log.txt"]\n }\n}`;
  const repo = makeRepo(unit('app', 'output "a" { value = "inner" }', hook));
  await repo.ok(['apply', '-auto-approve'], { cwd: 'app' });
  expect(logLines(repo)).toEqual(['inner']);
});

test('after kill -9 at random points the next run works, and nothing is lost or made twice', async () => {
  const rounds = Number(process.env.KILL_ROUNDS ?? 4);
  for (const points of fc.sample(fc.array(fc.record({ event: fc.nat(14), delayMs: fc.nat(60) }), { minLength: 3, maxLength: 3 }), rounds)) {
    const repo = copyOfFixture('example');
    repo.remove('prod');
    const counted = (name: string) => `resource "terraform_data" "counted" {\n provisioner "local-exec" { command = "echo ${name} >> $LOG" }\n}`;
    for (const name of ['network', 'database', 'app']) repo.write({ [`modules/${name}/counted.tf`]: counted(name) });
    repo.git(['add', '.']);
    const env = { LOG: repo.path('log.txt'), TMPDIR: makeTempDir() };
    for (const [index, { event, delayMs }] of points.entries()) {
      const run = repo.start([...(index === 0 ? ['run-all', 'plan'] : applyAll), '--log-level', 'debug'], { env });
      await until(() => run.output.stderr.split('\n').length > event || run.child.exitCode !== null);
      await sleep(delayMs);
      run.child.kill('SIGKILL');
      await run.done;
    }
    await repo.ok(applyAll, { env });
    await repo.ok(['run-all', 'plan', '-detailed-exitcode'], { env });
    expect([logLines(repo), repo.git(['diff', '--name-only']), fs.readdirSync(env.TMPDIR).filter((name) => name.startsWith('tfo'))]).toEqual([['network', 'database', 'app'], '', []]);
  }
}, 3_600_000);

test('errored.tfstate is kept and pointed out', async () => {
  const failing = '#!/bin/sh\nif [ "$1" = apply ]; then echo {} > errored.tfstate; exit 1; fi';
  const repo = makeRepo({ tf: failing, 'app/terragrunt.hcl': 'terraform { source = "../m" }', 'm/main.tf': '' });
  const flags = ['--tf-path', repo.path('tf')];
  await repo.run(['apply', ...flags], { cwd: 'app' });
  repo.write({ 'm/main.tf': '# changed' });
  const { stderr } = await repo.ok(['plan', '--source-update', ...flags], { cwd: 'app' });
  expect(stderr).toMatch(/left it in \S+errored\.tfstate[^]*tfo state push/);
});

test('a generated file that holds a secret is private, and gone afterwards', async () => {
  const config = 'generate "g" {\n path = "key.txt"\n if_exists = "overwrite"\n contents = sensitive("hunter2-key")\n}';
  const repo = makeRepo(unit('app', '', config));
  const { stdout } = await repo.ok(['exec', '--', 'ls', '-l', 'key.txt'], { cwd: 'app' });
  expect([stdout.slice(0, 10), repo.exists('app/key.txt')]).toEqual(['-rw-------', false]);
});

test('an errored.tfstate that was cut short is not offered for pushing', async () => {
  const repo = makeRepo({ ...unit('app', ''), 'app/errored.tfstate': '{"version": 4, "ser' });
  const { stderr } = await repo.ok(['exec', '--', 'true'], { cwd: 'app' });
  expect([stderr.includes('is incomplete'), stderr.includes('tfo state push')]).toEqual([true, false]);
});
