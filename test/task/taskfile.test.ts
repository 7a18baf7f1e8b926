import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseDotenv } from '../../src/task/evaluate/dotenv.js';
import { shellQuote, splitFields } from '../../src/task/shell/words.js';
import { formatJsonList, formatTable, listTasks } from '../../src/task/show/list.js';
import { formatSummary } from '../../src/task/show/summary.js';
import { makeProject } from './support.js';

describe('a faulty Taskfile', () => {
  test.each([
    ['tasks:\n  a:\n    sorces: [x]', 102, 'Taskfile.yml:4: the key "sorces" is not supported here. Did you mean "sources"?'],
    ['tasks:\n  a:\n    - echo a: b', 102, 'Taskfile.yml:4: a command needs one of the keys'],
    ['tasks:\n  a: {cmd: x, cmds: [y]}', 102, 'either cmd or cmds'],
    ['tasks:\n  a: {platforms: [linuks]}', 102, '"linuks" is no platform'],
    ['tasks:\n  a: [{cmd: x, timeout: 0s}]', 102, 'greater than zero'],
    ['vars:\n  M: {a: 1}', 102, 'Taskfile.yml:3: "M" needs exactly one of the keys'],
    ['set: ["e; rm x"]', 102, 'is no value for "set"'],
    ['tasks: [', 109, 'invalid YAML'],
    ['includes: {a: nope.yml}', 100, 'Taskfile.yml:2: there is no Taskfile at'],
    ['includes: {a: .}', 110, 'Taskfile.yml -> Taskfile.yml'],
    ['includes: {a: "https://example.test/t.yml"}', 1, 'remote Taskfiles are not supported'],
    ['includes: {a: {taskfile: i.yml, checksum: abc}}', 111, 'not abc'],
    ['includes: {i: {taskfile: i.yml, flatten: true}}\ntasks: {a: x}', 203, 'a second task named "a"'],
    ['tasks:\n  a: echo {{nope}}', 1, 'Taskfile.yml:3: function "nope" not defined'],
    ['tasks: {ab: x}', 200, 'Task "a" does not exist'],
    ['tasks: {a: {internal: true}}', 202, 'is internal'],
  ])('%j', async (text, code, error) => {
    expect(await makeProject(text, { 'i.yml': "version: '3'\ntasks: {a: x}" }).run('a')).toMatchObject({ code, error: expect.stringContaining(error) });
  });

  test.each(['', 'version: 2', "version: '3.99'"])('version %j', async (text) => {
    expect((await makeProject('', { 'Taskfile.yml': text }).run()).code).toBe(107);
  });
});

test('anchors and x- keys are allowed', async () => {
  expect(await makeProject('x-note: 1\nshared: &s {cmd: echo hi}\ntasks:\n  default: {<<: *s, silent: yes}').lines()).toEqual(['hi']);
});

test.each([
  ['a byte-order mark', (text: string) => `\ufeff${text}`],
  ['CRLF', (text: string) => text.replaceAll('\n', '\r\n')],
  ['CR alone', (text: string) => text.replaceAll('\n', '\r')],
  ['UTF-16', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
])('files saved with %s', async (_, save) => {
  const taskfile = "version: '3'\ndotenv: [.env]\ntasks:\n  default: |\n    echo é$A\n    echo $B.";
  expect(await makeProject('', { 'Taskfile.yml': save(taskfile), '.env': save('A=1\nB="2"') }).lines()).toEqual(['é1', '2.']);
});

test('includes give namespaces, aliases, folders and variables', async () => {
  const project = makeProject(
    `includes:
  lib: {taskfile: lib, dir: lib, aliases: [l], excludes: ['x:*'], vars: {WHO: given}}
  maybe: {taskfile: absent.yml, optional: true}
tasks: {top: echo top}`,
    { 'lib/Taskfile.yml': `version: '3'\ntasks:\n  default: [task: own, task: ':top']\n  own: echo {{.WHO}} {{.TASK}} $(basename "$PWD")\n  x:y: echo` },
  );
  expect(await project.lines('l')).toEqual(['given lib:own lib', 'top']);
  expect((await project.run('lib:x:y')).code).toBe(200);
});

test('a name beats an alias, and an alias a wildcard', async () => {
  const project = makeProject(`tasks:\n  'go-*.*': echo {{.MATCH}}\n  b: {aliases: [go-b.c, c], cmd: 'echo {{.ALIAS}}'}\n  c: echo name`);
  expect(await project.lines('go-x.y go-b.c c')).toEqual(['[x y]', 'go-b.c', 'name']);
});

describe('looking at tasks', () => {
  const text = `vars: {G: g, D: {sh: touch ran}, S: {value: hunter2, secret: true}}
tasks:
  b:c: {desc: 'in {{.G}}'}
  z: {desc: last, aliases: [y], deps: [b:c], requires: {vars: [R]}, cmds: ['echo {{.G}} {{.S}}', task: quiet]}
  quiet: echo
  hidden: {internal: true, desc: no}`;

  test('as a list', async () => {
    const { context, signal } = makeProject(text).open();
    const tasks = await listTasks(context, { all: false });
    expect(formatTable(tasks, { color: false })).toBe('task: Available tasks for this project:\n* z:         last      (aliases: y)\n* b:c:       in g\n');
    const json = JSON.parse(await formatJsonList(context, tasks, { status: true, nested: true }, signal));
    expect(json.namespaces.b.tasks).toMatchObject([{ task: 'b:c', desc: 'in g', up_to_date: false, location: { line: 4, column: 3 } }]);
  });

  test('as a summary, which runs nothing', async () => {
    const project = makeProject(text);
    const { context } = project.open();
    expect(await formatSummary(context, 'y')).toBe(
      'task: z\n\nlast\n\nvars:\n  G: "g"\n  D: sh: touch ran\n  S: *****\n\nrequires:\n  vars:\n    - R\n\n' +
        'dependencies:\n - b:c\n\naliases:\n - y\n\ncommands:\n - echo g *****\n - Task: quiet\n',
    );
    expect(project.exists('ran')).toBe(false);
  });
});

test('dotenv syntax', () => {
  const text = '# note\nA=a#b # note\nexport B="x\\ny $A"\nC=\'$A\nz\'\nD: ${A}-$HOME-\\$A\nE=\nF= # note\n';
  expect(Object.fromEntries(parseDotenv(text, 'f', { HOME: 'h' }))).toEqual({ A: 'a#b', B: 'x\ny a#b', C: '$A\nz', D: 'a#b-h-$A', E: '', F: '' });
  expect(() => parseDotenv('A=1\nB="hunter2', 'f', {})).toThrow(/^f:2: the value of B has a " that is never closed.$/);
});

test('any argument reaches a command unchanged', async () => {
  const args = [...fc.sample(fc.string({ unit: 'binary-ascii' }), 60), ...fc.sample(fc.string({ unit: 'grapheme' }), 30), '{{.TASK}}', "it's $(x) `y`!", 'if'];
  const usable = args.map((arg) => arg.replaceAll('\0', ''));
  const { stdout } = await makeProject(`tasks:\n  default: printf '%s\\0' {{.CLI_ARGS}}`).run('default', { args: usable });
  expect(stdout.split('\0').slice(0, -1)).toEqual(usable);
});

test('splitting undoes quoting', () => {
  fc.assert(fc.property(fc.array(fc.string()), (words) => void expect(splitFields(words.map(shellQuote).join(' '), {})).toEqual(words)));
});
