import fs from 'node:fs';
import { expect, test } from 'vitest';
import { migrationHint } from '../../src/host/legacy-config.js';
import { applyMigration, planMigration } from '../../src/migrate/migration.js';
import { makeRepo } from '../support/repo.js';

const child = 'terragrunt = {\n  include {\n    path = "${find_in_parent_folders()}"\n  }\n}\n';
const passing = (file: string) => `terragrunt = { terraform { extra_arguments "v" { commands = ["apply"] required_var_files = ["${file}"] } } }\n`;

test('shows the diff, writes only with --write, and the result applies with the old values and state path', async () => {
  const repo = makeRepo({
    'terraform.tfvars': `terragrunt = {
      remote_state {
        backend = "local"
        config { path = "\${get_parent_tfvars_dir()}/state/\${path_relative_to_include()}/terraform.tfstate" }
      }
      terraform {
        extra_arguments "account" {
          commands = ["\${get_terraform_commands_that_need_vars()}"]
          optional_var_files = ["\${get_tfvars_dir()}/\${find_in_parent_folders("account.tfvars", "ignore")}"]
        }
      }
    }
    stage = "the parent's own"`,
    'account.tfvars': 'tags { team = "ops" }',
    'qa/app/terraform.tfvars': `${child}mode = 0644\ntext = "\${kept}"\n`,
    'qa/app/main.tf': `
      terraform {
        backend "local" {}
      }
      variable "mode" { type = number }
      variable "text" { type = string }
      variable "tags" { type = map(string) }
      variable "stage" { default = "default" }
      output "all" { value = [var.mode, var.text, var.tags, var.stage] }`,
  });
  expect((await repo.run(['plan'], { cwd: 'qa/app' })).stderr).toContain('tfo migrate');
  expect((await repo.run(['run-all', 'plan'])).stderr).toContain('tfo migrate');

  const shown = await repo.ok(['migrate']);
  expect(shown.stdout).toContain('--- old/qa/app/terraform.tfvars\n+++ new/qa/app/terragrunt.hcl\n');
  expect(repo.exists('terragrunt.hcl')).toBe(false);

  await repo.ok(['migrate', '--write']);
  expect(repo.exists('qa/app/terraform.tfvars')).toBe(false);
  await repo.ok(['run-all', 'apply', '--non-interactive']);
  expect(JSON.parse(repo.read('state/qa/app/terraform.tfstate')).outputs.all.value).toEqual([420, '${kept}', { team: 'ops' }, 'default']);
  expect((await repo.ok(['migrate'])).stderr).toContain('Nothing here');
});

test('a file that is passed to TF stays, even with no variables', () => {
  const repo = makeRepo({
    'a/terraform.tfvars': passing('${get_parent_tfvars_dir()}/terraform.tfvars'),
    'a/app/terraform.tfvars': `${child}size = 1`,
    'b/terraform.tfvars': passing('terraform.tfvars'),
    'b/app/terraform.tfvars': `${child}size = 2`,
  });
  applyMigration(planMigration(repo.root));
  expect([repo.read('a/terraform.tfvars'), repo.exists('a/app/terraform.tfvars')]).toEqual(['', false]);
  expect([repo.read('b/app/terraform.tfvars'), repo.read('b/app/terragrunt.hcl').includes('inputs')]).toEqual(['size = 2\n', false]);
});

test('converts .terragrunt files, parents of other names and UTF-16, and keeps a private file private', () => {
  const repo = makeRepo({
    'root.tfvars': 'terragrunt { iam_role = "deploy" }',
    'app/.terragrunt': Buffer.from('\ufeffinclude = {\r\n  path = "../root.tfvars"\r\n}', 'utf16le'),
    'app/.terragrunt-cache/x/terraform.tfvars': child,
  });
  fs.chmodSync(repo.path('root.tfvars'), 0o600);
  expect(migrationHint(repo.path('app'))).toContain('.terragrunt is in the format');
  applyMigration(planMigration(repo.root));
  expect([repo.read('root.hcl'), repo.read('app/terragrunt.hcl')]).toEqual(['iam_role = "deploy"\n', 'include "root" {\n  path = "../root.hcl"\n}\n']);
  expect(fs.statSync(repo.path('root.hcl')).mode & 0o077).toBe(0);
  expect(migrationHint(repo.root)).toBe('');
});

test('one fault stops every write, and all faults are named', async () => {
  const repo = makeRepo({
    'terraform.tfvars': 'terragrunt = {}',
    'live/app/terraform.tfvars': child,
    'live/broken/terraform.tfvars': 'terragrunt = {\n  skip = yes\n}',
    'live/good/terraform.tfvars': 'terragrunt = {}',
    'live/taken/terraform.tfvars': 'terragrunt = {}',
    'live/taken/terragrunt.hcl': '# mine\n',
  });
  const { code, stderr } = await repo.run(['migrate', '--write'], { cwd: 'live' });
  expect(code).toBe(1);
  for (const fault of ['terraform.tfvars:2: expected a value', 'a folder that holds both', 'would replace']) expect(stderr).toContain(fault);
  expect(repo.exists('live/good/terragrunt.hcl')).toBe(false);
});

test('a run that was cut short can be repeated', () => {
  const repo = makeRepo({ 'terraform.tfvars': 'terragrunt = {}\nstage = "qa"', 'app/terraform.tfvars': `${child}size = 1` });
  const migration = planMigration(repo.root);
  repo.write({ 'app/terragrunt.hcl': migration.changes[1].config!.text });
  expect(planMigration(repo.root)).toEqual(migration);
});
