import { expect, test } from 'vitest';
import { formatHcl } from '../../../src/hcl/index.js';
import { makeWorkshop } from '../support.js';

test('a new project, with a unit scaffolded into it, applies with the real TF binary', async () => {
  const shop = makeWorkshop();
  await shop.ok(['scaffold', '--project', '--var', 'Environments=[dev]']);
  await shop.ok(['scaffold', 'modules//app', '--output-folder', 'live/dev/worker', '--var', 'network=other', '--var', 'replicas=2']);
  await shop.ok(['run-all', 'apply', '--non-interactive']);
  const instances = (unit: string) => JSON.parse(shop.read(`.state/live/dev/${unit}/terraform.tfstate`)).outputs.instances.value;
  expect(instances('app')).toEqual(['dev-app-0 on dev-network']);
  expect(instances('worker')).toEqual(['dev-app-0 on other', 'dev-app-1 on other']);
});

test.each([
  ['local', []],
  ['s3', ['state', 'eu-west-1']],
  ['gcs', ['state', 'project', 'eu']],
  ['azurerm', ['group', 'account', 'container']],
])('asks what the %s backend needs, and writes formatted files', async (backend, needs) => {
  const shop = makeWorkshop();
  await shop.scaffold(['--project', '--output-folder', 'out'], { typed: ['', backend, ...needs] });
  for (const word of [backend, ...needs]) expect(shop.read('out/root.hcl')).toContain(`"${word}"`);
  const files = Object.entries(shop.tree('out')).filter(([name]) => /\.(hcl|tf)$/.test(name));
  expect(files.filter(([name, text]) => formatHcl(text, name) === text)).toHaveLength(9);
});

test('an update adds an environment', async () => {
  const shop = makeWorkshop();
  await shop.scaffold(['--project']);
  const { stdout } = await shop.update(['--var', 'Environments=[dev, prod, qa]']);
  expect(stdout.match(/^create .*/gm)).toEqual(
    ['app/terragrunt.hcl', 'env.hcl', 'network/terragrunt.hcl'].map((name) => `create    live/qa/${name}`),
  );
});
