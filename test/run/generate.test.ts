import { expect, test } from 'vitest';
import { fileText } from '../../src/run/unit/generate.js';
import { project } from '../config/support.js';

test.each([
  ['a.tf', '', 'a = 1\n'],
  ['a.tf', 'hcl_fmt = false', 'a=1\n'],
  ['a.tfvars', '', 'a=1\n'],
  ['a.tfvars', 'hcl_fmt = true', 'a = 1\n'],
])('%s with "%s" is generated as %j', async (path, setting, expected) => {
  const block = `generate "a" {\npath = "${path}"\nif_exists = "skip"\ncontents = "a=1\\n"\ndisable_signature = true\n${setting}\n}\n`;
  const { generate } = await project({ 'app/terragrunt.hcl': block }).resolve();
  expect(fileText(generate[0]!)).toBe(expected);
});
