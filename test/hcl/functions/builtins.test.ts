// What cannot be compared with every TF binary: OpenTofu's own functions, keys, and tfo's limits.
import { generateKeyPairSync, publicEncrypt, constants } from 'node:crypto';
import { compareSync } from 'bcryptjs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { graphemes } from '../../../src/hcl/functions/go/unicode.js';
import { json, run } from './support.js';

test.each([
  ['base64gunzip(base64gzip("é text"))', '"é text"'],
  ['urldecode("a+b%2B%C3%A9")', '"a b+é"'],
  ['[cidrcontains("10.0.0.0/8", "10.1.2.3"), cidrcontains("10.0.0.0/8", "10.0.0.0/7"), cidrcontains("fd00::/8", "fd01::/16")]', '[true,false,true]'],
  ['[can(cidrcontains("10.0.0.0/8", "::1")), can(urldecode("%zz")), can(base64gunzip("AAAA"))]', '[false,false,false]'],
  ['convert({ port = "80" }, object({ port = number, host = optional(string, "a") }))', '{"host":"a","port":80}'],
  ['merge(true ? null : { a = 1 })', '{}'],
  ['element(["a", "b", "c"], 9007199254740995)', '"c"'],
])('%s is %s', (source, expected) => {
  expect(json(source)).toBe(expected);
});

test('bcrypt gives a hash of its text', () => {
  expect(compareSync('é', JSON.parse(json('bcrypt("é", 4)')))).toBe(true);
});

test('rsadecrypt reads PKCS #1, PKCS #8 and OpenSSH keys', () => {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
  const ciphertext = publicEncrypt({ key: publicKey, padding: constants.RSA_PKCS1_PADDING }, Buffer.from('héllo')).toString('base64');
  const field = (content: string | Buffer) => Buffer.concat([Buffer.from(content.length.toString(16).padStart(8, '0'), 'hex'), Buffer.from(content)]);
  const { n, e, d, qi, p, q } = privateKey.export({ format: 'jwk' });
  const numbers = [n, e, d, qi, p, q].map((number) => field(Buffer.from(number!, 'base64url')));
  const secret = Buffer.concat([Buffer.alloc(8), field('ssh-rsa'), ...numbers]);
  const body = Buffer.concat([Buffer.from('openssh-key-v1\0'), field('none'), field('none'), field(''), Buffer.from([0, 0, 0, 1]), field(''), field(secret)]);
  const keys = [
    privateKey.export({ type: 'pkcs1', format: 'pem' }),
    privateKey.export({ type: 'pkcs8', format: 'pem' }),
    `-----BEGIN OPENSSH PRIVATE KEY-----\n${body.toString('base64')}\n-----END OPENSSH PRIVATE KEY-----\n`,
  ];
  for (const key of keys) expect(json(`rsadecrypt("${ciphertext}", ${JSON.stringify(key)})`)).toBe('"héllo"');
  expect(() => run(`rsadecrypt("AAAA", ${JSON.stringify(keys[0])})`)).toThrow(/not made for this key/);
});

test.each([
  'setproduct(range(1000), range(1000), range(1000))',
  'format("%999999999999s", "a")',
  'format("%.999999999f", 1)',
  'formatlist("%9999999s", range(1000))',
  'indent(999999999, "a\\nb")',
  'replace(format("%99999s", ""), " ", format("%99999s", ""))',
  'replace(format("%99999s", ""), "/ /", format("%99999s", ""))',
  'split("", format("%2000000s", ""))',
  'fileset(".", join("", [for i in range(30) : "{a,b}"]))',
])('%s is refused, even inside try', (source) => {
  expect(() => run(`try(${source}, "hidden")`)).toThrow(/which is the limit/);
});

test('long texts split into the same characters as short ones', () => {
  const piece = fc.constantFrom('a', '\u0301', '👩', '\u200d', '🇩', '🏽', '\r', '\n', '\u1112', '\u1161');
  fc.assert(
    fc.property(fc.array(piece, { minLength: 300, maxLength: 600 }), (pieces) => {
      const text = pieces.join('');
      expect(graphemes(text)).toEqual(Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment));
    }),
    { numRuns: 20 },
  );
});
