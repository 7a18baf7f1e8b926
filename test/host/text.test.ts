// Every kind of file that users write, in every form in which editors save it.
import { expect, test } from 'vitest';
import { readContext, settingAt } from '../../src/config/instance/contexts.js';
import { readDotenvFiles } from '../../src/task/evaluate/dotenv.js';
import { plain, project } from '../config/support.js';
import { makeProject } from '../graph/project.js';
import type { Files } from '../support/repo.js';

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const crlf = (text: string) => text.replaceAll('\n', '\r\n');
const forms: Record<string, (text: string) => string | Buffer> = {
  'plain UTF-8': (text) => text,
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  CRLF: crlf,
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'no final newline': (text) => text.trimEnd(),
  'all at once': (text) => utf16(`\ufeff${crlf(text.trimEnd())}`),
};

const input = (expression: string) => async (files: Files) =>
  (await project({ 'app/terragrunt.hcl': `inputs = ${expression}`, ...files }).inputs()).name;
const selected = async (files: Files) => (await makeProject({ 'Zoë/terragrunt.hcl': '', 'other/terragrunt.hcl': '', ...files }).names()).join();
const [hcl, yaml, json] = ['# first\nname = "Zoë"\n', '# first\nname: Zoë\n', '{\n  "name": "Zoë"\n}\n'];

async function jsonConfig(files: Files) {
  const { loader, config } = project(files);
  return plain((await loader.resolve(`${config()}.json`)).inputs).name;
}

function dotenv(files: Files) {
  const variable = readDotenvFiles(['.env'], project(files).root, {}).get('NAME');
  return variable?.kind === 'template' && variable.value;
}

const readers: [reader: string, path: string, text: string, read: (files: Files) => unknown][] = [
  ['a unit', 'app/terragrunt.hcl', 'inputs = {\n  name = "Zoë" # last\n}\n', input('{}')],
  ['a JSON unit', 'app/terragrunt.hcl.json', `{\n"inputs": ${json}}\n`, jsonConfig],
  ['read_terragrunt_config', 'app/a.hcl', `locals {\n${hcl}}\n`, input('read_terragrunt_config("a.hcl").locals')],
  ['read_tfvars_file', 'app/a.tfvars', hcl, input('jsondecode(read_tfvars_file("a.tfvars"))')],
  ['read_tfvars_file of JSON', 'app/a.tfvars.json', json, input('jsondecode(read_tfvars_file("a.tfvars.json"))')],
  ['merged tfvars', 'a.tfvars', hcl, input('merge_from_parent_folders("a.tfvars")')],
  ['merged YAML', 'a.yml', yaml, input('merge_from_parent_folders("a.yml")')],
  ['merged JSON', 'a.json', json, input('merge_from_parent_folders("a.json")')],
  ['yamldecode', 'app/a.yml', yaml, input('yamldecode(file("a.yml"))')],
  ['jsondecode', 'app/a.json', json, input('jsondecode(file("a.json"))')],
  ['a context', 'dev/context.json', json, (files) => settingAt(readContext(project(files).root, 'dev'), 'name')],
  ['dotenv', '.env', '# first\nNAME=Zoë\n', dotenv],
  ['filters', '.terragrunt-filters', '# first\n./Zoë\n', selected],
  ['excludes', '.terragrunt-excludes', '# Zoë stays\nother\n', selected],
];

test.each(readers)('%s reads every form alike, and names a legacy code page', async (_, path, text, read) => {
  for (const [form, save] of Object.entries(forms)) expect(await read({ [path]: save(text) }), form).toBe('Zoë');
  await expect(async () => read({ [path]: Buffer.from(text, 'latin1') })).rejects.toThrow(/:\d: .*legacy code page/);
});

test.each([
  ['inputs = { a = “x” }', /curly/i],
  ['inputs =\u00a0{}', /non-breaking space/i],
  ['inputs {\n  a = 1\n}', /inputs = \{|equals/],
  ["inputs = { a = 'x' }", /single quot/i],
])('%s gets a message that names the cause', async (text, cause) => {
  const { resolve } = project({ 'app/terragrunt.hcl': text });
  await expect(resolve()).rejects.toThrow(/terragrunt\.hcl:1:/);
  await expect(resolve()).rejects.toThrow(cause);
});
