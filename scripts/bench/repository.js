// Writes a repository in the usual account/region/environment layout: twenty units in each environment, and no provider.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const needsOf = {
  vpc: [], kms: [], dns: ['vpc'], cache: ['vpc'], queue: ['kms'], cluster: ['vpc', 'kms'], database: ['vpc', 'kms'],
  service: ['cluster', 'database', 'cache', 'queue', 'dns'],
};
const variables = { name: 'string', region: 'string', replicas: 'number', subnets: 'list(string)', tags: 'map(string)', upstream: 'map(string)' };
const stages = ['dev', 'qa', 'stage', 'perf', 'prod'];

/** A unit with five dependencies. */
export const serviceUnit = 'live/account-000/eu-west-1/dev/services/app-00';

const above = (file) => `find_in_parent_folders("${file}")`;
const localsAbove = (level) => `read_terragrunt_config(${above(`${level}.hcl`)}).locals`;
const top = `\${dirname(${above('root.hcl')})}`;
const block = (header, ...lines) => `${header} {\n${lines.flat().map((line) => `  ${line}\n`).join('')}}\n\n`;

export function writeRepository(root, unitCount) {
  const write = (path, ...parts) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), parts.flat().join(''));
  };
  write('common.yaml', 'company: bench\ntags:\n  ManagedBy: tf\n  CostCentre: "1234"\n');
  write('root.hcl', rootConfig());
  for (const [component, needs] of Object.entries(needsOf)) {
    write(`modules/${component}/main.tf`, moduleText());
    write(`_envcommon/${component}.hcl`, componentConfig(component, needs));
  }
  const units = [...Object.keys(needsOf).slice(0, -1), ...Array.from({ length: 13 }, (_, index) => `services/app-${String(index).padStart(2, '0')}`)];
  for (let index = 0; index < unitCount / units.length; index++) {
    const account = `account-${String(Math.floor(index / 10)).padStart(3, '0')}`;
    const [region, stage] = [index % 10 < 5 ? 'eu-west-1' : 'us-east-1', stages[index % 5]];
    write(`live/${account}/account.hcl`, block('locals', `name = "${account}"`, `id = "${2e11 + Math.floor(index / 10)}"`));
    write(`live/${account}/${region}/region.hcl`, block('locals', `name = "${region}"`));
    write(`live/${account}/${region}/${stage}/env.hcl`, block('locals', `name = "${stage}"`, `cidr = "10.${index % 256}.0.0/16"`));
    for (const [position, unit] of units.entries()) {
      write(
        `live/${account}/${region}/${stage}/${unit}/terragrunt.hcl`,
        block('include "root"', `path = ${above('root.hcl')}`),
        block('include "envcommon"', `path = "${top}/_envcommon/${unit.includes('/') ? 'service' : unit}.hcl"`),
        block('inputs =', `replicas = ${1 + ((index + position) % 7)}`),
      );
    }
  }
  execFileSync('git', ['init', '--quiet'], { cwd: root });
  return root;
}

function rootConfig() {
  return [
    block(
      'locals',
      `common = yamldecode(file(${above('common.yaml')}))`,
      ['account', 'region', 'env'].map((level) => `${level} = ${localsAbove(level)}`),
      'tags = merge(local.common.tags, { Account = local.account.name, Environment = local.env.name, Path = path_relative_to_include() })',
    ),
    block(
      'remote_state',
      'backend = "local"',
      'generate = { path = "backend.tf", if_exists = "overwrite_terragrunt" }',
      'config = { path = "${get_parent_terragrunt_dir()}/.state/${path_relative_to_include()}/terraform.tfstate" }',
    ),
    block(
      'generate "provider"',
      'path = "provider.tf"',
      'if_exists = "overwrite_terragrunt"',
      ['contents = <<-EOT', 'locals {', '  account_id = "${local.account.id}"', '  region     = "${local.region.name}"', '}', 'EOT'],
    ),
    block('inputs =', 'region = local.region.name', 'tags = local.tags'),
  ];
}

function componentConfig(component, needs) {
  const dependency = (need) =>
    block(
      `dependency "${need}"`,
      `config_path = "\${dirname(${above('env.hcl')})}/${need}"`,
      `mock_outputs = { id = "mock-${need}", name = "mock" }`,
      'mock_outputs_allowed_terraform_commands = ["init", "validate", "plan", "render"]',
    );
  return [
    block('locals', `env = ${localsAbove('env')}`),
    block('terraform', `source = "${top}/modules/${component}"`),
    ...needs.map(dependency),
    block(
      'inputs =',
      'name = format("%s-%s", local.env.name, basename(get_terragrunt_dir()))',
      'subnets = [for i in range(3) : cidrsubnet(local.env.cidr, 8, i)]',
      `upstream = { ${needs.map((need) => `${need} = dependency.${need}.outputs.id`).join(', ')} }`,
    ),
  ];
}

function moduleText() {
  return [
    ...Object.entries(variables).map(([name, type]) => block(`variable "${name}"`, `type = ${type}`)),
    block('resource "terraform_data" "this"', `input = { ${Object.keys(variables).map((name) => `${name} = var.${name}`).join(', ')} }`),
    block('output "id"', 'value = terraform_data.this.id'),
    block('output "name"', 'value = var.name'),
  ];
}
