import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { globMatcher } from '../../../src/hcl/functions/index.js';
import { makeTempDir, writeFiles, type Files } from '../../support/repo.js';
import { json, run } from './support.js';

function folderWith(files: Files) {
  const dir = join(makeTempDir(), 'café [1] *');
  writeFiles(dir, files);
  return dir;
}

test('every read, probe and glob is recorded, also one that fails', () => {
  const dir = folderWith({ 'a.txt': 'a', 'outer.tpl': '${file("a.txt")}' });
  const { accesses } = run('[templatefile("outer.tpl", {}), fileexists("b"), try(filemd5("c"), 0), fileset("sub", "./*.txt")]', dir);
  expect(accesses).toEqual([
    { kind: 'read', path: join(dir, 'outer.tpl') },
    { kind: 'read', path: join(dir, 'a.txt') },
    { kind: 'probe', path: join(dir, 'b') },
    { kind: 'read', path: join(dir, 'c') },
    { kind: 'glob', dir: join(dir, 'sub'), pattern: '*.txt' },
  ]);
});

test('the host is asked only for what a result depends on', () => {
  const dir = folderWith({ 'a.txt': 'a' });
  expect(run(`file(${JSON.stringify(join(dir, 'a.txt'))})`, dir).asked).toEqual([]);
  expect(run('file("a.txt")', dir).asked).toEqual(['baseDir']);
  expect(run('file("~/a.txt")', dir).asked).toEqual(['homeDir']);
  expect(['timestamp()', 'uuid()', 'bcrypt("a", 4)'].map((source) => run(source).asked)).toEqual([['impure'], ['impure'], ['impure']]);
});

test('fileset follows links but not in a circle, and globMatcher agrees with it', () => {
  const dir = folderWith({ 'a.txt': '', 'sub/b.txt': '', 'sub/c.md': '' });
  symlinkSync(dir, join(dir, 'sub', 'loop'));
  expect(json('fileset(".", "**/*.txt")', dir)).toBe('["a.txt","sub/b.txt"]');
  expect(['a.txt', 'sub/new/d.txt', 'sub/c.md'].map(globMatcher('**/*.txt'))).toEqual([true, true, false]);
});

test.each([
  ['a byte-order mark', (text: string) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['CRLF', (text: string) => Buffer.from(text.replaceAll('\n', '\r\n'))],
])('YAML and JSON saved with %s read like the clean file', (_, save) => {
  const dir = folderWith({ 'a.yaml': save('a: é\nb: |\n  x\n'), 'a.json': save('{\n"a": "é"}\n') });
  expect(json('[yamldecode(file("a.yaml")), jsondecode(file("a.json"))]', dir)).toBe('[{"a":"é","b":"x\\n"},{"a":"é"}]');
});

test('a file in a legacy code page is refused with its line', () => {
  expect(() => run('file("a")', folderWith({ a: Buffer.from('x\né', 'latin1') }))).toThrow(/:2: .*legacy code page/);
});

test('an error in a template shows the template and the call', () => {
  const dir = folderWith({ 'a.tpl': 'one\n${missing}' });
  expect(() => run('templatefile("a.tpl", {})', dir)).toThrow(/a\.tpl:2:3.*"missing"[^]*rendered by templatefile at test\.hcl:1:1/);
});

test('a template may render itself, but not without end', () => {
  const dir = folderWith({ down: '${n}%{if n > 0}${templatefile("down", { n = n - 1 })}%{endif}', loop: '${try(templatefile("loop", {}), "")}' });
  expect(json('templatefile("down", { n = 3 })', dir)).toBe('"3210"');
  expect(() => run('templatefile("loop", {})', dir)).toThrow(/more than 64 levels/);
});
