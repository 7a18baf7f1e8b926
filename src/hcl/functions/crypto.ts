import type { KeyObject } from 'node:crypto';
import { createRequire } from 'node:module';
import { uuidV5 } from '../../host/uuid.js';
import { ArgumentError } from '../eval/scope.js';
import { STRING, ValueError } from '../value/index.js';
import { defineFunction } from './define.js';
import { decodeBase64, utf8Text } from './encodings.js';
import { openSshKeyToJwk } from './openssh-key.js';
import { param } from './parameters.js';
import { stringTransform } from './strings.js';

// Loading it costs several milliseconds, and most runs hash nothing.
const crypto = (): typeof import('node:crypto') => process.getBuiltinModule('node:crypto');

export function digest(algorithm: string, encoding: 'hex' | 'base64'): (data: string | Buffer) => string {
  return (data) => crypto().createHash(algorithm).update(data).digest(encoding);
}

export const cryptoFunctions = {
  md5: stringTransform(digest('md5', 'hex')),
  sha1: stringTransform(digest('sha1', 'hex')),
  sha256: stringTransform(digest('sha256', 'hex')),
  sha512: stringTransform(digest('sha512', 'hex')),
  base64sha256: stringTransform(digest('sha256', 'base64')),
  base64sha512: stringTransform(digest('sha512', 'base64')),

  uuid: defineFunction({ params: [], result: STRING, impure: true, body: () => crypto().randomUUID() }),

  uuidv5: defineFunction({
    params: [param.parsed('namespace', parseNamespace), param.string('name')],
    result: STRING,
    body: ([namespace, name]) => uuidV5(namespace, name),
  }),

  bcrypt: defineFunction({
    params: [param.string('str'), param.optional(param.integer('cost'))],
    result: STRING,
    impure: true,
    body([text, cost = 10]) {
      if (Buffer.byteLength(text) > 72) throw new ArgumentError(0, 'it must not be longer than 72 bytes');
      if (cost > 31) throw new ArgumentError(1, 'it must be between 4 and 31');
      const bcrypt = createRequire(import.meta.url)('bcryptjs') as typeof import('bcryptjs');
      return bcrypt.hashSync(text, bcrypt.genSaltSync(cost < 4 ? 10 : cost).replace('$2b$', '$2a$'));
    },
  }),

  rsadecrypt: defineFunction({
    params: [param.parsed('ciphertext', decodeBase64), param.parsed('privatekey', parsePrivateKey)],
    result: STRING,
    body: ([ciphertext, key]) => utf8Text(decrypt(ciphertext, key)),
  }),
};

// RFC 4122, appendix C.
const namespaceDigits = new Map([['dns', 0], ['url', 1], ['oid', 2], ['x500', 4]]);

function parseNamespace(text: string): Buffer {
  const digit = namespaceDigits.get(text);
  if (digit !== undefined) return Buffer.from(`6ba7b81${digit}9dad11d180b400c04fd430c8`, 'hex');
  const uuid = text.replace(/^urn:uuid:(.{36})$|^\{(.{36})\}$/i, '$1$2');
  if (!/^([0-9a-f]{32}|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12})$/i.test(uuid)) {
    throw new ValueError('it must be a UUID, or one of dns, url, oid and x500');
  }
  return Buffer.from(uuid.replaceAll('-', ''), 'hex');
}

function parsePrivateKey(pem: string): KeyObject {
  try {
    const jwk = openSshKeyToJwk(pem);
    // An empty passphrase keeps OpenSSL from asking for one.
    return crypto().createPrivateKey(jwk ? { key: jwk, format: 'jwk' } : { key: pem, passphrase: '' });
  } catch {
    throw new ValueError('it is not an unencrypted RSA private key in PEM or OpenSSH form');
  }
}

/** PKCS #1 v1.5, whose padding Node no longer removes itself. */
function decrypt(ciphertext: Buffer, key: KeyObject): Buffer {
  const failure = new ValueError('the ciphertext was not made for this key');
  let block: Buffer;
  try {
    block = crypto().privateDecrypt({ key, padding: crypto().constants.RSA_NO_PADDING }, ciphertext);
  } catch {
    throw failure;
  }
  const paddingEnd = block.indexOf(0, 2);
  if (block.readUInt16BE(0) !== 2 || paddingEnd < 10) throw failure;
  return block.subarray(paddingEnd + 1);
}
