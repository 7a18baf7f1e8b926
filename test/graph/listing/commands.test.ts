import { expect, test } from 'vitest';
import { makeRepo } from '../../support/repo.js';
import { includesRoot, needs, sourced } from '../project.js';

const files = {
  'root.hcl': '',
  'modules/net/main.tf': '',
  'live/net/terragrunt.hcl': includesRoot + sourced('../../modules/net'),
  'live/db/terragrunt.hcl': `${needs('../net')}exclude {\n  if = true\n  actions = ["destroy"]\n}\n`,
  'live/app/terragrunt.hcl': needs('../net', '../db'),
  'edge/terragrunt.stack.hcl': '',
};

test.each([
  ['find', 'edge\nlive/app\nlive/db\nlive/net\n'],
  ['find --dag', 'edge\nlive/net\nlive/db\nlive/app\n'],
  ['find --as destroy --filter type=unit', 'live/app\nlive/net\n'],
  ['find --terragrunt-include-dir **/db', 'live/db\nlive/net\n'],
  ['find --terragrunt-include-dir live/db/** --terragrunt-strict-include', 'live/db\n'],
  ['find --why --filter db...', 'live/db   matches db\nlive/net  needed by live/db\n'],
  ['list', 'edge      live/app  live/db   live/net  \n'],
  ['list -l --dependencies', 'Type  Path      Dependencies\nstack edge\nunit  live/app  live/db, live/net\nunit  live/db   live/net\nunit  live/net\n'],
  ['list -T', '.\n├── edge\n╰── live\n    ├── app\n    ├── db\n    ╰── net\n'],
  ['list -T --dag --working-dir live', '.\n╰── net\n    ├── db\n    │   ╰── app\n    ╰── app\n'],
  ['graph-dependencies --filter db...', 'digraph {\n\t"live/db" ;\n\t"live/db" -> "live/net";\n\t"live/net" ;\n}\n'],
  ['dag graph --format mermaid --filter db', 'flowchart TD\n  u0["live/db"]\n  u1["live/net"]\n  u0 --> u1\n'],
])('tfo %s', async (line, expected) => {
  expect((await makeRepo(files).ok(line.split(' '))).stdout).toBe(expected);
});

test('find --json adds what is asked for, and survives a broken unit', async () => {
  const repo = makeRepo({ ...files, 'live/bad/terragrunt.hcl': 'x {' });
  const { stdout, stderr } = await repo.ok(['find', '--json', '--dependencies', '--include', '--exclude', '--reading', '--filter', '!app'], { cwd: 'live' });
  expect(JSON.parse(stdout)).toEqual([
    { type: 'unit', path: 'bad' },
    { type: 'unit', path: 'db', dependencies: ['net'], exclude: { if: true, actions: ['destroy'], exclude_dependencies: false, no_run: false } },
    { type: 'unit', path: 'net', include: { root: '../root.hcl' }, reading: ['../modules/net/main.tf', '../root.hcl'] },
  ]);
  expect(stderr).toContain('Cannot read the dependencies of bad');
});

test('output-module-groups gives absolute folders by group', async () => {
  const repo = makeRepo(files);
  const { stdout } = await repo.ok(['output-module-groups', 'destroy']);
  expect(JSON.parse(stdout)).toEqual({ 'Group 1': [repo.path('live/app')], 'Group 2': [repo.path('live/net')] });
});

test('odd folder names stay text in drawings', async () => {
  const repo = makeRepo({ 'a"]<b>/terragrunt.hcl': '' });
  expect((await repo.ok(['dag', 'graph'])).stdout).toContain('\t"a\\"]<b>" ;');
  expect((await repo.ok(['dag', 'graph', '--format', 'mermaid'])).stdout).toContain('u0["a#34;#93;#60;b#62;"]');
});
