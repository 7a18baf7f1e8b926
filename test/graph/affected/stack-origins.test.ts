import { expect, test } from 'vitest';
import { makeProject } from '../project.js';

const unit = (name: string, template: string, size: string) => `unit "${name}" {\n  source = "../catalog/${template}"\n  path = "${name}"\n  values = { size = ${size}, root = get_repo_root() }\n}\n`;
const units = { a: unit('a', 'app', '1'), b: unit('b', 'app', 'file("../size.txt")'), c: unit('c', 'db', '1') };

async function changed(more: Record<string, string>) {
  const project = makeProject({
    '.gitignore': '.terragrunt-stack\n',
    'size.txt': '1',
    'catalog/app/terragrunt.hcl': 'inputs = { size = values.size }\n',
    'catalog/db/terragrunt.hcl': '',
    'live/terragrunt.stack.hcl': units.a + units.b + units.c,
  });
  project.commit();
  project.write(more);
  await project.ok(['stack', 'generate'], { cwd: 'live' });
  const select = async (options: object) => (await project.select(options, { workingDir: project.path('live') })).units.map(({ name, removedSince }) => (removedSince ? '-' : '') + name.split('/')[1]);
  return { project, select };
}

test.each([
  [{ 'README.md': '' }, []],
  [{ 'size.txt': '2' }, ['b']],
  [{ 'catalog/app/new.tf': '' }, ['a', 'b']],
  [{ 'live/terragrunt.stack.hcl': unit('a', 'app', '2') + units.b + unit('d', 'db', '1') }, ['a', '-c', 'd']],
])('a generated unit is affected by what it is made from: %#', async (more, expected) => {
  const { project, select } = await changed(more);
  const generated = project.read('live/.terragrunt-stack/a/terragrunt.values.hcl');
  expect(await select({ affected: 'HEAD', allowDestroy: true })).toEqual(expected);
  expect(project.read('live/.terragrunt-stack/a/terragrunt.values.hcl')).toBe(generated);
});

test('reading= sees a generated unit’s template', async () => {
  expect(await (await changed({})).select({ filters: ['reading=../catalog/db/*'] })).toEqual(['c']);
});
