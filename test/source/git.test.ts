import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { redact } from '../../src/host/secrets.js';
import { parseSource } from '../../src/source/address.js';
import { sourceStoreDir } from '../../src/source/store.js';
import { makeRepo } from '../support/repo.js';
import { serve } from '../support/web-server.js';
import { commit, newRun } from './fetching.js';

function setUp() {
  const repo = makeRepo();
  const first = commit(repo, 'up é', { 'mod/main.tf': 'one', 'other/main.tf': 'sibling' });
  repo.git(['tag', '--annotate', '--message=v1', 'v1.0.0+a'], 'up é');
  repo.git(['branch', 'feature/x'], 'up é');
  commit(repo, 'up é', { 'mod/main.tf': 'two' });
  return { repo, first, url: `git::${pathToFileURL(repo.path('up é'))}` };
}

test('a ref is a tag, a branch or a commit, whole or short', async () => {
  const { repo, first, url } = setUp();
  const { read, fetch, store } = newRun(repo);
  const queries = [`?ref=${first}`, '?ref=v1.0.0+a&depth=1', '?ref=feature/x', `?ref=${first.slice(0, 8)}`, '?ref=main', ''];
  expect(await Promise.all(queries.map((query) => read(`${url}//mod${query}`)))).toEqual(['one', 'one', 'one', 'one', 'two', 'two']);
  expect((await fetch(`${url}?ref=v1.0.0%2Ba`)).revision).toBe(first);
  expect(await store.tags(parseSource(url, '/'))).toEqual(['v1.0.0+a']);
});

test('many units and two runs at once cause one download', async () => {
  const { repo, url } = setUp();
  const runs = [newRun(repo, { GIT_TRACE: repo.path('trace') }), newRun(repo, { GIT_TRACE: repo.path('trace') })];
  await Promise.all(Array.from({ length: 500 }, (_, index) => runs[index % 2].fetch(`${url}//${index % 3 ? 'mod' : 'other'}?ref=main`)));
  expect([/built-in: git fetch/g, /built-in: git ls-remote/g].map((pattern) => repo.read('trace').match(pattern)?.length)).toEqual([1, 2]);
});

test('a branch stays put within a run, moves in the next, and is remembered offline', async () => {
  const { repo, url } = setUp();
  const earlier = newRun(repo);
  await earlier.read(`${url}//mod?ref=main`);
  const third = commit(repo, 'up é', { 'mod/main.tf': 'three' });
  expect(await earlier.read(`${url}//mod?ref=main&depth=1`)).toBe('two');
  expect(await newRun(repo).read(`${url}//mod?ref=main`)).toBe('three');
  repo.remove('up é');
  const offline = newRun(repo);
  expect([await offline.read(`${url}//mod?ref=main`), await offline.read(`${url}//mod?ref=${third}`)]).toEqual(['three', 'three']);
  expect(offline.warnings).toEqual([expect.stringContaining(`using the copy fetched earlier (${third})`)]);
  await expect(newRun(repo, {}, true).read(`${url}//mod?ref=main`)).rejects.toThrow(/Cannot fetch/);
});

test('a deleted branch is an error, although it was fetched before', async () => {
  const { repo, url } = setUp();
  await newRun(repo).fetch(`${url}?ref=feature/x`);
  repo.git(['branch', '--move', 'feature/x', 'feature/y'], 'up é');
  await expect(newRun(repo).fetch(`${url}?ref=feature/x`)).rejects.toThrow('no branch or tag "feature/x". Did you mean "feature/y"?');
});

test('submodules come along, and a download that fails leaves nothing', async () => {
  const { repo, url } = setUp();
  commit(repo, 'shared', { 'main.tf': 'from submodule' });
  repo.git(['-c', 'protocol.file.allow=always', 'submodule', '--quiet', 'add', '../shared', 'vendor'], 'up é');
  commit(repo, 'up é', {});
  await expect(newRun(repo, { GIT_ALLOW_PROTOCOL: 'file' }).fetch(`${url}?ref=${'a'.repeat(40)}`)).rejects.toThrow(/no branch, tag or commit/);
  expect(['entries', 'drafts'].flatMap((name) => fs.readdirSync(join(sourceStoreDir(repo.env), name)))).toEqual([]);
  const { dir } = await newRun(repo, { GIT_ALLOW_PROTOCOL: 'file' }).fetch(`${url}//vendor`);
  expect(fs.readdirSync(dir)).toEqual(['main.tf']);
});

test('an scp-style address goes through ssh, with the key in a file that does not stay', async () => {
  const { repo } = setUp();
  repo.write({ ssh: `#!/bin/sh\ncp "$2" ${repo.path('key')}\necho "$2" > ${repo.path('key-path')}\nfor last; do :; done\nexec sh -c "git $(echo "$last" | cut -c5-)"\n` });
  const { read } = newRun(repo, { GIT_SSH_COMMAND: repo.path('ssh'), GIT_SSH_VARIANT: 'simple' });
  expect(await read(`git@host.test:${repo.path('up é')}//mod?ref=main&sshkey=${Buffer.from('key>>>').toString('base64')}`)).toBe('two');
  expect([repo.read('key'), fs.existsSync(repo.read('key-path').trim())]).toEqual(['key>>>', false]);
});

test("a source cannot run a command or reach the user's repository", async () => {
  const { repo, url } = setUp();
  const { fetch } = newRun(repo, { GIT_DIR: repo.path('.git'), GIT_WORK_TREE: repo.root });
  await expect(fetch(`${url}?ref=--upload-pack=touch`)).rejects.toThrow(/not the name of a branch/);
  await expect(fetch(`git::ext::sh -c touch% ${repo.path('made')}`)).rejects.toThrow(/Cannot fetch/);
  await fetch(url);
  expect([repo.exists('made'), repo.exists('mod'), repo.git(['remote'])]).toEqual([false, false, '']);
});

test('a failure shows no credentials', async () => {
  const server = await serve({});
  const error = await newRun(makeRepo()).fetch(`git::http://user:hunter2@${server.host}/mods.git`).catch((thrown) => thrown);
  expect(error.message).toMatch(/^Cannot fetch git::http:\/\/\(sensitive\)@.*not found/s);
  expect(error.message).not.toContain('hunter2');
  expect(redact('git said hunter2')).toBe('git said (sensitive)');
});
