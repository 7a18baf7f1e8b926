import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import type { TreeWriter } from './tree-writer.js';

const [typeBits, linkType, longestLink] = [0o170000, 0o120000, 4096];

export async function readZip(file: string, writer: TreeWriter): Promise<void> {
  const zip = await promisify<string, Options, ZipFile>(yauzl.open)(file, { lazyEntries: true, autoClose: false });
  const open = promisify<Entry, Readable>(zip.openReadStream.bind(zip));

  async function write(entry: Entry): Promise<void> {
    const mode = entry.externalFileAttributes >>> 16;
    if (entry.fileName.endsWith('/')) writer.folder(entry.fileName);
    else if ((mode & typeBits) === linkType && entry.uncompressedSize < longestLink) writer.symbolicLink(entry.fileName, await text(await open(entry)));
    else await writer.file(entry.fileName, mode, await open(entry));
  }

  try {
    await new Promise((resolve, reject) => {
      zip.on('entry', (entry: Entry) => void write(entry).then(() => zip.readEntry(), reject));
      zip.on('end', resolve).on('error', reject).readEntry();
    });
  } finally {
    zip.close();
  }
}
