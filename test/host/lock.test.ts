import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { expect, onTestFinished, test } from 'vitest';
import { acquireLock, isLocked } from '../../src/host/lock.js';
import { makeTempDir } from '../support/repo.js';

/** `start` runs a script in another process, with `acquireLock` and the lock's `path` in scope. */
async function setUp() {
  const dir = makeTempDir();
  await build({ input: 'src/host/lock.ts', platform: 'node', output: { file: join(dir, 'lock.mjs') } });
  const path = join(dir, 'deep', 'lock');
  const start = (script: string) => {
    const header = `import fs from 'node:fs'; import { acquireLock } from './lock.mjs'; const path = ${JSON.stringify(path)};`;
    const child = spawn(process.execPath, ['--input-type=module', '-e', header + script], { cwd: dir });
    onTestFinished(() => void child.kill('SIGKILL'));
    return child;
  };
  return { dir, path, start };
}

const forever = 'console.log("held"); setInterval(() => {}, 1000);';

test('processes that take over from a killed holder never overlap', async () => {
  const { dir, path, start } = await setUp();
  const killed = start(`await acquireLock(path); ${forever}`);
  await once(killed.stdout, 'data');
  fs.writeFileSync(join(dir, 'count'), '0');
  const work = `for (let round = 0; round < 15; round++) {
    const lock = await acquireLock(path);
    const count = Number(fs.readFileSync('count', 'utf8'));
    await new Promise((resolve) => setTimeout(resolve, 1));
    fs.writeFileSync('count', String(count + 1));
    lock.release();
  }`;
  const workers = [1, 2, 3].map(() => once(start(work), 'exit'));
  killed.kill('SIGKILL');
  await Promise.all(workers);
  expect(fs.readFileSync(join(dir, 'count'), 'utf8')).toBe('45');
  expect(fs.existsSync(path)).toBe(false);
});

test("a killed holder's child keeps the lock, and the waiter is told once", async () => {
  const { path, start } = await setUp();
  const child = start(forever);
  const holder = start(`(await acquireLock(path)).addChild(${child.pid}); ${forever}`);
  await once(holder.stdout, 'data');
  holder.kill('SIGKILL');
  await once(holder, 'exit');
  expect(isLocked(path)).toBe(true);
  const told: number[] = [];
  const lock = await acquireLock(path, { onWait: (pid) => void (told.push(pid), setTimeout(() => child.kill(), 200)) });
  expect([told, child.killed]).toEqual([[holder.pid], true]);
  lock.release();
});

test('a wait can be ended, and an inherited lock does not block', async () => {
  const path = join(makeTempDir(), 'lock');
  const outer = await acquireLock(path);
  await expect(acquireLock(path, { signal: AbortSignal.timeout(30) })).rejects.toThrow(/timeout/);
  (await acquireLock(path, { inherited: [outer.token] })).release();
  expect(isLocked(path)).toBe(true);
  outer.release();
});

test("another machine's claim counts until it falls silent", () => {
  const path = makeTempDir();
  fs.writeFileSync(join(path, 'v1_elsewhere_1.1_x'), '');
  expect(isLocked(path)).toBe(true);
  fs.utimesSync(join(path, 'v1_elsewhere_1.1_x'), new Date(0), new Date(0));
  expect(isLocked(path)).toBe(false);
});
