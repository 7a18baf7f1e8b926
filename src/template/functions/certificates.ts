// Keys and X.509 certificates. Node signs and reads certificates but cannot make them, so their DER is put together here.
import { createPrivateKey, createPublicKey, generateKeyPairSync, randomBytes, sign, X509Certificate, type KeyObject } from 'node:crypto';
import { isIP } from 'node:net';
import { formatValue } from '../format.js';
import { fn, type TemplateFunctions } from '../function.js';
import { spend } from '../limits.js';
import { GoObject, typeName, type TemplateValue } from '../value.js';
import { slowSteps } from './crypto.js';
import { decodeBase64 } from './data.js';

export const certificateFunctions: TemplateFunctions = {
  genPrivateKey: fn(['string'], (kind) => {
    const key = generateKey(kind || 'rsa', 4096);
    return key ? toPem(key) : `Unknown type ${kind}`;
  }),
  buildCustomCert: fn(['string', 'string'], (certificate, key) => {
    return new Certificate(new X509Certificate(decodeBase64(certificate)).toString(), createPrivateKey(decodeBase64(key)));
  }),
  genCA: fn(['string', 'int'], (name, days) => issue({ name, days })),
  genCAWithKey: fn(['string', 'int', 'string'], (name, days, key) => issue({ name, days, key })),
  genSelfSignedCert: fn(['string', 'list', 'list', 'int'], (name, ips, hosts, days) => issue({ name, days, server: { ips, hosts } })),
  genSelfSignedCertWithKey: fn(['string', 'list', 'list', 'int', 'string'], (name, ips, hosts, days, key) =>
    issue({ name, days, key, server: { ips, hosts } }),
  ),
  genSignedCert: fn(['string', 'list', 'list', 'int', 'any'], (name, ips, hosts, days, issuer) =>
    issue({ name, days, issuer, server: { ips, hosts } }),
  ),
  genSignedCertWithKey: fn(['string', 'list', 'list', 'int', 'any', 'string'], (name, ips, hosts, days, issuer, key) => {
    return issue({ name, days, issuer, key, server: { ips, hosts } });
  }),
};

class Certificate extends GoObject {
  readonly typeName = 'sprig.certificate';

  constructor(
    readonly pem: string,
    readonly key: KeyObject,
  ) {
    super();
  }

  member(name: string): TemplateValue | undefined {
    return this.plain().get(name);
  }

  toString(): string {
    return `{${this.pem} ${toPem(this.key)}}`;
  }

  override plain(): Map<string, string> {
    return new Map([['Cert', this.pem], ['Key', toPem(this.key)]]);
  }
}

function generateKey(kind: string, modulusLength: number): KeyObject | undefined {
  spend(slowSteps * 5);
  if (kind === 'rsa') return generateKeyPairSync('rsa', { modulusLength }).privateKey;
  if (kind === 'dsa') return generateKeyPairSync('dsa', { modulusLength: 2048, divisorLength: 256 }).privateKey;
  if (kind === 'ecdsa') return generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey;
  return kind === 'ed25519' ? generateKeyPairSync('ed25519').privateKey : undefined;
}

function toPem(key: KeyObject): string {
  return String(key.export({ format: 'pem', type: key.asymmetricKeyType === 'rsa' ? 'pkcs1' : key.asymmetricKeyType === 'ec' ? 'sec1' : 'pkcs8' }));
}

interface Request {
  readonly name: string;
  readonly days: bigint;
  readonly key?: string;
  readonly issuer?: TemplateValue;
  /** Absent for an authority. */
  readonly server?: { readonly ips: TemplateValue[]; readonly hosts: TemplateValue[] };
}

const [sequence, set, bitString, octets, objectId, utf8] = [0x30, 0x31, 0x03, 0x04, 0x06, 0x0c];
/** SHA-256 with RSA, SHA-256 with ECDSA, and Ed25519, as encoded identifiers. */
const signatureAlgorithms: Readonly<Record<string, string>> = { rsa: '06092a864886f70d01010b0500', ec: '06082a8648ce3d040302', ed25519: '06032b6570' };

function issue({ name, days, key: pem, issuer, server }: Request): Certificate {
  if (issuer !== undefined && !(issuer instanceof Certificate)) throw new Error(`expected a certificate; got ${typeName(issuer)}`);
  const key = pem === undefined ? generateKey('rsa', 2048)! : createPrivateKey(pem);
  const signer = issuer?.key ?? key;
  const identifier = signatureAlgorithms[signer.asymmetricKeyType ?? ''];
  if (!identifier) throw new Error(`a ${signer.asymmetricKeyType} key cannot sign a certificate`);
  const algorithm = der(sequence, hex(identifier));
  const subject = der(sequence, der(set, der(sequence, der(objectId, hex('550403')), der(utf8, Buffer.from(name)))));
  const body = der(
    sequence,
    der(0xa0, hex('020102')),
    der(0x02, hex('01'), randomBytes(15)),
    algorithm,
    issuer ? subjectOf(issuer) : subject,
    der(sequence, timeOf(Date.now()), timeOf(Date.now() + Number(days) * 86_400_000)),
    subject,
    createPublicKey(key).export({ format: 'der', type: 'spki' }),
    der(0xa3, der(sequence, ...extensionsOf(server))),
  );
  const signature = sign(signer.asymmetricKeyType === 'ed25519' ? null : 'sha256', body, signer);
  return new Certificate(new X509Certificate(der(sequence, body, algorithm, der(bitString, hex('00'), signature))).toString(), key);
}

function extensionsOf(server: Request['server']): Buffer[] {
  const extension = (id: string, critical: boolean, value: Buffer): Buffer =>
    der(sequence, der(objectId, hex(id)), hex(critical ? '0101ff' : ''), der(octets, value));
  const names =
    [...(server?.hosts ?? []).map((host) => der(0x82, Buffer.from(formatValue(host)))), ...(server?.ips ?? []).map((ip) => der(0x87, addressOf(ip)))];
  const keyUsage = extension('551d0f', true, der(bitString, hex(server ? '05a0' : '02a4')));
  const serverAndClient = extension('551d25', false, der(sequence, hex('06082b0601050507030106082b06010505070302')));
  const isAuthority = extension('551d13', true, der(sequence, hex(server ? '' : '0101ff')));
  return [keyUsage, serverAndClient, isAuthority, ...(names.length > 0 ? [extension('551d11', false, der(sequence, ...names))] : [])];
}

function addressOf(value: TemplateValue): Buffer {
  const text = formatValue(value);
  if (!isIP(text)) throw new Error(`error parsing ip: ${text}`);
  if (isIP(text) === 4) return Buffer.from(text.split('.').map(Number));
  const halves = new URL(`http://[${text}]`).hostname.slice(1, -1).split('::');
  const [head = '', tail = ''] = halves.map((half) => half.replace(/\w+:?/g, (group) => group.replace(':', '').padStart(4, '0')));
  return hex(head.padEnd(32 - tail.length, '0') + tail);
}

function timeOf(millis: number): Buffer {
  const text = new Date(millis).toISOString().replace(/[-:T]|\.\d+/g, '');
  return text < '2050' ? der(0x17, Buffer.from(text.slice(2))) : der(0x18, Buffer.from(text));
}

/** The encoded name, which a certificate must repeat byte for byte to name its issuer. */
function subjectOf(certificate: Certificate): Buffer {
  const fields = childrenOf(childrenOf(new X509Certificate(certificate.pem).raw)[0]!);
  return fields[fields[0]![0] === 0xa0 ? 5 : 4]!;
}

function childrenOf(element: Buffer): Buffer[] {
  const headerAt = (at: number): number => (element[at + 1]! < 0x80 ? 2 : element[at + 1]! - 0x7e);
  const children: Buffer[] = [];
  for (let at = headerAt(0); at < element.length; at += children.at(-1)!.length) {
    const length = headerAt(at) === 2 ? element[at + 1]! : element.readUIntBE(at + 2, headerAt(at) - 2);
    children.push(element.subarray(at, at + headerAt(at) + length));
  }
  return children;
}

function der(tag: number, ...parts: Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  const size = hex(content.length.toString(16).replace(/^.(..)*$/, '0$&'));
  return Buffer.concat([Buffer.from(content.length < 0x80 ? [tag] : [tag, 0x80 + size.length]), size, content]);
}

function hex(text: string): Buffer {
  return Buffer.from(text, 'hex');
}
