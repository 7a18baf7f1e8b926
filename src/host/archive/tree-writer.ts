// Writes an archive's entries, and only below one folder.
import { copyFileSync, createWriteStream, mkdirSync, realpathSync, rmSync, symlinkSync, unlinkSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { statIfExists } from '../files.js';
import { isInside } from '../paths.js';

export interface TreeWriter {
  folder(name: string): void;
  file(name: string, mode: number, content: AsyncIterable<Buffer>): Promise<void>;
  symbolicLink(name: string, target: string): void;
  hardLink(name: string, original: string): void;
  finish(): void;
}

const mostEntries = 500_000;
const mostBytes = 8 * 2 ** 30;

export function createTreeWriter(root: string): TreeWriter {
  // Links are made last, so that no entry can be written through one.
  const links = new Map<string, { name: string; target: string }>();
  let [entries, bytes] = [0, 0];

  function locate(name: string): string {
    if (++entries > mostEntries) throw new Error(`it has more than ${mostEntries} entries`);
    const path = posix.normalize(name.replaceAll('\\', '/'));
    if (/^(\/|\.\.(\/|$)|[A-Za-z]:)/.test(path)) throw new Error(`the entry "${name}" lies outside its folder`);
    return join(root, path.replace(/\/$/, ''));
  }

  function makeRoom(name: string): string {
    const path = locate(name);
    mkdirSync(dirname(path), { recursive: true });
    rmSync(path, { force: true });
    return path;
  }

  async function* counted(content: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of content) {
      if ((bytes += chunk.length) > mostBytes) throw new Error(`it holds more than ${mostBytes / 2 ** 30} GiB`);
      yield chunk;
    }
  }

  return {
    folder: (name) => void mkdirSync(locate(name), { recursive: true }),
    file: (name, mode, content) => pipeline(counted(content), createWriteStream(makeRoom(name), { mode: mode & 0o111 ? 0o755 : 0o644 })),
    symbolicLink: (name, target) => void links.set(makeRoom(name), { name, target }),
    hardLink: (name, original) => copyFileSync(locate(original), makeRoom(name)),
    finish() {
      // Each link's parents are real folders by now, so a link that lies below another fails here.
      for (const [path, { target }] of links) symlinkSync(target, path);
      for (const [path, { name, target }] of links) {
        if (!statIfExists(path)) unlinkSync(path);
        else if (!isInside(realpathSync.native(root), realpathSync.native(path)) || posix.isAbsolute(target)) {
          throw new Error(`the link "${name}" points outside its folder`);
        }
      }
    },
  };
}
