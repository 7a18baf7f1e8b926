import { createReadStream } from 'node:fs';
import { errorMessage, TfoError } from '../errors.js';
import { createTreeWriter } from './tree-writer.js';

/** By file name ending. */
export const archiveFormats = ['zip', 'tar', 'tar.gz', 'tgz', 'tar.bz2', 'tbz2', 'tar.xz', 'txz', 'tar.zst', 'tzst'] as const;

export type ArchiveFormat = (typeof archiveFormats)[number];

/** Unpacks into an empty folder, with working files in `scratch`. An entry or link that leads out of it is an error, which leaves a part behind. */
export async function unpack(file: string, format: ArchiveFormat, folder: string, scratch: string): Promise<void> {
  const writer = createTreeWriter(folder);
  try {
    if (format === 'zip') await (await import('./zip.js')).readZip(file, writer);
    else await (await import('./tar.js')).readTar(file, format, writer, scratch);
    writer.finish();
  } catch (error) {
    throw new TfoError(`the ${format} archive cannot be unpacked: ${errorMessage(error)}`, { cause: error });
  }
}

/** In hexadecimal. */
export async function fileDigest(file: string, algorithm: string): Promise<string> {
  const hash = (await import('node:crypto')).createHash(algorithm);
  for await (const chunk of createReadStream(file)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}
