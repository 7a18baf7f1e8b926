import { expect, test } from 'vitest';
import { formatHcl } from '../../../src/hcl/index.js';
import { portableSource } from '../../../src/scaffold/record.js';
import { tarGzOf } from '../../support/archives.js';
import { serve } from '../../support/web-server.js';
import { makeWorkshop } from '../support.js';

const variables = `
variable "name" {
  description = "Its name.\\nKeep it \\"short\\"."
  type        = string
}
variable "rules" {
  type = list(object({
    port = number
  }))
}
variable "tags" {
  type    = map(string)
  default = { team = "$\${x}" }
}
`;

function withModule() {
  const shop = makeWorkshop({ 'root.hcl': '' });
  shop.release('repo', 'v1.0.0', { 'vpc/variables.tf': variables });
  return { ...shop, source: `git::file://${shop.path('repo')}//vpc` };
}

test('a unit has the root include, the pinned source and described inputs', async () => {
  const shop = withModule();
  shop.release('repo', 'v2.0.0-rc.1', {});
  await shop.scaffold([shop.source, '--output-folder', 'live/vpc']);
  const text = shop.read('live/vpc/terragrunt.hcl');
  expect(text).toBe(`include "root" {
  path = find_in_parent_folders("root.hcl")
}

terraform {
  source = "${shop.source}?ref=v1.0.0"
}

inputs = {
  # Required inputs

  # Description: Its name.
  # Keep it "short".
  # Type: string
  name = "" # TODO: fill in value

  # Type: list(object({
  #   port = number
  # }))
  rules = [] # TODO: fill in value

  # Optional inputs, with their defaults. Uncomment those that you want to set.

  # Type: map(string)
  # tags = {
  #   team = "$\${x}"
  # }
}
`);
  expect(formatHcl(text, 'x.hcl')).toBe(text);
});

test('flags and variables set the version, the include and inputs', async () => {
  const shop = withModule();
  await shop.scaffold([
    shop.source,
    '--output-folder',
    'a',
    '--var',
    'Ref=main',
    '--no-include-root',
    '--var',
    'name=${a}"',
    '--var',
    'rules=[{port=1}]',
  ]);
  expect(shop.read('a/terragrunt.hcl')).toMatch(/^terraform {\n.*\?ref=main"[^]*name = "\$\${a}\\""\n[^]*rules = \[{ port = 1 }\]\n/);
  const { log } = await shop.scaffold(['repo//vpc', '--output-folder', 'b', '--root-file-name', 'top.hcl']);
  expect(shop.read('b/terragrunt.hcl')).toMatch(/"top.hcl"[^]*source = "..\/repo\/\/vpc"/);
  expect(log).toContain('no folder above it has one');
  await expect(shop.scaffold([shop.source, '--var', 'rules=[1'])).rejects.toThrow('The value of rules is not valid');
});

test('an update moves the pin and adds new inputs around the values filled in', async () => {
  const shop = withModule();
  await shop.scaffold([shop.source, '--output-folder', 'u']);
  shop.edit('u/terragrunt.hcl', '"" # TODO: fill in value', '"mine"');
  shop.release('repo', 'v1.1.0', { 'vpc/zones.tf': 'variable "zones" { default = 2 }' });
  expect((await shop.update([], { cwd: 'u' })).stdout).toBe('merge     terragrunt.hcl\n');
  expect(shop.read('u/terragrunt.hcl')).toMatch(/ref=v1.1.0"[^]*name = "mine"\n[^]*# zones = 2\n/);
});

test("a registry module is pinned to its latest version, and follows the registry's next one", async () => {
  const shop = makeWorkshop();
  const { host, env, routes } = await serve({ '/.well-known/terraform.json': '{"modules.v1": "/m/"}' }, { tls: true });
  const versions: { version: string }[] = [];
  const publish = (version: string, text: string) => {
    versions.push({ version });
    routes['/m/acme/vpc/aws/versions'] = JSON.stringify({ modules: [{ versions }] });
    routes[`/m/acme/vpc/aws/${version}/download`] = { status: 204, headers: { 'X-Terraform-Get': `/${version}.tar.gz` } };
    routes[`/${version}.tar.gz`] = tarGzOf({ 'main.tf': text });
  };
  publish('1.0.0', 'variable "a" {}');
  await shop.scaffold([`tfr://${host}/acme/vpc/aws`], { env });
  expect(shop.read('terragrunt.hcl')).toContain(`"tfr://${host}/acme/vpc/aws?version=1.0.0"`);
  publish('1.1.0', 'variable "b" {}');
  await shop.update([], { env });
  expect(shop.read('terragrunt.hcl')).toMatch(/version=1.1.0"[^]*\n {2}b = ""/);
});

test("the argument's template beats the module's, which beats the catalog's", async () => {
  const text = (who: string) =>
    `by="${who}"\nsource="{{ .sourceUrl }}"\n{{ range .requiredVariables }}{{ .Name }}={{ .DefaultValuePlaceholder }} # {{ .Type }} {{ .Description }}{{ end }}\n`;
  const module = 'variable "n" {\n  type = number\n  description = "{{ kept }}"\n}';
  const shop = makeWorkshop({
    'root.hcl': 'catalog {\n  default_template = "usual"\n  no_hooks = true\n}',
    'usual/u.hcl': text('catalog'),
    'usual/boilerplate.yml': 'hooks: {before: [{command: never}]}',
    'given/u.hcl': text('argument'),
    'plain/main.tf': module,
    'own/main.tf': module,
    'own/.boilerplate/u.hcl': text('module'),
  });
  const by = async (folder: string, ...args: string[]) => {
    await shop.scaffold([...args, '--output-folder', folder]);
    return shop.read(`${folder}/u.hcl`);
  };
  expect(await by('a', 'plain')).toBe('by     = "catalog"\nsource = "../plain"\nn      = 0 # number {{ kept }}\n');
  expect(await by('b', 'own')).toContain('"module"');
  expect(await by('c', 'own', 'given')).toContain('"argument"');
});

test('a unit is copied, with a file for the values that it reads', async () => {
  const config = 'inputs = { a = values.name, b = try(values.size, 3), c = try(values.zone, local.zone) }\n';
  const shop = makeWorkshop({ 'unit/terragrunt.hcl': config, 'unit/terraform.tfstate': '{}', 'unit/.terragrunt-cache/x': '' });
  await shop.scaffold(['unit', '--output-folder', 'out']);
  expect(shop.tree('out')).toEqual({
    'terragrunt.hcl': config,
    'terragrunt.values.hcl': '# Required\nname = "TODO"\n\n# Optional\nsize = 3\n# zone = null\n',
  });
});

test.each([
  ['missing', 'does not exist'],
  ['empty', 'holds no module, template, unit or stack'],
  ['broken', 'main.tf:1:'],
])('refuses the %s folder', async (source, message) => {
  await expect(makeWorkshop({ 'empty/README.md': '', 'broken/main.tf': 'variable "a" {' }).scaffold([source])).rejects.toThrow(message);
});

test('credentials stay out of what is written', () => {
  expect(portableSource({ source: 'git::https://me:pass@example.com/r.git//m?sshkey=abc&ref=v1' }, '/')).toBe(
    'git::https://example.com/r.git//m?ref=v1',
  );
});
