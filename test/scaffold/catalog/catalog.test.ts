import { expect, test } from 'vitest';
import { pickComponent } from '../../../src/scaffold/catalog/picker.js';
import { makeWorkshop } from '../support.js';

function withCatalog(root = (url: string) => `locals { env = find_in_parent_folders("only-in-a-unit") }\ncatalog { urls = ["${url}"] }`) {
  const shop = makeWorkshop({ 'live/dev/.keep': '' });
  shop.release('repo', 'v1.2.0', {
    'modules/vpc/main.tf': 'variable "cidr" { type = string }',
    'modules/vpc/README.md': '# Network\n\n[![badge](b.svg)](x)\n\nA [private](x) network.\n\n## More\n',
    'modules/db/main.tf': '',
    'modules/db/README.md': '<!-- Frontmatter\nname: A | B\ndescription: Postgres.\ntags: [data]\n-->\n```\ncode\n```\n',
    'templates/app/boilerplate.yml': '',
    'templates/app/inner/main.tf': '',
    'units/web/terragrunt.hcl': '',
    'examples/a/main.tf': '',
    'examples/keep/terragrunt.stack.hcl': '',
    '.terragrunt-catalog-ignore': '# Examples\r\nexamples/**\r\n!examples/keep\r\n',
  });
  const url = `git::file://${shop.path('repo')}`;
  shop.write({ 'root.hcl': root(url) });
  return { ...shop, url };
}

test("lists what the root file's repositories hold", async () => {
  const shop = withCatalog();
  const entries = (await shop.catalog(['--format', 'jsonl'], { cwd: 'live/dev' })).stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(entries.map(({ kind, title }) => `${kind} ${title}`)).toEqual(['stack keep', 'module A | B', 'module Network', 'template app', 'unit web']);
  expect(entries[2]).toMatchObject({
    description: 'A private network.',
    dir: 'modules/vpc',
    version: 'v1.2.0',
    component_source: `${shop.url}//modules/vpc`,
  });
});

test('searches, and keeps texts from breaking the Markdown', async () => {
  const { stdout } = await withCatalog().catalog(['--search', 'DATA postgres', '--format', 'md']);
  expect(stdout.match(/^## .*/gm)).toEqual(['## A \\| B']);
  expect(stdout).toContain('````markdown\n```\ncode\n```\n````');
});

test('a block may use locals and functions', async () => {
  const shop = withCatalog((url) => `locals { url = "${url}" }\ncatalog { urls = [trimspace(local.url)] }`);
  expect((await shop.catalog(['--search', 'network'])).stdout).toMatch(/^NAME .*\nNetwork +module +v1.2.0 /);
});

test('a repository that fails does not hide the others', async () => {
  const { code, stdout, log } = await withCatalog().catalog(['missing', 'repo']);
  expect([code, stdout.includes('./repo//modules/vpc'), log.includes('does not exist')]).toEqual([1, true, true]);
});

test('scaffolds the one picked, asking for its required inputs', async () => {
  const shop = withCatalog();
  await shop.catalog(['--pick', 'vpc', '--output-folder', 'live/dev/vpc'], { typed: ['10.0.0.0/8'] });
  expect(shop.read('live/dev/vpc/terragrunt.hcl')).toMatch(/modules\/vpc\?ref=v1.2.0"[^]*cidr = "10.0.0.0\/8"\n/);
  await expect(shop.catalog(['--pick', 'Netwrk'])).rejects.toThrow('Did you mean "Network"?');
});

test('numbers refer to the list that was shown last', async () => {
  const all = ['vpc', 'db'].map((title) => ({ kind: 'module', title, dir: title, source: title, doc: `About ${title}\x1b[2J` }));
  const [typed, said] = [['nothing', 'db', '?1', '1'], []];
  expect(await pickComponent(all, { ask: async () => typed.shift(), say: (text) => said.push(text) })).toBe(all[1]);
  expect(said.slice(1)).toEqual(['Nothing matches "nothing".', '1)  db  module  db\n', 'About db[2J']);
});
