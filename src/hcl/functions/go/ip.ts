// IP addresses and prefixes as TF reads and writes them: an octet with leading zeros is decimal.
import { ValueError } from '../../value/index.js';

export interface Prefix {
  /** With the host bits cleared. */
  readonly address: bigint;
  readonly length: number;
  readonly bits: 32 | 128;
}

export function parsePrefix(text: string): Prefix {
  const [, addressText = '', lengthText] = /^([^/]*)\/(\d+)$/.exec(text) ?? [];
  const host = parseAddress(addressText);
  const length = Number(lengthText);
  if (!host || length > host.bits) throw new ValueError(`invalid CIDR address: ${JSON.stringify(text)}`);
  const hostBits = BigInt(host.bits - length);
  return { address: (host.address >> hostBits) << hostBits, length, bits: host.bits };
}

/** One address, as a prefix of full length. */
export function parseAddress(text: string): Prefix | undefined {
  const bits = text.includes(':') ? 128 : 32;
  const address = bits === 128 ? parseV6(text) : parseV4(text);
  return address === undefined ? undefined : { address, length: bits, bits };
}

export function addressCount({ bits, length }: Pick<Prefix, 'bits' | 'length'>): bigint {
  return 1n << BigInt(bits - length);
}

export function formatPrefix({ address, length, bits }: Prefix): string {
  return `${formatAddress(address, bits)}/${isMappedV4(address, bits) && length >= 96 ? length - 96 : length}`;
}

export function formatAddress(address: bigint, bits: number): string {
  if (bits === 32 || isMappedV4(address, bits)) return [24n, 16n, 8n, 0n].map((shift) => (address >> shift) & 0xffn).join('.');
  const text = Array.from({ length: 8 }, (_, index) => ((address >> BigInt(112 - index * 16)) & 0xffffn).toString(16)).join(':');
  const zeroRuns = [...text.matchAll(/\b0(?::0)+\b/g)];
  const longest = zeroRuns.sort((a, b) => b[0].length - a[0].length)[0];
  if (!longest) return text;
  return `${text.slice(0, Math.max(0, longest.index - 1))}::${text.slice(longest.index + longest[0].length + 1)}`;
}

function isMappedV4(address: bigint, bits: number): boolean {
  return bits === 128 && address >> 32n === 0xffffn;
}

function parseV4(text: string): bigint | undefined {
  if (!/^\d+(\.\d+){3}$/.test(text)) return undefined;
  const octets = text.split('.').map(BigInt);
  return octets.some((octet) => octet > 255n) ? undefined : octets.reduce((sum, octet) => (sum << 8n) | octet);
}

function parseV6(text: string): bigint | undefined {
  const tailStart = text.lastIndexOf(':') + 1;
  const tail = parseV4(text.slice(tailStart));
  const hex = tail === undefined ? text : `${text.slice(0, tailStart)}${(tail >> 16n).toString(16)}:${(tail & 0xffffn).toString(16)}`;
  const [before = [], after, extra] = hex.split('::').map((half) => (half === '' ? [] : half.split(':')));
  const missing = 8 - before.length - (after?.length ?? 0);
  if (extra || (after ? missing < 1 : missing !== 0)) return undefined;
  const groups = [...before, ...Array<string>(missing).fill('0'), ...(after ?? [])];
  if (!groups.every((group) => /^0*[0-9a-f]{1,4}$/i.test(group))) return undefined;
  return groups.reduce((sum, group) => (sum << 16n) | BigInt(`0x${group}`), 0n);
}
