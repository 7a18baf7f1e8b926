import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { textEntry } from '../../src/scaffold/entries.js';
import { resolvePath } from '../../src/scaffold/merge.js';
import { latestTag } from '../../src/scaffold/versions.js';
import { answersTemplate, fromT, makeWorkshop } from './support.js';

const lines = (...words: string[]) => words.map((word) => `${word}\n\n\n`).join('');

describe.each([
  {
    kind: 'Copier',
    tagged: true,
    config: { 'copier.yml': '_templates_suffix: ""\nname: {type: str}', '.copier-answers.yml': '{{ _copier_answers|to_nice_yaml }}' },
    name: '{{ name }}',
  },
  { kind: 'Boilerplate in git', tagged: true, config: { 'boilerplate.yml': 'variables: [{name: name}]' }, name: '{{ .name }}' },
  { kind: 'Boilerplate in a plain folder', tagged: false, config: { 'boilerplate.yml': 'variables: [{name: name}]' }, name: '{{ .name }}' },
])('$kind', ({ tagged, config, name }) => {
  async function start() {
    const shop = makeWorkshop();
    shop.release('t', 'v1.0.0', { ...config, main: lines(name, 'b', 'c'), 'old/gone': 'x', dropped: 'x', deleted: 'x', image: '\0one' });
    await shop.scaffold([...fromT, '--var', 'name=web', ...(tagged ? ['--ref', 'v1.0.0'] : [])]);
    return shop;
  }

  test('keeps local edits and brings in changes', async () => {
    const shop = await start();
    shop.edit('out/main', 'b\n\n\nc', 'b\n\n\nmine');
    shop.remove('out/deleted');
    shop.write({ 'out/extra': 'mine' });
    shop.release('t', 'v1.1.0', { main: lines(`${name}!`, 'b', 'c'), 'old/gone': null, deleted: 'y', added: name, image: '\0two' });
    const before = shop.tree('out');
    const rehearsal = await shop.update(['out', '--dry-run']);
    expect(shop.tree('out')).toEqual(before);

    const { code, stdout } = await shop.update(['out']);
    expect([code, stdout]).toEqual([0, rehearsal.stdout]);
    expect(shop.tree('out')).toMatchObject({ main: lines('web!', 'b', 'mine'), added: 'web', extra: 'mine', image: '\0two' });
    expect([shop.exists('out/old'), shop.exists('out/deleted')]).toEqual([false, false]);
    expect((await shop.update(['out'])).stdout).toBe('');

    await shop.update(['out', '--var', 'name=api']);
    expect(shop.read('out/main')).toBe(lines('api!', 'b', 'mine'));
  });

  test('marks a clash, loses nothing and fails', async () => {
    const shop = await start();
    shop.write({ 'out/main': lines('web', 'mine', 'c'), 'out/dropped': 'mine', 'out/image': '\0mine' });
    shop.release('t', 'v1.1.0', { main: lines(name, 'theirs', 'c'), dropped: null, image: '\0two' });
    expect((await shop.update(['out'])).code).toBe(1);
    expect(shop.tree('out')).toMatchObject({
      main: lines('web', '<<<<<<< local\nmine\n=======\ntheirs\n>>>>>>> template', 'c'),
      dropped: 'mine',
      image: '\0mine',
      'image.tfo-new': '\0two',
    });
    shop.release('t', 'v1.2.0', { main: lines(name, 'again', 'c') });
    await expect(shop.update(['out'])).rejects.toThrow('still holds the conflict markers');
  });
});

test('on another machine, a plain folder still updates untouched files and marks the rest', async () => {
  const shop = makeWorkshop({ 't/boilerplate.yml': '', 't/untouched': 'a\n', 't/edited': 'a\n', 't/both': lines('a', 'b') });
  await shop.scaffold(fromT);
  shop.write({ 't/untouched': 'new\n', 'out/edited': 'mine\n', 't/both': lines('new', 'b'), 'out/both': lines('a', 'mine') });
  expect((await shop.update(['out'], { env: { TFO_CACHE_DIR: shop.path('empty') } })).stdout).toBe('conflict  both\nupdate    untouched\n');
  expect(shop.read('out/both')).toMatch(/mine[^]*new/);
});

test('a release is followed by the next release, not by what is checked out', async () => {
  const shop = makeWorkshop();
  shop.release('t', 'v1.0.0', { 'boilerplate.yml': '', f: '1' });
  await shop.scaffold([...fromT, '--ref', 'v1.0.0']);
  shop.release('t', 'v1.1.0', { f: '2' });
  shop.release('t', undefined, { f: 'unreleased' });
  expect((await shop.update(['out'])).log).toContain('v1.0.0 → v1.1.0');
  expect(shop.read('out/f')).toBe('2');
});

test('a file that the template skips because it exists is not removed', async () => {
  const shop = makeWorkshop({
    't/boilerplate.yml': `skip_files: [{path: once, if: '{{ pathExists (print outputFolder "/once") }}'}]`,
    't/once': 'x',
  });
  await shop.scaffold(fromT);
  await shop.update(['out']);
  expect(shop.tree('out')).toEqual({ once: 'x' });
});

test('a secret is kept out of the record and the cache, and is asked for again', async () => {
  const shop = makeWorkshop({ 't/boilerplate.yml': 'variables: [{name: DbPassword}]', 't/f': '{{ .DbPassword }}' });
  await shop.scaffold([...fromT, '--var', 'DbPassword=hunter2!'], { env: { TFO_CACHE_DIR: shop.path('cache') } });
  expect([shop.read('out/.tfo-scaffold.yml').includes('hunter2'), shop.exists('cache'), shop.modeOf('out/f')]).toEqual([false, false, 0o600]);
  await expect(shop.update(['out'])).rejects.toThrow('There is no answer for DbPassword.');
  expect(await shop.update(['out'], { typed: ['hunter2!'] })).toMatchObject({ code: 0, stdout: '' });
});

describe('Copier', () => {
  test('updates a project that Copier made, asking only what is new', async () => {
    const shop = makeWorkshop({
      'out/.copier-answers.yml': '_commit: v1.0.0\n_src_path: ../t\nname: web\n',
      'out/f': lines('web', 'mine'),
      'out/example': 'mine',
    });
    shop.release('t', 'v1.0.0', {
      'copier.yml': 'name: {type: str}',
      ...answersTemplate,
      'f.jinja': lines('{{ name }}', 'b'),
      example: 'x',
      once: 'x',
    });
    const config = `name: {type: str}\nsize: 1\n_skip_if_exists: [once]\n_exclude: [copier.yml, "{% if _copier_operation == 'update' %}example{% endif %}"]`;
    shop.release('t', 'v1.1.0', { 'copier.yml': config, 'f.jinja': lines('{{ name * size }}', 'b') });
    await shop.update(['out'], { typed: ['2'] });
    const answers = '_commit: v1.1.0\n_src_path: ../t\nname: web\nsize: 2\n';
    expect(shop.tree('out')).toEqual({ '.copier-answers.yml': answers, f: lines('webweb', 'mine'), example: 'mine', once: 'x' });
    expect(shop.exists('out/.tfo-scaffold.yml')).toBe(false);
  });

  test('runs the migrations between the versions, in their stages', async () => {
    const shop = makeWorkshop();
    const log = (text: string) => `[node, -e, "fs.appendFileSync('log', ${text} + fs.readFileSync('f') + ' ')"]`;
    shop.release('t', 'v1.0.0', { 'copier.yml': 'old_name: a', ...answersTemplate, f: '1' });
    await shop.scaffold([...fromT, '--var', 'old_name=web']);
    shop.release('t', 'v2.0.0', {
      f: '2',
      'name.jinja': '{{ name }}',
      'copier.yml': `name: {type: str}
_migrations:
  - {version: v1.0.0, command: ${log("'too old'")}}
  - {version: v2.0.0, command: ${log('process.env.VERSION_FROM + process.env.STAGE')}}
  - {version: v3.0.0, command: ${log("'too new'")}}
  - {command: ${log("'{{ _version_pep440_to.major }}{{ _stage }}'")}, when: "{{ _stage == 'before' }}"}
  - version: "1.5"
    before: [[node, -e, "fs.appendFileSync('.copier-answers.yml', 'name: {{ old_name }}')"]]`,
    });
    await expect(shop.update(['out'])).rejects.toThrow('Pass --trust');
    expect(shop.read('out/f')).toBe('1');
    await shop.update(['out', '--trust']);
    expect(shop.tree('out')).toMatchObject({ log: '2before1 v1.0.0after2 ', name: 'web' });
  });

  test("tasks run on copies, so that they cannot undo the user's edits", async () => {
    const shop = makeWorkshop();
    shop.release('t', 'v1.0.0', {
      'copier.yml': `_tasks: [[node, -e, "fs.renameSync('draft', 'final')"]]`,
      ...answersTemplate,
      draft: lines('a', 'b'),
    });
    await shop.scaffold([...fromT, '--trust']);
    shop.edit('out/final', 'b', 'mine');
    shop.release('t', 'v1.1.0', { draft: lines('new', 'b') });
    await shop.update(['out', '--trust']);
    expect([shop.read('out/final'), shop.exists('out/draft')]).toEqual([lines('new', 'mine'), false]);
  });

  test('keeps several templates in one folder apart', async () => {
    const shop = makeWorkshop();
    for (const name of ['a', 'b']) {
      shop.release(name, 'v1.0.0', { 'copier.yml': '', ...answersTemplate, [name]: '1' });
      await shop.scaffold([name, 'out', '-a', `.copier-answers.${name}.yml`]);
      shop.release(name, 'v1.1.0', { [name]: '2' });
    }
    await expect(shop.update(['out', '--ref', 'v1.1.0'])).rejects.toThrow('was made from 2 templates');
    await shop.update(['out', '-a', '.copier-answers.b.yml']);
    expect(shop.tree('out')).toMatchObject({ a: '1', b: '2' });
  });
});

test.each([
  ['', 'has no .tfo-scaffold.yml'],
  ['version: 2', 'was written by a newer tfo'],
  ['version: 1\ntemplates: [3]', 'is damaged'],
])('refuses the record %j', async (record, message) => {
  const shop = makeWorkshop(record ? { '.tfo-scaffold.yml': record } : {});
  await expect(shop.update([])).rejects.toThrow(message);
});

test('a record cannot make an update remove a file elsewhere', async () => {
  const shop = makeWorkshop({ 't/boilerplate.yml': '', 't/f': 'same', f: 'same' });
  await shop.scaffold(fromT);
  shop.edit('out/.tfo-scaffold.yml', '    f:', '    ../f:');
  await expect(shop.update(['out'])).rejects.toThrow('outside the output folder');
  expect(fs.existsSync(shop.path('f'))).toBe(true);
});

test('edits to different places merge, however the file was saved', async () => {
  const words = ['a', 'b', 'c', 'd', 'é'];
  const save = (text: string, [mark, crlf, unended]: boolean[]) =>
    (mark ? '\ufeff' : '') + (unended ? text.slice(0, -1) : text).replaceAll('\n', crlf ? '\r\n' : '\n');
  await fc.assert(
    fc.asyncProperty(
      fc.shuffledSubarray(words, { minLength: 2, maxLength: 2 }),
      fc.array(fc.boolean(), { minLength: 3, maxLength: 3 }),
      async ([mine, theirs], form) => {
        const text = (...changed: string[]) => `${words.map((word) => (changed.includes(word) ? `${word}!` : word)).join('\n-\n')}\n`;
        const versions = { base: textEntry(text()), local: textEntry(save(text(mine), form)), next: textEntry(text(theirs)) };
        expect(await resolvePath(versions, process.env)).toEqual({ verb: 'merge', entry: textEntry(save(text(mine, theirs), form)) });
      },
    ),
    { numRuns: 20 },
  );
});

test('tags are ordered as versions', () => {
  const ascending = ['0.9', 'v0.10.0', 'v1.0.0.dev1', 'v1.0.0-alpha.2', 'v1.0.0b1', 'v1.0.0-rc.1', 'v1', 'v1.0.0', 'v1.0.0.post1'];
  expect(ascending.map((_, index) => latestTag(['nightly', ...ascending.slice(0, index + 1).reverse()], true))).toEqual(ascending);
  expect(latestTag(ascending.slice(0, 6))).toBe('v0.10.0');
});
