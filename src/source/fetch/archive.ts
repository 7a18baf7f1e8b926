// Sources that are one packed file, and their `archive` and `checksum` parameters.
import { posix } from 'node:path';
import { archiveFormats, fileDigest, unpack, type ArchiveFormat } from '../../host/archive/unpack.js';
import { TfoError } from '../../host/errors.js';
import { isFile } from '../../host/files.js';
import type { SourceAddress } from '../address.js';
import { decodePercent } from '../url-text.js';
import type { FetchContext, Fetched } from './context.js';
import { storedTree } from './entries.js';

const algorithmsByLength: Readonly<Record<number, string>> = { 32: 'md5', 40: 'sha1', 64: 'sha256', 128: 'sha512' };

export async function fetchLocalArchive(address: SourceAddress, context: FetchContext): Promise<Fetched> {
  if (!isFile(address.location)) throw new TfoError(`the folder ${address.location} does not exist.`);
  const format = formatOf(address);
  if (!format) throw new TfoError(`${address.location} is a file. A source is a folder or an archive.`);
  return { root: await storeArchive(address.location, format, address, context) };
}

/** Undefined when the address names no archive. */
export function formatOf(address: SourceAddress): ArchiveFormat | undefined {
  const named = new URLSearchParams(address.query).get('archive');
  if (!named) return archiveFormats.find((format) => address.location.endsWith(`.${format}`));
  const format = archiveFormats.find((known) => known === named);
  if (!format && named !== 'false') throw new TfoError(`archive must be one of ${archiveFormats.join(', ')}, not "${named}".`);
  return format;
}

/** Verifies the address's checksum and returns the unpacked tree. */
export async function storeArchive(file: string, format: ArchiveFormat, address: SourceAddress, context: FetchContext): Promise<string> {
  const checksum = new URLSearchParams(address.query).get('checksum');
  if (checksum) await verify(file, checksum, address, context);
  return storedTree(`archive ${await fileDigest(file, 'sha256')}`, address, context, (tree, scratch) => unpack(file, format, tree, scratch));
}

async function verify(file: string, checksum: string, address: SourceAddress, context: FetchContext): Promise<void> {
  const given = checksum.startsWith('file:') ? await listedChecksum(checksum.slice('file:'.length), address, context) : checksum;
  const [, named, expected = ''] = /^(?:(\w+):)?([0-9a-f]+)$/.exec(given.toLowerCase()) ?? [];
  const algorithm = algorithmsByLength[expected.length];
  if (!algorithm || (named ?? algorithm) !== algorithm) {
    throw new TfoError(`checksum must be md5, sha1, sha256 or sha512, a colon and a hash of that kind, not "${given}".`);
  }
  const actual = await fileDigest(file, algorithm);
  if (actual !== expected) throw new TfoError(`its ${algorithm} checksum is ${actual}, but the source asks for ${expected}.`);
}

/** Reads a list as sha256sum and BSD's tools write them. */
async function listedChecksum(url: string, address: SourceAddress, context: FetchContext): Promise<string> {
  const { getOk } = await import('./request.js');
  const name = decodePercent(posix.basename(address.location));
  const lines = (await getOk(url, context)).body.toString().trim().split(/\r?\n/);
  for (const line of lines) {
    const { hash, file } = (/^\w+ ?\((?<file>.+)\) ?= (?<hash>\w+)$/.exec(line) ?? /^(?<hash>\w+)(?:\s+\*?(?<file>.+))?$/.exec(line))?.groups ?? {};
    if (hash && (file === undefined ? lines.length === 1 : posix.basename(file) === name)) return hash;
  }
  throw new TfoError(`its checksum file does not list ${name}.`);
}
