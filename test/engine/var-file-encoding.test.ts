import { expect, test } from 'vitest';
import { makeRepo } from '../support/repo.js';

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

test('TF gets var files however they are saved; one that it finds by itself is named', async () => {
  const repo = makeRepo({
    'main.tf': 'variable "a" {}\nvariable "b" {}\nvariable "c" {}\noutput "all" {\n  value = "${var.a} ${var.b} ${var.c}"\n}\n',
    'terragrunt.hcl': 'terraform {\n  extra_arguments "a" {\n    commands = ["apply"]\n    required_var_files = ["a.tfvars", "b.tfvars.json"]\n  }\n}\n',
    'a.tfvars': utf16('a = "Zoë"\r\nb = "weaker"'),
    'b.tfvars.json': '\ufeff{"b": "second"}',
    'c.auto.tfvars': '\ufeffc = "third"\r\n',
  });
  await repo.ok(['apply', '-auto-approve']);
  expect((await repo.ok(['output', '-raw', 'all'])).stdout).toBe('Zoë second third');
  repo.write({ 'c.auto.tfvars': utf16('c = "third"') });
  expect((await repo.run(['apply', '-auto-approve'])).stderr).toContain('c.auto.tfvars is saved as UTF-16');
});
