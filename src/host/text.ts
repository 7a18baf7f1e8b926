// The one place where the bytes of a user's file become text.
import { isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { TfoError } from './errors.js';
import { limits } from './limits.js';

const smallFile = Buffer.allocUnsafeSlow(64 * 1024);

export function readTextFile(path: string): string {
  const fd = openSync(path, 'r');
  try {
    // Nearly every file fits, and then costs one read and no buffer of its own.
    const length = readSync(fd, smallFile, 0, smallFile.length, 0);
    if (length < smallFile.length) return decodeSource(smallFile.subarray(0, length), path);
    const bytes = readWithinLimit(fd);
    if (!bytes) throw new TfoError(`${tooLarge(path)}.`);
    return decodeSource(bytes, path);
  } finally {
    closeSync(fd);
  }
}

/** Undefined past the limit for a file. A device or a pipe tells no size, and may never end. */
export function readWithinLimit(fd: number): Buffer | undefined {
  const stats = fstatSync(fd);
  if (stats.isFile()) return stats.size > limits.fileBytes ? undefined : readFileSync(fd);
  const chunks: Buffer[] = [];
  for (let total = 0; total <= limits.fileBytes; ) {
    const length = readSync(fd, smallFile);
    if (length === 0) return Buffer.concat(chunks);
    chunks.push(Buffer.from(smallFile.subarray(0, length)));
    total += length;
  }
  return undefined;
}

export function tooLarge(path: string): string {
  return `${path} is larger than ${limits.fileBytes / 2 ** 20} MB, which is the limit`;
}

/** Like `decodeText`, for a text that is parsed. If CR alone ends its lines they get LF, or a first comment would swallow them all. */
export function decodeSource(bytes: Buffer, name: string): string {
  const text = decodeText(bytes, name);
  return text.includes('\n') ? text : text.replaceAll('\r', '\n');
}

/** Reads UTF-8 and UTF-16 and drops a byte-order mark. Line endings stay as they are. */
export function decodeText(bytes: Buffer, name: string): string {
  const utf16 = detectUtf16(bytes);
  if (utf16) return decodeUtf16(bytes, utf16, name);
  if (!isUtf8(bytes)) {
    const line = bytes.toString('latin1').split('\n').findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
    throw new TfoError(`${name}:${line}: this line is not valid UTF-8. The file is probably saved in a legacy code page such as Windows-1252; save it as UTF-8.`);
  }
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return bytes.toString('utf8', hasMark ? 3 : 0);
}

export function detectUtf16(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes.length < 2) return undefined;
  const [first, second] = [bytes[0], bytes[1]];
  // Without a mark, the zero half of a first ASCII character gives the order away.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return undefined;
}

function decodeUtf16(bytes: Buffer, encoding: string, name: string): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new TfoError(`${name}:1: the file starts like UTF-16 but is not valid UTF-16; save it as UTF-8.`);
  }
}
