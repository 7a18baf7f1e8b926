import type { JsonWebKey } from 'node:crypto';

/** An RSA key as ssh-keygen writes it, which Node cannot read. Undefined for any other PEM; throws for a key that is encrypted or not RSA. */
export function openSshKeyToJwk(pem: string): JsonWebKey | undefined {
  const body = /-----BEGIN OPENSSH PRIVATE KEY-----([^-]*)/.exec(pem)?.[1];
  if (body === undefined) return undefined;
  const bytes = Buffer.from(body, 'base64');
  let at = 'openssh-key-v1\0'.length;
  const field = (): Buffer => {
    const start = at + 4;
    at = start + bytes.readUInt32BE(at);
    return bytes.subarray(start, at);
  };
  const integer = (): bigint => BigInt(`0x${field().toString('hex')}`);

  const [cipher] = [field(), field(), field()];
  // Past the key count, the public key, and the private part's length and check numbers.
  at += 4;
  field();
  at += 12;
  if (cipher.toString() !== 'none' || field().toString() !== 'ssh-rsa') throw new Error('not an unencrypted RSA key');
  const [n, e, d, qi, p, q] = [integer(), integer(), integer(), integer(), integer(), integer()];
  const parts = Object.entries({ n, e, d, p, q, qi, dp: d % (p - 1n), dq: d % (q - 1n) });
  return { kty: 'RSA', ...Object.fromEntries(parts.map(([name, value]) => [name, toBase64Url(value)])) };
}

function toBase64Url(value: bigint): string {
  const hex = value.toString(16);
  return Buffer.from(hex.length % 2 === 0 ? hex : `0${hex}`, 'hex').toString('base64url');
}
