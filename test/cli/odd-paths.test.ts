import fs from 'node:fs';
import { expect, test } from 'vitest';
import { makeRepo } from '../support/repo.js';

const top = 'my [live] é {a,b}';
const unit = (more: string) => `include "root" {\n  path = find_in_parent_folders("root.hcl")\n}\n${more}`;

test('units apply in folders with spaces, accents and glob characters, behind links and beside link loops', async () => {
  const repo = makeRepo({
    [`${top}/root.hcl`]: `
      terraform {
        source          = "\${get_parent_terragrunt_dir()}/linked module"
        include_in_copy = [".hidden é"]
      }
      remote_state {
        backend  = "local"
        generate = { path = "backend.tf", if_exists = "overwrite" }
        config   = { path = "\${get_parent_terragrunt_dir()}/state/\${path_relative_to_include()}/terraform.tfstate" }
      }`,
    'module (1)/main.tf': 'variable "text" {}\noutput "text" {\n  value = "${var.text}+${file(".hidden é")}"\n}\n',
    'module (1)/.hidden é': 'h',
    [`${top}/net [1]/terragrunt.hcl`]: unit('inputs = { text = join(",", fileset(get_terragrunt_dir(), "**/*.txt")) }'),
    [`${top}/net [1]/d [x]/ü.txt`]: '',
    [`${top}/app ü!/terragrunt.hcl`]: unit('dependency "net" {\n  config_path = "../net [1]"\n}\ninputs = dependency.net.outputs'),
  });
  fs.symlinkSync('../module (1)', repo.path(top, 'linked module'));
  fs.symlinkSync('.', repo.path(top, 'loop'));
  fs.symlinkSync('self', repo.path(top, 'self'));
  fs.symlinkSync('.', repo.path('module (1)', 'loop'));
  fs.symlinkSync('..', repo.path(top, 'net [1]', 'd [x]', 'up'));

  await repo.ok(['run-all', 'apply', '--non-interactive'], { cwd: top });
  const state = JSON.parse(repo.read(`${top}/state/app ü!/terraform.tfstate`));
  expect(state.outputs.text.value).toBe('d [x]/ü.txt+h+h');

  const found = async (...args: string[]) => (await repo.ok(['find', ...args], { cwd: top })).stdout;
  expect(await found('--dag')).toBe('net [1]\napp ü!\n');
  expect(await found('--include-dir', 'net [1]')).toBe('net [1]\n');
  expect(await found('--exclude-dir', 'net [1]')).toBe('app ü!\n');
  expect(await found('--include-dir', 'app*')).toBe('app ü!\n');
});
