// Files, links and folders as values, and the one place where scaffolding changes the disk.
import { mkdirSync, readdirSync, readFileSync, readlinkSync, realpathSync, rmdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { TfoError } from '../host/errors.js';
import { isDirectory, lstatIfExists, statIfExists, writeFileAtomic } from '../host/files.js';
import { isInside } from '../host/paths.js';

export type FileEntry = { readonly kind: 'file'; readonly content: Buffer; readonly mode: number };
export type Entry = FileEntry | { readonly kind: 'link'; readonly target: string } | { readonly kind: 'folder' };

/** Entries by their path from a root, with `/`. */
export type Tree = Map<string, Entry>;

export const folderEntry: Entry = { kind: 'folder' };

export function textEntry(text: string, mode = 0o644): FileEntry {
  return { kind: 'file', content: Buffer.from(text), mode };
}

/** Follows links. The copy is writable even where the template is not. */
export function fileEntry(path: string): FileEntry {
  const stats = statIfExists(path);
  if (!stats?.isFile()) throw new TfoError(`${path} is not a regular file, or is a link that leads nowhere.`);
  return { kind: 'file', content: readFileSync(path), mode: (stats.mode & 0o777) | 0o600 };
}

/** What is at the path, without following a link there. */
export function readEntry(path: string): Entry | undefined {
  const stats = lstatIfExists(path);
  if (!stats || stats.isDirectory()) return stats && folderEntry;
  return stats.isSymbolicLink() ? { kind: 'link', target: readlinkSync(path) } : { ...fileEntry(path), mode: stats.mode & 0o777 };
}

export function sameContent(left: Entry | undefined, right: Entry | undefined): boolean {
  if (left?.kind === 'file' && right?.kind === 'file') return left.content.equals(right.content);
  return left?.kind === 'link' && right?.kind === 'link' ? left.target === right.target : left?.kind === right?.kind;
}

export function isBinary(content: Buffer): boolean {
  const start = content.toString('latin1', 0, 3072);
  return /^%PDF-|[\x00-\x08\x0b\x0e-\x1a\x1c-\x1f]/.test(start);
}

/** The paths below a folder, sorted, parents first, without `.git`. A link that leads back up is not entered. */
export function listTree(root: string, options: { readonly followLinks: boolean; readonly enter?: (path: string) => boolean }): string[] {
  const walk = (folder: string, ancestors: readonly string[]): string[] =>
    readdirSync(join(root, folder))
      .sort()
      .flatMap((name) => {
        const path = folder ? `${folder}/${name}` : name;
        if (name === '.git') return [];
        const stats = (options.followLinks ? statIfExists : lstatIfExists)(join(root, path));
        if (!stats?.isDirectory()) return [path];
        const real = realpathSync(join(root, path));
        return ancestors.includes(real) || options.enter?.(path) === false ? [] : [path, ...walk(path, [...ancestors, real])];
      });
  return walk('', [realpathSync(root)]);
}

/** Refuses a path that is not below `root`, by its name or through a link, and any path in a `.git` folder. */
export function checkInside(root: string, path: string): void {
  if (!isInside(root, path)) throw new TfoError(`The template would write ${path}, which is outside the output folder ${root}.`);
  if (relative(root, path).toLowerCase().split(sep).includes('.git')) throw new TfoError(`The template would write ${path}, which belongs to git.`);
  let ancestor = dirname(path);
  while (isInside(root, ancestor) && !lstatIfExists(ancestor)) ancestor = dirname(ancestor);
  if (!isInside(root, ancestor)) return;
  if (!isDirectory(ancestor)) throw new TfoError(`Cannot write ${path}: ${ancestor} is not a folder.`);
  if (!isInside(realpathSync(root), realpathSync(ancestor))) {
    throw new TfoError(`The template would write ${path}, but the link ${ancestor} leads out of the output folder.`);
  }
}

/** Untrusted templates must not copy the user's own files into a project. */
export function checkInTemplate(dir: string, path: string): void {
  if (!isInside(realpathSync(dir), realpathSync(path))) throw new TfoError(`${path} leads out of the template.`);
}

/** Changes the files below a folder, and can take every change back. */
export class Journal {
  private readonly undo: (() => void)[] = [];

  constructor(private readonly root: string) {}

  /** Without an entry, removes what is there, and the folders that this leaves empty. */
  put(name: string, entry: Entry | undefined): void {
    const path = join(this.root, name);
    checkInside(this.root, path);
    if (entry?.kind === 'folder') return this.makeFolder(path);
    const before = readEntry(path);
    if (before?.kind === 'folder') throw new TfoError(`Cannot write ${path}: a folder is in its place.`);
    this.makeFolder(dirname(path));
    place(path, entry);
    this.undo.push(() => place(path, before));
    for (let folder = dirname(path); !entry && folder !== this.root && removeIfEmpty(folder);) folder = dirname(folder);
  }

  rollBack(): void {
    for (const step of this.undo.splice(0).reverse()) step();
  }

  private makeFolder(path: string): void {
    if (isDirectory(path)) return;
    if (lstatIfExists(path)) throw new TfoError(`Cannot make the folder ${path}: a file is in its place.`);
    this.makeFolder(dirname(path));
    mkdirSync(path);
    // What a hook has put there is not tfo's to delete.
    this.undo.push(() => removeIfEmpty(path));
  }
}

function place(path: string, entry: Entry | undefined): void {
  if (entry?.kind === 'file') return writeFileAtomic(path, entry.content, entry.mode);
  if (lstatIfExists(path)) rmSync(path);
  if (entry?.kind !== 'link') return;
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(entry.target, path);
}

function removeIfEmpty(folder: string): boolean {
  const empty = lstatIfExists(folder)?.isDirectory() === true && readdirSync(folder).length === 0;
  if (empty) rmdirSync(folder);
  return empty;
}
