import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { unpack } from '../../src/host/archive/unpack.js';
import { tarGzOf, zipOf, type ArchiveFiles } from '../support/archives.js';
import { makeTempDir } from '../support/repo.js';

describe.each([['zip', zipOf], ['tar.gz', tarGzOf]] as const)('%s', (format, pack) => {
  function unpackBytes(bytes: Buffer) {
    const dir = makeTempDir();
    fs.writeFileSync(join(dir, 'archive'), bytes);
    fs.mkdirSync(join(dir, 'out'));
    return { dir, done: unpack(join(dir, 'archive'), format, join(dir, 'out'), dir) };
  }

  test('keeps content, the executable bit and inner links', async () => {
    const big = 'x'.repeat(3_000_000);
    const { dir, done } = unpackBytes(pack({ 'a/é.tf': big, empty: '', 'run.sh': '#!/bin/sh', 'b/link': { link: '../a/é.tf' } }));
    await done;
    expect(fs.readFileSync(join(dir, 'out/b/link'), 'utf8') === big).toBe(true);
    expect(fs.statSync(join(dir, 'out/run.sh')).mode & 0o100).toBe(0o100);
  });

  test.each<[string, ArchiveFiles]>([
    ['a parent path', { '../escaped': 'x' }],
    ['a backslash path', { '..\\escaped': 'x' }],
    ['a link to outside', { up: { link: '..' } }],
    ['a file below a link', { up: { link: '..' }, 'up/escaped': 'x' }],
    ['a link below a link', { up: { link: '..' }, 'up/escaped': { link: 'archive' } }],
    ['links that lead out together', { here: { link: '.' }, up: { link: 'here/..' } }],
  ])('refuses %s', async (_name, files) => {
    const { dir, done } = unpackBytes(pack(files));
    await expect(done).rejects.toThrow(/cannot be unpacked/);
    expect(fs.readdirSync(dir)).toEqual(['archive', 'out']);
  });

  test('refuses a cut archive and a web page', async () => {
    const whole = pack({ file: Array.from({ length: 50_000 }, (_, index) => index * index).join() });
    await expect(unpackBytes(whole.subarray(0, whole.length / 2)).done).rejects.toThrow(/cannot be unpacked/);
    await expect(unpackBytes(Buffer.from('<html>Please log in</html>')).done).rejects.toThrow(/cannot be unpacked/);
  });
});
