// The files in sops-files/ were encrypted by sops 3.12; each `.plain` file is what `sops decrypt` printed.
import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { decryptSopsFile } from '../../src/auth/sops/decrypt.js';
import type { Tree } from '../../src/auth/sops/tree.js';
import { writeYaml } from '../../src/auth/sops/write-yaml.js';
import { redact } from '../../src/host/secrets.js';
import { makeTempDir, writeFiles } from '../support/repo.js';

const fixture = (name: string) => fileURLToPath(new URL(`sops-files/${name}`, import.meta.url));
const read = (name: string) => fs.readFileSync(fixture(name), 'utf8');
const names = ['rich.yaml', 'rich.json', 'rich.env', 'rich.ini', 'rich.txt', 'partial.yaml'];
const keyless = { HOME: '/nowhere', PATH: '/nowhere' };
const env = { ...keyless, SOPS_AGE_KEY_FILE: fixture('age-key.txt') };

function decryptText(name: string, content: string | Buffer) {
  const dir = makeTempDir();
  writeFiles(dir, { [name]: content });
  return decryptSopsFile(join(dir, name), env);
}

test.each(names)('%s reads as sops prints it, also with a byte-order mark and CRLF, or as UTF-16', async (name) => {
  const plain = read(`${name}.plain`);
  expect(await decryptSopsFile(fixture(name), env)).toBe(plain);
  expect(await decryptText(name, `\ufeff${read(name).trimEnd().replaceAll('\n', '\r\n')}`)).toBe(plain);
  expect(await decryptText(name, Buffer.from(`\ufeff${read(name)}`, 'utf16le'))).toBe(plain);
});

test('encrypted values become secrets, and readable ones do not', async () => {
  await decryptSopsFile(fixture('rich.yaml'), env);
  expect(redact('correct horse, readable words, true')).toBe('(sensitive), readable words, true');
});

test.each([
  ['a changed readable value', 'rich.env', /=staging/, '=production', 'its MAC does not match'],
  ['a removed value', 'rich.yaml', /^password:.*\n/m, '', 'its MAC does not match'],
  ['a changed date', 'rich.json', /"lastmodified": "2/, '"lastmodified": "1', 'its MAC does not match'],
  ['a renamed key', 'rich.ini', /^user /m, 'name ', 'the value of database.name was changed'],
  ['an added value', 'partial.yaml', /^/, 'passphrase: mine\n', 'the value of passphrase was changed'],
  ['no metadata', 'rich.yaml', /[^]*/, 'a: b', 'holds no sops metadata'],
  ['bad syntax', 'rich.env', /^/, '\nwords\n', 'rich.env:2:'],
])('%s is refused', async (_, name, pattern, replacement, message) => {
  await expect(decryptText(name, read(name).replace(pattern, replacement))).rejects.toThrow(message);
});

test('keys are found where sops looks, and a unit without one gets nothing', async () => {
  const home = makeTempDir();
  writeFiles(home, { 'sops/age/keys.txt': read('age-key.txt') });
  const command = `"${process.execPath}" -p "fs.readFileSync(process.argv[1], 'utf8')" "${fixture('age-key.txt')}"`;
  for (const keys of [{ SOPS_AGE_KEY: read('age-key.txt') }, { XDG_CONFIG_HOME: home, APPDATA: home }, { SOPS_AGE_KEY_CMD: command }]) {
    expect(await decryptSopsFile(fixture('rich.env'), { ...keyless, ...keys })).toBe(read('rich.env.plain'));
  }
  await expect(decryptSopsFile(fixture('rich.env'), keyless)).rejects.toThrow('other kinds of key need the sops binary');
});

test("other keys go to the sops binary, with the unit's environment", async () => {
  const PATH = makeTempDir();
  const script = "if (!process.env.AWS_PROFILE) throw 'no KMS access'; console.log(`TOKEN=${process.env.AWS_PROFILE}\\n#${process.argv.slice(2, -1)}`)";
  writeFiles(PATH, { sops: `#!${process.execPath}\n${script}` });
  const text = await decryptSopsFile(fixture('rich.env'), { ...keyless, PATH, AWS_PROFILE: 'from-kms' });
  expect(redact(text)).toBe('TOKEN=(sensitive)\n#--decrypt,--input-type,dotenv,--output-type,dotenv\n');
  await expect(decryptSopsFile(fixture('rich.env'), { ...keyless, PATH })).rejects.toThrow('no KMS access');
});

test('any string survives being written as YAML', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a1.e_:#-? \n\t\r\'"\\|>[é\x85\u2028', '😀', 'null', '0x', '---'), maxLength: 6 });
  const property = fc.property(text, text, (key, value) => {
    const leaf: Tree = { kind: 'str', text: value };
    const inner: Tree = { kind: 'mapping', entries: [{ key, value: leaf }] };
    const written = writeYaml([{ kind: 'mapping', entries: [{ key, value: { kind: 'sequence', items: [leaf, inner] } }] }]);
    expect(parse(written)).toEqual({ [key]: [value, { [key]: value }] });
  });
  fc.assert(property, { numRuns: 300 });
});
