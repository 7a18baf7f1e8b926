import { join } from 'node:path';
import type { ArchiveFormat } from '../../host/archive/unpack.js';
import { TfoError } from '../../host/errors.js';
import type { SourceAddress } from '../address.js';
import { formatOf, storeArchive } from './archive.js';
import type { FetchContext, Fetched } from './context.js';
import { withOfflineFallback, withScratch } from './entries.js';
import { followPointer } from './pointer.js';
import { getOk } from './request.js';

/** An archive, or a page that says where the module is. */
export function fetchHttp(address: SourceAddress, context: FetchContext): Promise<Fetched> {
  const format = formatOf(address);
  return withOfflineFallback(address, context, (last) => (format ? fetchArchive(address, format, last, context) : askForSource(address, context)));
}

async function fetchArchive(address: SourceAddress, format: ArchiveFormat, last: Fetched | undefined, context: FetchContext): Promise<Fetched> {
  // A checksum leaves only one possible content.
  if (last && /^(?!file:)./.test(new URLSearchParams(address.query).get('checksum') ?? '')) return last;
  return withScratch(context, async (scratch) => {
    const saveTo = join(scratch, 'archive');
    if (!last?.etag) context.logger.info(`Downloading ${address.display}`);
    const reply = await getOk(urlOf(address), context, { saveTo, headers: last?.etag ? { 'if-none-match': last.etag } : {} });
    if (last && reply.status === 304) return last;
    return { root: await storeArchive(saveTo, format, address, context), etag: reply.headers.etag };
  });
}

async function askForSource(address: SourceAddress, context: FetchContext): Promise<Fetched> {
  const reply = await getOk(urlOf(address, 'terraform-get=1'), context);
  const tag = /<meta\s[^<>]*name=["']?terraform-get["'\s][^<>]*>/i.exec(reply.body.toString())?.[0] ?? '';
  const pointer = reply.headers['x-terraform-get'] ?? /content=(["'])(.*?)\1/i.exec(tag)?.[2]?.replaceAll('&amp;', '&');
  if (typeof pointer !== 'string') {
    throw new TfoError('the server names no module. Write git:: before the address of a repository, or ?archive=zip after that of an archive.');
  }
  return { root: await followPointer(pointer, reply.url, context) };
}

/** The other parameters stay exactly as written, since they may be signed. */
function urlOf({ location, query }: SourceAddress, ...more: string[]): string {
  const parameters = [...query.split('&').filter((pair) => pair !== '' && !/^(archive|checksum)=/.test(pair)), ...more];
  return parameters.length > 0 ? `${location}?${parameters.join('&')}` : location;
}
