import { describe, expect, test } from 'vitest';
import { fromT, makeWorkshop } from '../support.js';

async function render(config: string, text: string, args: string[] = [], options = {}) {
  const shop = makeWorkshop({ 't/boilerplate.yml': config, 't/a': text, 'v.yml': 'A: file\nB: file' });
  await shop.scaffold([...fromT, ...args], options);
  return shop.read('out/a');
}

describe('variables', () => {
  test('come from flags, then files, then the environment, then defaults', async () => {
    const config = 'variables: [{name: A, default: d}, {name: B, default: d}, {name: C, default: d}, {name: D, default: d}, {name: E}]';
    const env = { BOILERPLATE_B: 'env', BOILERPLATE_C: 'env', BOILERPLATE_VAR_D: 'env', BOILERPLATE_VAR_E: 'env' };
    expect(await render(config, '{{ list .A .B .C .D .E }}', ['--var', 'A=flag', '--var-file', 'v.yml'], { env })).toBe('[flag file env d env]');
  });

  test('keep a text as it was typed', async () => {
    const args = ['A=1.10', 'B=012345678901', 'C=a: b #c', 'D=', 'E=[1, x]'].flatMap((text) => ['--var', text]);
    expect(await render('variables: [{name: A}, {name: B}, {name: C}, {name: D}]', '{{ toJson (list .A .B .C .D .E) }}', args)).toBe(
      '["1.10","012345678901","a: b #c","",[1,"x"]]',
    );
  });

  test('use one another in any order, and are typed afterwards', async () => {
    const config = `variables:
      - {name: Total, type: int, default: "{{ len .Names }}"}
      - {name: Copy, type: list, reference: Names}
      - {name: Names, type: list, default: ["{{ .First }}", b]}
      - {name: Printed, type: map, default: '{{ dict "k" .First }}'}
      - {name: First, default: a}`;
    expect(await render(config, '{{ add1 .Total }} {{ .Copy }} {{ .Printed.k }}')).toBe('3 [a b] a');
  });

  test('are asked in order, again when invalid, and not when they have a default', async () => {
    const shop = makeWorkshop({
      't/boilerplate.yml': `variables:
        - {name: Size, type: enum, options: [small, large], order: 2}
        - {name: Name, description: Its name, order: 1, validations: [required, length-2-4]}
        - {name: Quiet, default: q}
        - {name: Ports, type: list, default: [80], confirm: true, order: 3}`,
      't/a': '{{ list .Name .Size .Quiet .Ports }}',
    });
    const { screen } = await shop.scaffold(fromT, { typed: ['', 'abcde', 'abc', '3', '2', '[1, 2]'] });
    expect(shop.read('out/a')).toBe('[abc large q [1 2]]');
    expect(screen).toMatch(/Its name[^]*must not be empty[^]*length from 2 to 4[^]*2\) large[^]*"3" is not in the list[^]*Ports .* \[\[80\]\]/);
  });

  test.each([
    ['length(2, 4)', 'abcd', 'a'],
    ['alphanumeric', 'a1', 'a-1'],
    ['regex(^a+$)', 'aa', 'ab'],
    ['regex(`^\\d$`)', '1', 'd'],
    ['url', 'example.com/a', 'example'],
    ['email', 'a.b@example.com', 'a@b'],
    ['countrycode2', 'GB', 'UK'],
    ['semver', 'v1.2.3-rc.1', '1.2'],
  ])('%s takes %s but not %s', async (rule, good, bad) => {
    const config = `variables: [{name: A, validations: ['${rule}']}]`;
    expect(await render(config, '{{ .A }}', ['--var', `A=${good}`])).toBe(good);
    await expect(render(config, '', ['--var', `A=${bad}`])).rejects.toThrow('The value of A is not valid: it must');
  });
});

test.each([
  ['variables: [{name: A}, {name: B}]', 'There is no answer for A, B.'],
  ['variables:\n  - name: A\n    type: colour', 'boilerplate.yml:3: type must be one of'],
  ['variables:\n  - {name: A, reference: B}\n  - {name: B, reference: A}', 'boilerplate.yml:2: these variables refer to one another: A → B → A.'],
  ['variables: [{name: A, default: "{{ .B }}"}]', /boilerplate.yml \(A\):1:\d+: .*"B"/],
  ['required_version: "> 99"', 'boilerplate.yml:1: the template needs Boilerplate > 99'],
  ['dependencies: [{name: me, template-url: ., output-folder: .}]', 'Does it depend on itself?'],
])('refuses %j', async (config, message) => {
  await expect(render(config, '')).rejects.toThrow(message);
});

describe('dependencies', () => {
  const child = { 'c/boilerplate.yml': 'variables: [{name: A, default: own}, {name: B, default: own}]', 'c/f': '{{ .A }} {{ .B }}' };

  test('inherit, override and loop', async () => {
    const shop = makeWorkshop({
      ...child,
      't/vars.yml': 'A: file',
      't/boilerplate.yml': `
variables: [{name: A, default: root}, {name: None, type: list, default: []}]
skip_files: [{path: vars.yml}]
dependencies:
  - {name: plain, template-url: ../c, output-folder: plain}
  - {name: alone, template-url: ../c, output-folder: alone, dont-inherit-variables: true}
  - {name: filed, template-url: ../c, output-folder: filed, var_files: [vars.yml]}
  - {name: each, template-url: ../c, output-folder: "{{ .__each__ }}", for_each: [x, y], skip: '{{ eq .__each__ "y" }}', variables: [{name: B, default: "{{ .__each__ }}"}]}
  - {name: never, template-url: ../c, output-folder: never, for_each_reference: None}`,
    });
    await shop.scaffold([...fromT, '--var', 'plain.B=flag']);
    expect(shop.tree('out')).toEqual({ 'plain/f': 'root flag', 'alone/f': 'own own', 'filed/f': 'file own', 'x/f': 'root x' });
  });

  test("come from git, and their files are there for the parent's to read", async () => {
    const shop = makeWorkshop({ 't/a': '{{ snippet (print outputFolder "/d/f") }}' });
    shop.release('remote', 'v1.0.0', child);
    shop.release('remote', 'v2.0.0', { 'c/f': 'newer' });
    shop.write({ 't/boilerplate.yml': `dependencies: [{name: d, template-url: "git::${shop.path('remote')}//c?ref=v1.0.0", output-folder: d}]` });
    await shop.scaffold(fromT);
    expect(shop.tree('out')).toEqual({ a: 'own own', 'd/f': 'own own' });
  });

  test('keep their var_files above a typed answer in an update', async () => {
    const shop = makeWorkshop({
      ...child,
      'vars.yml': 'A: file',
      't/boilerplate.yml': `variables: [{name: A}, {name: B, default: usual, confirm: true}]
dependencies: [{name: c, template-url: ../c, output-folder: ., var_files: [../vars.yml]}]`,
    });
    await shop.scaffold([...fromT, '--no-dependency-prompt'], { typed: ['typed', ''] });
    shop.edit('t/boilerplate.yml', 'usual', 'other');
    await shop.update(['out'], { typed: [] });
    expect(shop.tree('out')).toEqual({ f: 'file usual' });
  });

  test('that were declined or answered stay so in an update', async () => {
    const shop = makeWorkshop({
      'c/boilerplate.yml': 'variables: [{name: A}]',
      'c/f': '{{ .A }}',
      't/boilerplate.yml': `dependencies:
        - {name: no, template-url: ../c, output-folder: no}
        - {name: each, template-url: ../c, output-folder: "{{ .__each__ }}", for_each: [x, y]}`,
    });
    await shop.scaffold(fromT, { typed: ['n', '', 'first', 'second'] });
    shop.write({ 'c/f': '{{ .A }}!' });
    await shop.update(['out']);
    expect(shop.tree('out')).toEqual({ 'x/f': 'first!', 'y/f': 'second!' });
  });
});

test('helpers differ from sprig where Boilerplate says so', async () => {
  const text =
    '{{ replace "a" "$&" "aa" }} {{ replaceAll "a" "b" "aa" }} {{ slice 1 6 2 }} {{ round -2.5 }} {{ divide 7 2 }} {{ dasherize "myHTTP v2Go" }} {{ camelCaseLower "a-b c" }}';
  expect(await render('', text)).toBe('$&a bb [1 3 5] -3 3.5 my-http-v2-go aBC');
});

test('Jsonnet files import, and their faults name the file', async () => {
  const shop = makeWorkshop({
    't/boilerplate.yml': 'variables: [{name: N, type: int, default: 4}]\nengines: [{path: "**/*.jsonnet", template_engine: jsonnet}]',
    't/a.json.jsonnet':
      'local x = import "../lib/x.libsonnet"; // import "nothing"\nfunction(boilerplateVars) { n: x.twice(boilerplateVars.N), note: x.note, none: [], part: 0.1 }',
    'lib/x.libsonnet': '{ twice(n):: 2 * n,\n note: importstr "note" }',
    'lib/note': 'hi',
  });
  await shop.scaffold(fromT);
  expect(shop.read('out/a.json')).toBe('{\n   "n": 8,\n   "none": [ ],\n   "note": "hi",\n   "part": 0.10000000000000001\n}\n');
  shop.edit('lib/x.libsonnet', 'importstr "note"', 'error "broken"');
  await expect(shop.scaffold(fromT)).rejects.toThrow(/broken[^]*lib\/x.libsonnet:2/);
});
