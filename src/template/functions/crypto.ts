// Digests, passwords and random values.
import { createCipheriv, createDecipheriv, createHash, createHmac, randomBytes, randomInt, randomUUID, scryptSync } from 'node:crypto';
import { createRequire } from 'node:module';
import { fn, type TemplateFunction, type TemplateFunctions } from '../function.js';
import { checkCount, spend } from '../limits.js';
import { decodeBase64 } from './data.js';

/** What making a key or a password hash counts as. */
export const slowSteps = 100_000;

export const cryptoFunctions: TemplateFunctions = {
  sha1sum: digest('sha1'),
  sha256sum: digest('sha256'),
  sha512sum: digest('sha512'),
  adler32sum: fn(['string'], (text) => {
    let [low, high] = [1, 0];
    for (const byte of Buffer.from(text)) high = (high + (low = (low + byte) % 65_521)) % 65_521;
    return String(high * 65_536 + low);
  }),
  bcrypt: fn(['string'], bcrypt),
  htpasswd: fn(['string', 'string'], (user, password) => (user.includes(':') ? `invalid username: ${user}` : `${user}:${bcrypt(password)}`)),
  derivePassword: fn(['int', 'string', 'string', 'string', 'string'], derivePassword),
  encryptAES: fn(['string', 'string'], (password, text) => {
    const vector = randomBytes(16);
    const cipher = createCipheriv('aes-256-cbc', aesKey(password), vector);
    return text && Buffer.concat([vector, cipher.update(text), cipher.final()]).toString('base64');
  }),
  decryptAES: fn(['string', 'string'], (password, text) => {
    if (text === '') return '';
    const bytes = decodeBase64(text);
    const cipher = createDecipheriv('aes-256-cbc', aesKey(password), bytes.subarray(0, 16));
    return Buffer.concat([cipher.update(bytes.subarray(16)), cipher.final()]).toString();
  }),
  uuidv4: fn([], () => randomUUID()),
  randBytes: fn(['int'], (count) => randomBytes(checkCount(count)).toString('base64')),
  randAlphaNum: randomText(/[A-Za-z\d]/),
  randAlpha: randomText(/[A-Za-z]/),
  randNumeric: randomText(/\d/),
  randAscii: randomText(/./),
  shuffle: fn(['string'], (text) => {
    spend(checkCount(text.length));
    const keyed = Array.from(text, (character) => ({ character, key: Math.random() }));
    return keyed.sort((left, right) => left.key - right.key).map(({ character }) => character).join('');
  }),
};

function digest(algorithm: string): TemplateFunction {
  return fn(['string'], (text) => createHash(algorithm).update(text).digest('hex'));
}

function bcrypt(password: string): string {
  spend(slowSteps);
  const library = createRequire(import.meta.url)('bcryptjs') as typeof import('bcryptjs');
  return library.hashSync(password, library.genSaltSync(10).replace('$2b$', '$2a$'));
}

function aesKey(password: string): Buffer {
  return Buffer.concat([Buffer.from(password)], 32);
}

function randomText(allowed: RegExp): TemplateFunction {
  return fn(['int'], (count) => {
    const characters = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index)).filter((character) => allowed.test(character));
    spend(checkCount(count < 0n ? 0n : count));
    return Array.from({ length: Number(count) }, () => characters[randomInt(characters.length)]).join('');
  });
}

// The tables of the Master Password algorithm.
const passwordShapes = new Map([
  ['maximum', 'anoxxxxxxxxxxxxxxxxx axxxxxxxxxxxxxxxxxno'],
  [
    'long',
    'CvcvnoCvcvCvcv CvcvCvcvnoCvcv CvcvCvcvCvcvno CvccnoCvcvCvcv CvccCvcvnoCvcv CvccCvcvCvcvno CvcvnoCvccCvcv ' +
      'CvcvCvccnoCvcv CvcvCvccCvcvno CvcvnoCvcvCvcc CvcvCvcvnoCvcc CvcvCvcvCvccno CvccnoCvccCvcv CvccCvccnoCvcv ' +
      'CvccCvccCvcvno CvcvnoCvccCvcc CvcvCvccnoCvcc CvcvCvccCvccno CvccnoCvcvCvcc CvccCvcvnoCvcc CvccCvcvCvccno',
  ],
  ['medium', 'CvcnoCvc CvcCvcno'],
  ['short', 'Cvcn'],
  ['basic', 'aaanaaan aannaaan aaannaaa'],
  ['pin', 'nnnn'],
]);
const letters = 'AEIOUaeiouBCDFGHJKLMNPQRSTVWXYZbcdfghjklmnpqrstvwxyz';
const passwordCharacters: Readonly<Record<string, string>> = {
  C: 'BCDFGHJKLMNPQRSTVWXYZ',
  v: 'aeiou',
  c: 'bcdfghjklmnpqrstvwxyz',
  a: letters,
  n: '0123456789',
  o: "@&%?,=[]_:-+*$#!'^~;()/.",
  x: `${letters}0123456789!@#$%^&*()`,
};

function derivePassword(counter: bigint, kind: string, password: string, user: string, site: string): string {
  const shapes = passwordShapes.get(kind)?.split(' ');
  if (!shapes) return `cannot find password template ${kind}`;
  spend(slowSteps);
  const word = (value: number): Buffer => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const scoped = (text: string): Buffer =>
    Buffer.concat([Buffer.from('com.lyndir.masterpassword'), word(Buffer.byteLength(text)), Buffer.from(text)]);
  const key = scryptSync(password, scoped(user), 64, { N: 32_768, r: 8, p: 2, maxmem: 2 ** 26 });
  const seed = createHmac('sha256', key).update(scoped(site)).update(word(Number(BigInt.asUintN(32, counter)))).digest();
  const choose = (choices: ArrayLike<string>, at: number): string => choices[seed[at]! % choices.length]!;
  return Array.from(choose(shapes, 0), (slot, at) => choose(passwordCharacters[slot]!, at + 1)).join('');
}
