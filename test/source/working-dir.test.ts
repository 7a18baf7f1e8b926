import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cacheLayout, shortHash } from '../../src/source/layout.js';
import { listTree } from '../../src/source/working-dir/list-files.js';
import { decodeManifest, encodeManifest } from '../../src/source/working-dir/manifest.js';
import { prepareWorkingDir, type PrepareOptions } from '../../src/source/working-dir/prepare.js';
import { makeRepo, writeFiles, type Files } from '../support/repo.js';
import { commit, newRun } from './fetching.js';

const state = '{"version": 4, "serial": 3, "lineage": "x"}';

function setUp(files: Files, defaultSource = '../mod') {
  const repo = makeRepo({ 'app/terragrunt.hcl': '', ...files });
  const layoutOf = (source = defaultSource) => cacheLayout({ unitDir: repo.path('app'), source: source.replace('REPO', pathToFileURL(repo.root).href) });
  const { workingDir, copyDir } = layoutOf();
  const prepare = ({ source, update, ...options }: Partial<PrepareOptions> & { source?: string; update?: boolean } = {}) =>
    prepareWorkingDir({ layout: layoutOf(source), store: newRun(repo, {}, update).store, ...options });
  const contents = () => {
    const names = listTree(workingDir).filter((name) => !/terragrunt|\.tfo-/.test(name));
    return Object.fromEntries(names.map((name) => [name, fs.readFileSync(join(workingDir, name), 'utf8')]));
  };
  return { repo, workingDir, copyDir, prepare, contents };
}

test('after any edits the working dir is the module with the unit over it', async () => {
  const edit = fc.record({
    folder: fc.constantFrom('mod', 'app'),
    name: fc.constantFrom('a.tf', 'b.tf', 'sub/c', 'sub/d', '.terraform.lock.hcl', '.hidden'),
    text: fc.constantFrom('1', '2', '3', undefined),
  });
  const { repo, prepare, contents } = setUp({ 'mod/main.tf': '' });
  const model: Record<string, Record<string, string>> = { mod: { 'main.tf': '' }, app: {} };
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { maxLength: 3 }), async (edits) => {
      for (const { folder, name, text } of edits) {
        if (text) repo.write({ [`${folder}/${name}`]: (model[folder][name] = text) });
        else if (delete model[folder][name]) fs.rmSync(repo.path(folder, name), { force: true });
      }
      await prepare();
      expect(contents()).toEqual({ ...model.mod, ...model.app, '.hidden': undefined });
    }),
    { numRuns: 200, endOnFailure: true },
  );
});

test('a file may become a folder and back', async () => {
  const { repo, prepare, contents } = setUp({ 'mod/x': 'file', 'app/y/z': 'deep' });
  await prepare();
  for (const name of ['mod/x', 'app/y']) repo.remove(name);
  repo.write({ 'mod/x/z': 'deep', 'mod/y': 'file' });
  await prepare();
  expect(contents()).toEqual({ 'x/z': 'deep', y: 'file' });
});

test('nothing is written when nothing changed, and the digest follows the content', async () => {
  const { repo, prepare, workingDir } = setUp({ 'mod/main.tf': 'one' });
  const first = await prepare();
  const [digest, { ctimeMs }] = [first.digest(), fs.statSync(join(workingDir, 'main.tf'))];
  repo.write({ 'mod/main.tf': 'one' });
  const second = await prepare();
  expect([first.fetched, second.fetched, second.changed, second.digest()]).toEqual([true, false, false, digest]);
  expect(fs.statSync(join(workingDir, 'main.tf')).ctimeMs).toBe(ctimeMs);
  repo.write({ 'app/x.tfvars': '' });
  const third = await prepare();
  expect([third.fetched, third.changed, third.digest() === digest]).toEqual([false, true, false]);
});

test('hidden files need include_in_copy, and exclusion wins', async () => {
  const names = ['a.txt', '.a.txt', '.b.txt', '.dir/in', '.deep/er/want', '.deep/er/other', 'docs/x', 'docs2', 'sub/.keep', 'sub/n.cfg', 'n.cfg', '.tflint.hcl'];
  const { prepare, contents } = setUp(Object.fromEntries(names.map((name) => [`app/${name}`, ''])), '.');
  await prepare({ includeInCopy: ['.*.txt', '.dir', '.deep/er/want', '**/.keep'], excludeFromCopy: ['.b.txt', 'docs', '*.cfg'] });
  expect(Object.keys(contents()).sort()).toEqual(['.a.txt', '.deep/er/want', '.dir/in', '.tflint.hcl', 'a.txt', 'docs2', 'sub/.keep', 'sub/n.cfg']);
});

test('links are followed, except in a loop', async () => {
  const { repo, prepare, contents } = setUp({ 'mod/main.tf': '', 'shared/x.tf': 'shared' });
  for (const [target, path] of [['../shared', 'mod/linked'], ['../mod', 'shared/back'], ['.', 'mod/self'], ['absent', 'mod/dangling']]) fs.symlinkSync(target, repo.path(path));
  await prepare();
  expect(contents()).toEqual({ 'main.tf': '', 'linked/x.tf': 'shared' });
});

test('state and what init installed survive everything', async () => {
  const { repo, prepare, contents, workingDir } = setUp({ 'mod/main.tf': '', 'app/terraform.tfstate': 'old', 'app/named.json': '{}' });
  await prepare();
  const precious = { 'terraform.tfstate': 'new', 'named.json': state, 'terraform.tfstate.d/dev/terraform.tfstate': 'dev', '.terraform/environment': 'dev', 'plan.out': 'p' };
  writeFiles(workingDir, precious);
  repo.write({ 'app/terraform.tfstate': 'edited', 'app/named.json': '[]', 'mod/terraform.tfstate': 'module' });
  await prepare({ update: true });
  for (const name of ['app/terraform.tfstate', 'app/named.json', 'mod/terraform.tfstate']) repo.remove(name);
  await prepare();
  expect(contents()).toEqual({ 'main.tf': '', ...precious });
});

test('a generated file is left alone until its block is gone', async () => {
  const { prepare, contents, workingDir } = setUp({ 'mod/a.tf': 'module', 'app/b.tf': 'unit' });
  const generated = ['a.tf', 'b.tf', join(workingDir, 'c.tf')];
  await prepare({ generated });
  writeFiles(workingDir, { 'a.tf': 'made', 'b.tf': 'made', 'c.tf': 'made' });
  expect([(await prepare({ generated })).changed, (await prepare()).changed]).toEqual([false, false]);
  await prepare({ generated: [] });
  expect(contents()).toEqual({ 'a.tf': 'module', 'b.tf': 'unit' });
});

test('what a hook patches stays, and a fetch whose hook failed is done again', async () => {
  const { prepare, contents, workingDir } = setUp({ 'mod/main.tf': 'original' });
  const patching = (fail: boolean) => async (fetch: () => Promise<void>) => {
    await fetch();
    fs.appendFileSync(join(workingDir, 'main.tf'), ' patched');
    if (fail) throw new Error('hook failed');
  };
  await expect(prepare({ aroundFetch: patching(true) })).rejects.toThrow('hook failed');
  await prepare({ aroundFetch: patching(false) });
  await prepare({ aroundFetch: patching(true) });
  expect(contents()).toEqual({ 'main.tf': 'original patched' });
});

test('a working dir that lost its code is filled again', async () => {
  const { prepare, contents, workingDir } = setUp({ 'mod/main.tf': 'code' });
  await prepare();
  fs.rmSync(join(workingDir, 'main.tf'));
  await prepare();
  expect(contents()).toEqual({ 'main.tf': 'code' });
});

test('a copy that was cut short leaves no stray file', async () => {
  const { repo, prepare, contents, workingDir } = setUp({ 'mod/a.tf': '', 'mod/z.tf': '' });
  writeFiles(workingDir, { 'z.tf/in-the-way': '' });
  await expect(prepare()).rejects.toThrow(/ENOTEMPTY|EEXIST/);
  fs.rmSync(join(workingDir, 'z.tf'), { recursive: true });
  repo.remove('mod/a.tf');
  await prepare();
  expect(contents()).toEqual({ 'z.tf': '' });
});

test('another ref replaces the files of the last, also those that Terragrunt linked from its store', async () => {
  const { repo, prepare, contents, workingDir, copyDir } = setUp({ 'terragrunt-store': 'linked' }, 'git::REPO/up//mod?ref=v1');
  commit(repo, 'up', { 'mod/main.tf': 'one', 'mod/old.tf': '', 'mod/.hidden': '' });
  repo.git(['tag', 'v1'], 'up');
  repo.remove('up/mod/old.tf');
  commit(repo, 'up', { 'mod/main.tf': 'two' });
  writeFiles(copyDir, { '.terragrunt-source-version': 'v0', 'mod/stale.tf': '', 'mod/made-by-tf.txt': '' });
  fs.chmodSync(repo.path('terragrunt-store'), 0o444);
  for (const name of ['main.tf', 'stale.txt']) fs.linkSync(repo.path('terragrunt-store'), join(workingDir, name));
  await prepare();
  expect(fs.readFileSync(join(copyDir, '.terragrunt-source-version'), 'utf8')).toBe(shortHash('ref=v1'));
  await prepare({ source: 'git::REPO/up//mod?ref=main' });
  expect([contents(), repo.read('terragrunt-store')]).toEqual([{ 'main.tf': 'two', '.hidden': '', 'made-by-tf.txt': '' }, 'linked']);
});

test("files in Terragrunt's manifests are removed, and tfo lists its own there", async () => {
  const { repo, prepare, contents, workingDir } = setUp({ 'mod/main.tf': '', 'outside.tf': '' });
  await prepare();
  const manifest = join(workingDir, '.terragrunt-module-manifest');
  writeFiles(workingDir, { 'copied.tf': '' });
  fs.writeFileSync(manifest, encodeManifest([join(workingDir, 'copied.tf'), repo.path('outside.tf')]));
  await prepare();
  expect([contents(), repo.exists('outside.tf')]).toEqual([{ 'main.tf': '' }, true]);
  expect(decodeManifest(fs.readFileSync(manifest))).toEqual([{ path: join(workingDir, 'terragrunt.hcl'), isDir: false }]);
});

test('a manifest gives back its paths, and damage gives no error', () => {
  fc.assert(
    fc.property(fc.array(fc.string({ unit: 'grapheme', minLength: 1, maxLength: 300, size: 'max' })), fc.uint8Array(), (paths, junk) => {
      const decoded = decodeManifest(Buffer.concat([encodeManifest(paths), junk]));
      expect(decoded.slice(0, paths.length).map(({ path }) => path)).toEqual(paths);
    }),
  );
});
