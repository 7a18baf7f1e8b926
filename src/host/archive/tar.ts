import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { Parser, type ReadEntry } from 'tar';
import { errorCode } from '../errors.js';
import type { TreeWriter } from './tree-writer.js';

// Node has gzip built in; the others need their own program.
const programs: Readonly<Record<string, string>> = { 'tar.bz2': 'bzip2', tbz2: 'bzip2', 'tar.xz': 'xz', txz: 'xz', 'tar.zst': 'zstd', tzst: 'zstd' };

export async function readTar(file: string, format: string, writer: TreeWriter, scratch: string): Promise<void> {
  const plain = programs[format] ? await decompress(file, programs[format], join(scratch, 'plain.tar')) : file;
  const input = createReadStream(plain);
  let written = Promise.resolve();
  try {
    await new Promise<void>((resolve, reject) => {
      const onReadEntry = (entry: ReadEntry): void => {
        written = written.then(() => write(entry, writer));
        written.catch(reject);
      };
      const parser = new Parser({ strict: true, onReadEntry });
      parser.on('error', reject).on('end', resolve);
      input.on('error', reject).on('end', () => parser.end());
      input.on('data', (chunk) => {
        if (parser.write(chunk as Buffer)) return;
        input.pause();
        parser.once('drain', () => input.resume());
      });
    });
    await written;
  } finally {
    input.destroy();
  }
}

async function write(entry: ReadEntry, writer: TreeWriter): Promise<void> {
  if (['File', 'OldFile', 'ContiguousFile'].includes(entry.type)) return writer.file(entry.path, entry.mode ?? 0, entry);
  if (entry.type === 'Directory') writer.folder(entry.path);
  if (entry.type === 'SymbolicLink') writer.symbolicLink(entry.path, entry.linkpath ?? '');
  if (entry.type === 'Link') writer.hardLink(entry.path, entry.linkpath ?? '');
  entry.resume();
}

async function decompress(file: string, program: string, plain: string): Promise<string> {
  const { execa } = await import('execa');
  await execa(program, ['-d', '-c'], { stdin: { file }, stdout: { file: plain }, buffer: false }).catch((error: unknown) => {
    throw new Error(errorCode(error) === 'ENOENT' ? `it needs the program ${program}` : `${program} cannot read it`);
  });
  return plain;
}
