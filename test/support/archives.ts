// Builds archives byte by byte, so that a test can also give entries that no archiver would write.
import { crc32, gzipSync } from 'node:zlib';
import { Header } from 'tar';

export type ArchiveFiles = Record<string, string | { link: string }>;

const modeOf = (content: ArchiveFiles[string]) => (typeof content !== 'string' ? 0o120777 : content.startsWith('#!') ? 0o100755 : 0o100644);

function littleEndian(...fields: [bytes: number, value: number][]) {
  return Buffer.concat(fields.map(([bytes, value]) => Buffer.from(Array.from({ length: bytes }, (_, index) => Math.floor(value / 256 ** index) % 256))));
}

export function zipOf(files: ArchiveFiles) {
  const [entries, index]: Buffer[][] = [[], []];
  for (const [path, content] of Object.entries(files)) {
    const [name, data] = [Buffer.from(path), Buffer.from(typeof content === 'string' ? content : content.link)];
    const common = littleEndian([2, 20], [2, 0x800], [2, 0], [4, 0], [4, crc32(data)], [4, data.length], [4, data.length], [2, name.length], [2, 0]);
    const place = littleEndian([2, 0], [2, 0], [2, 0], [4, modeOf(content) * 65536], [4, Buffer.concat(entries).length]);
    index.push(littleEndian([4, 0x02014b50], [2, 0x314]), common, place, name);
    entries.push(littleEndian([4, 0x04034b50]), common, name, data);
  }
  const [body, directory, count] = [Buffer.concat(entries), Buffer.concat(index), Object.keys(files).length];
  return Buffer.concat([body, directory, littleEndian([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, directory.length], [4, body.length], [2, 0])]);
}

export function tarGzOf(files: ArchiveFiles) {
  const blocks = Object.entries(files).flatMap(([path, content]) => {
    const data = Buffer.from(typeof content === 'string' ? content : '');
    const kind = typeof content === 'string' ? { type: 'File' as const } : { type: 'SymbolicLink' as const, linkpath: content.link };
    const header = new Header({ path, size: data.length, mode: modeOf(content) & 0o777, mtime: new Date(0), ...kind });
    header.encode();
    return [header.block!, data, Buffer.alloc((512 - (data.length % 512)) % 512)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}
