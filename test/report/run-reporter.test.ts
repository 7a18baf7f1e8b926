import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { registerSecret } from '../../src/host/secrets.js';
import { LineBuffer } from '../../src/report/output/line-buffer.js';
import { makeTempDir } from '../support/repo.js';
import { changesOf, startRun } from './support.js';

registerSecret('sécret-in-output');

test('prefixed lines are whole, carry their unit and lose their colours in a pipe', async () => {
  const run = await startRun();
  await run.print('a', 'one ');
  await run.print('b', '\x1b[1mtwo\x1b[0m\r\n');
  await run.print('b', 'init\n', { role: 'aside' });
  await run.print('a', 'half\nlast');
  await run.end('a');
  expect(run.written).toEqual({ stdout: 'stdout b two\nstdout a one half\nstdout a last\n', stderr: 'info b init\n' });
});

test.each([
  [{}, 'stdout b b1\nstdout a a1\nstderr a a2\n'],
  [{ GITHUB_ACTIONS: 'true' }, '::group::b: 1 add\nstdout b b1\n::endgroup::\n::group::a: succeeded\nstdout a a1\nstderr a a2\n::endgroup::\n'],
  [{ GITLAB_CI: 'true' }, expect.stringMatching(/^\x1b\[0Ksection_start:\d+:(\w+)\[collapsed=true\]\r\x1b\[0Kb: 1 add\nstdout b b1\n\x1b\[0Ksection_end:\d+:\1\r/)],
])('grouped output with %j', async (env, expected) => {
  const run = await startRun({ output: 'grouped', log: { env } });
  await run.print('a', 'a1\n');
  await run.print('b', 'b1\n');
  await run.print('a', 'a2\n', { stream: 'stderr' });
  await Promise.all([run.end('b', { changes: changesOf('add x.y') }), run.end('a')]);
  expect(run.written.stdout).toEqual(expected);
});

test('errors-only shows all of a failed unit, unfolded, and nothing of the others', async () => {
  const run = await startRun({ output: 'errors-only', log: { env: { GITHUB_ACTIONS: 'true' } } });
  await run.print('a', 'fine\n');
  await run.print('b', 'context\n');
  await run.end('a');
  await run.end('b', { status: 'failed' });
  expect(run.written).toEqual({ stdout: '', stderr: 'stdout b context\n' });
});

test('large results reach standard output untouched and one after the other', async () => {
  const run = await startRun();
  registerSecret('asked-for-secret');
  const [a, b] = ['asked-for-secret'.repeat(5000), 'b'.repeat(80_000)];
  for (let round = 0; round < 5; round++) await Promise.all([run.print('a', a, { role: 'result' }), run.print('b', b, { role: 'result' })]);
  await Promise.all([run.end('b'), run.end('a')]);
  expect(run.written.stdout === b.repeat(5) + a.repeat(5)).toBe(true);
});

test('a single unit is shown as TF wrote it, and a prompt does not wait for its line to end', async () => {
  const run = await startRun({ single: true });
  await run.print('a', 'is sécret-in-output\n  Enter a value: ');
  await vi.waitFor(() => expect(run.written.stdout).toBe('is (sensitive)\n  Enter a value: '));
});

test('a secret is hidden however its stream is cut', () => {
  const bytes = Buffer.from('a sécret-in-output b\nsécret-in-output');
  fc.assert(
    fc.property(fc.array(fc.nat(bytes.length)), (cuts) => {
      const lines = new LineBuffer();
      const pieces = [0, ...cuts.sort((x, y) => x - y)].map((start, index) => lines.push(bytes.subarray(start, cuts[index])));
      return pieces.join('') + lines.flush() === 'a (sensitive) b\n(sensitive)';
    }),
  );
});

test('a line without end is passed on in pieces, and never cut inside a secret', () => {
  const lines = new LineBuffer();
  const first = lines.push(Buffer.from(`${'x'.repeat(2 ** 21)}sécret-`));
  expect(first.length).toBeGreaterThan(2 ** 20);
  expect((first + lines.push(Buffer.from('in-output\n'))).slice(2 ** 21)).toBe('(sensitive)\n');
});

test('a slow reader holds the run back', async () => {
  const waiting: (() => void)[] = [];
  const slow = new Writable({ write: (_chunk, _encoding, done) => void waiting.push(done) });
  const run = await startRun({ log: { streams: { stdout: slow, stderr: slow } } });
  const taken = vi.fn<() => void>();
  const printing = Promise.resolve(run.print('a', 'line\n')).then(taken);
  await vi.waitFor(() => expect(waiting).toHaveLength(1));
  expect(taken).not.toHaveBeenCalled();
  waiting[0]!();
  await printing;
});

test('nothing is written while the user is being asked', async () => {
  const run = await startRun();
  await run.emit({ type: 'pause' });
  const printing = run.print('a', 'line\n');
  await new Promise(setImmediate);
  expect(run.written.stdout).toBe('');
  await run.emit({ type: 'resume' });
  await printing;
  expect(run.written.stdout).toBe('stdout a line\n');
});

test('a terminal gets a progress line that makes way for log lines and goes at the end', async () => {
  const run = await startRun({ isTTY: true, log: { noColor: true } });
  await run.start('a');
  await vi.waitFor(() => expect(run.written.stderr).toMatch(/0 done \| 1 running \| 1 waiting \| \d+s {2}a/), 5000);
  run.log.info('news');
  expect(run.written.stderr).toMatch(/\r\x1b\[Kinfo {2}news\n\r0 done/);
  await run.finish();
  expect(run.written.stderr).toMatch(/\r\x1b\[K$/);
});

test('a report holds the ends of long output, and no secret, not even one learnt later', async () => {
  const path = join(makeTempDir(), 'run.tfo.json');
  const run = await startRun({ output: 'errors-only', files: [{ path, format: 'tfo' }] });
  await run.print('a', 'first learnt-later\n');
  for (let round = 0; round < 40; round++) await run.print('a', `${'x'.repeat(59_999)}\n`);
  await run.print('a', 'last\n');
  registerSecret('learnt-later');
  await run.end('a', { cause: 'by learnt-later', changes: changesOf('add x.y["learnt-later"]') });
  await run.finish();
  const text = readFileSync(path, 'utf8');
  expect(text).not.toContain('learnt-later');
  expect(JSON.parse(text).units[0].output.replaceAll(/^x+\n/gm, '')).toMatch(/^first \(sensitive\)\n\[\d+ characters left out\]\nlast$/);
});
