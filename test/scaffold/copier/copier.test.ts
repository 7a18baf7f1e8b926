import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { answersTemplate, fromT, makeWorkshop, under } from '../support.js';

const template = (config: string, files = {}) => makeWorkshop(under('t', { 'copier.yml': config, ...files }));
const vars = (...texts: string[]) => texts.flatMap((text) => ['--var', text]);

describe('questions', () => {
  const config = `
name: {type: str, help: What is it called?, validator: "{% if not name | regex_search('^[a-z]+$') %}Use small letters.{% endif %}"}
count: 2
docker: no
image: {type: str, default: "{{ name }}:{{ count * 2 }}", when: "{{ docker }}"}
cloud:
  choices:
    Amazon: aws
    Azure: {value: azure, validator: "{% if count < 3 %}needs three{% endif %}"}
  default: aws
versions: {type: str, multiselect: true, choices: ["3.9", "3.10"], default: ["3.9"]}
extra: {type: json, multiline: true, default: "{}"}
token: {type: str, secret: true, default: ""}
`;
  const files = { ...answersTemplate, 'all.jinja': '{{ [name, count, docker, image, cloud, versions, extra] }}', 'token.jinja': '{{ token }}' };

  test('take defaults and flags; skipped and secret ones are not recorded', async () => {
    const shop = template(config, files);
    await shop.scaffold([...fromT, ...vars('name=web', 'versions=[3.10]', 'token=s3cr3t-value')]);
    expect(shop.read('out/all')).toBe("['web', 2, False, 'web:4', 'aws', ['3.10'], {}]");
    expect(shop.read('out/.copier-answers.yml')).toBe(
      "_src_path: ../t\ncloud: aws\ncount: 2\ndocker: false\nextra: {}\nname: web\nversions:\n- '3.10'\n",
    );
    expect(shop.read('out/.tfo-scaffold.yml')).not.toContain('s3cr3t');
    expect([shop.read('out/token'), shop.modeOf('out/token')]).toEqual(['s3cr3t-value', 0o600]);
  });

  test('are asked until the answer is valid', async () => {
    const shop = template(config, files);
    const { screen } = await shop.scaffold(fromT, { typed: ['Web', 'web', 'x', '', 'y', '', '2', 'Amazon', '1, 2', '{"a":', '1}', '', ''] });
    expect(shop.read('out/all')).toBe("['web', 2, True, 'web:4', 'aws', ['3.9', '3.10'], {'a': 1}]");
    expect(screen).toMatch(/What is it called\?[^]*Use small letters.[^]*whole number[^]*image \[web:4\][^]*Azure \(needs three\)/);
  });

  test.each([
    [[], 'There is no answer for name.'],
    [['name=Web'], 'The value of name is not valid: Use small letters.'],
    [['name=web', 'cloud=azure'], 'The value of cloud is not valid: needs three.'],
    [['name=web', 'cloud=gcp'], "'gcp' is not one of 'aws', 'azure'"],
  ])('refuse %j', async (given, message) => {
    await expect(template(config, files).scaffold([...fromT, ...vars(...given)])).rejects.toThrow(message);
  });

  test('come from includes, external data, computed choices and user defaults', async () => {
    const shop = template(
      `!include more/*.yml
---
_exclude: [copier.yml]
_external_data: {parent: parent.yml}
region: "{{ _external_data.parent.region }}"
zone: {choices: "{% for z in 'ab' %}- {{ region ~ z }}\\n{% endfor %}", default: "{{ region }}b"}
gone: {default: "{{ UNSET }}", when: false}`,
      { 'more/a.yml': '_exclude: [more]\nuser_name: nobody', 'x.jinja': '{{ user_name }} {{ zone }} {{ gone is defined }}' },
    );
    shop.write({ 'out/parent.yml': 'region: eu', 'settings.yml': 'defaults: {user_name: me}' });
    await shop.scaffold(fromT, { env: { COPIER_SETTINGS_PATH: shop.path('settings.yml') } });
    expect(shop.tree('out')).toEqual({ 'parent.yml': 'region: eu', x: 'me eub False' });
  });
});

test('names are rendered, looped over, excluded and skipped', async () => {
  const shop = template('_subdirectory: "{{ flavour }}"\n_exclude: ["*.log", "!keep.log"]\n_skip_if_exists: [/once]\nflavour: src\nenvs: [a, b]', {
    'macros.jinja': '{% macro shout(x) %}{{ x | upper }}{% endmacro %}',
    'src/{% yield env from envs %}{{ env }}{% endyield %}/name.jinja': "{% from 'macros.jinja' import shout %}{{ shout(env) }}",
    'src/{% if false %}no{% endif %}/file': '',
    'src/{% if false %}no{% endif %}.jinja': '',
    'src/raw': '{{ flavour }}',
    'src/both': 'plain',
    'src/both.jinja': "{{ _folder_name }} {{ (_copier_conf.dst_path / 'a').resolve().parent.name }}",
    'src/x.log': '',
    'src/keep.log': '',
    'src/once': 'theirs',
  });
  shop.write({ 'out/once': 'mine' });
  await shop.scaffold(['t', 'out']);
  expect(shop.tree('out')).toEqual({ 'a/name': 'A', 'b/name': 'B', raw: '{{ flavour }}', both: 'out out', 'keep.log': '', once: 'mine' });
});

test.each([
  ['Copier 5', 'x: 1', 'f.tmpl', '[[ x ]] {{ x }}', '1 {{ x }}'],
  ['no suffix', '_templates_suffix: ""\nx: 1', 'f', '{{ x }}', '1'],
  ['_envops', '_envops: {variable_start_string: "<<", variable_end_string: ">>", keep_trailing_newline: false}\nx: 1', 'f.jinja', '<< x >>\n', '1'],
])('delimiters and suffix: %s', async (_, config, name, text, expected) => {
  const shop = template(config, { [name]: text });
  await shop.scaffold(fromT);
  expect(shop.tree('out')).toEqual({ f: expected });
});

test('links are followed inside the template, refused outside it, and kept on request', async () => {
  const shop = template('', { file: 'inside' });
  fs.symlinkSync('file', shop.path('t/link'));
  await shop.scaffold(['t', 'followed']);
  expect(shop.tree('followed')).toEqual({ file: 'inside', link: 'inside' });
  shop.write({ private: 'mine' });
  fs.symlinkSync('../private', shop.path('t/out'));
  await expect(shop.scaffold(['t', 'refused'])).rejects.toThrow('leads out of the template');
  shop.write({ 't/copier.yml': '_preserve_symlinks: true' });
  await shop.scaffold(['t', 'kept']);
  expect(fs.readlinkSync(shop.path('kept/link'))).toBe('file');
});

test.each([
  ['_min_copier_version: "99"', 'needs Copier 99'],
  ['_jinja_extensions: [jinja2.ext.do, my.Hook]', 'which tfo cannot run: my.Hook.'],
  ['a: 1\nb: [', /^copier.yml:\d+: /],
  ['!include copier.yml', 'includes itself'],
])('refuses %j', async (config, message) => {
  await expect(template(config).scaffold(fromT)).rejects.toThrow(message);
});

test('tasks run in order once they are trusted', async () => {
  const shop = template(
    `name: web
_message_after_copy: Made {{ name }}
_tasks:
  - echo {{ name }}> log
  - {command: [node, -e, "fs.appendFileSync('../log', process.env.STAGE)"], working_directory: sub}
  - {command: echo never> log, when: "{{ _copier_operation == 'update' }}"}`,
    { 'sub/file': '' },
  );
  await expect(shop.scaffold(fromT)).rejects.toThrow('Pass --trust');
  expect(shop.exists('out')).toBe(false);
  expect((await shop.scaffold([...fromT, '--trust'])).stdout).toContain('Made web');
  expect(shop.read('out/log')).toMatch(/^web\r?\ntask$/);
});

test('the latest release is the default version', async () => {
  const shop = makeWorkshop();
  const version = async (folder: string, ...args: string[]) => {
    await shop.scaffold(['--template-url', 't', '--output-folder', folder, ...args]);
    return shop.read(`${folder}/v`);
  };
  shop.release('t', 'v1.9.0', { 'copier.yml': '', 'v.jinja': 'nine {{ _commit }}' });
  shop.release('t', 'v1.10.0', { 'v.jinja': 'ten {{ _commit }}' });
  shop.release('t', 'v2.0.0a1', { 'v.jinja': 'alpha' });
  shop.release('t', undefined, { 'v.jinja': 'head {{ _commit }}' });
  expect([await version('a'), await version('b', '--prereleases'), await version('c', '--vcs-ref', 'v1.9.0')]).toEqual([
    'ten v1.10.0',
    'alpha',
    'nine v1.9.0',
  ]);
  expect(await version('d', '-r', 'HEAD')).toMatch(/^head v2.0.0a1-1-g\w+$/);
  shop.write({ 't/v.jinja': 'dirty' });
  expect(await version('e', '-r', 'HEAD')).toBe('dirty');
});
