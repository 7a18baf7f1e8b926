import fs from 'node:fs';
import { expect, test } from 'vitest';
import { makeRepo } from '../support/repo.js';

const sopsFile = (name: string) => fs.readFileSync(new URL(`../auth/sops-files/${name}`, import.meta.url), 'utf8');
const decrypted = sopsFile('rich.txt.plain').trim();
const env = { SOPS_AGE_KEY: sopsFile('age-key.txt') };
const secrets = ['marked-s3cret', 'quiet-s3cret', decrypted];
const files = { 'app/secret.txt': sopsFile('rich.txt'), 'app/token.txt': 'quiet-s3cret\n' };
const locals = `locals {
  marked = sensitive("marked-s3cret")
  quiet  = run_cmd("--terragrunt-quiet", "cat", "token.txt")
  sops   = trimspace(sops_decrypt_file("secret.txt"))
  all    = "\${local.marked} \${local.quiet} \${local.sops}"
}
`;
const leaked = (text: string) => secrets.filter((secret) => text.includes(secret));

test.each(['pretty', 'json'])('a failing run keeps secrets out of the %s log at trace level and out of every report', async (format) => {
  const repo = makeRepo({
    ...files,
    'app/main.tf': `variable "all" {
      validation {
        condition     = var.all == ""
        error_message = "Rejected \${var.all}."
      }
    }`,
    'app/terragrunt.hcl': `${locals}
      terraform {
        extra_arguments "all" {
          commands  = ["plan"]
          arguments = ["-var", "all=\${local.all}"]
        }
        before_hook "tell" {
          commands = ["plan"]
          execute  = ["sh", "-c", "echo told $0 >&2", local.all]
        }
      }`,
  });
  const reports = format === 'json' ? ['report.json', 'report.md'] : ['report.csv', 'report.html'];
  for (const report of reports) {
    const args = ['run-all', 'plan', '--log-level', 'trace', '--log-format', format, '--report-file', report];
    const { code, stdout, stderr } = await repo.run(args, { env });
    expect(code).toBe(1);
    expect(stdout + stderr).toContain('told (sensitive)');
    expect(stdout + stderr).toContain('Rejected (sensitive)');
    expect(repo.read(report)).toContain('app');
    expect(leaked(stdout + stderr + repo.read(report))).toEqual([]);
  }
});

test.each([
  ['a function', 'inputs = { a = tonumber(local.all) }', /number/],
  ['a key', 'inputs = { a = { b = 1 }[local.all] }', /Invalid index/],
  ['a path', 'inputs = { a = file(local.all) }', /file/],
  ['a command', 'inputs = { a = run_cmd("sh", "-c", "echo $0 >&2; exit 3", local.all) }', /3/],
  ['a derived value', 'inputs = { a = tonumber(upper(local.marked)) }', /number/],
  ['the line of the secret', 'inputs = { a = [sensitive("marked-s3cret"), nothing] }', /nothing/],
  ['the syntax of that line', 'inputs = { a = sensitive("marked-s3cret") + }', /expression/],
])('an error in %s shows no secret', async (_, line, cause) => {
  const repo = makeRepo({ ...files, 'app/terragrunt.hcl': locals + line });
  const { code, stdout, stderr } = await repo.run(['plan', '--log-level', 'trace'], { cwd: 'app', env });
  expect(code).toBe(1);
  expect(stderr).toMatch(cause);
  expect(leaked(stdout + stderr)).toEqual([]);
  expect(stdout + stderr).not.toMatch(/s3cret/i);
});

test.each([
  ['TF rejects the backend', 'lock_method = ["x"]', /lock_method|string/],
  ['its line has a fault', 'username = nothing', /nothing/],
])("a backend's password is in no log when %s", async (_, setting, cause) => {
  const repo = makeRepo({
    'main.tf': 'terraform {\n  backend "http" {}\n}\n',
    'terragrunt.hcl': `remote_state {\n  backend = "http"\n  config = { password = "backend-s3cret", ${setting} }\n}\n`,
  });
  const { code, stdout, stderr } = await repo.run(['run', '--all', '--log-level', 'trace', '--report-file', 'report.json', '--', 'init']);
  expect(code).toBe(1);
  expect(stdout + stderr).toMatch(cause);
  expect(stdout + stderr + repo.read('report.json')).not.toContain('s3cret');
});

test.each([[[]], [['-json']]])('a secret is hidden however TF lays it out: plan %j', async (flags) => {
  const repo = makeRepo({
    'main.tf': `variable "key" {
      type = string
    }
    variable "word" {
      type = string
      validation {
        condition     = var.word == ""
        error_message = "Rejected \${var.word}."
      }
    }
    resource "terraform_data" "a" {
      input = var.key
    }`,
    'terragrunt.hcl': `inputs = { key = sensitive(jsonencode({ inner = "json<s3cret>" })), word = ${flags.length > 0 ? 'sensitive("a&s3cret")' : '""'} }`,
  });
  const { stdout, stderr } = await repo.run(['run-all', 'plan', ...flags]);
  expect(stdout + stderr).toMatch(flags.length > 0 ? 'Rejected (sensitive)' : /inner = "\(sensitive\)"/);
  expect(stdout + stderr).not.toContain('s3cret');
});
