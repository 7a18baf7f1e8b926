import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { isDirectory } from '../../host/files.js';
import { removeScratch, scratchDir } from '../../host/scratch.js';
import { entriesOf, workFolders } from '../walk.js';
import type { Git } from './git.js';

export interface Checkout {
  readonly root: string;
  /** The root of the user's working tree. */
  readonly origin: string;
  dispose(): void;
}

/**
 * A temporary worktree of a commit in which paths resolve as they did: it has the repository's folder name, which state keys
 * are sometimes made of, and links to the working tree's untracked and ignored files, such as local state.
 * `prepare` runs before the links exist, so it cannot write through them.
 */
export async function checkOut(git: Git, commit: string, prepare: (root: string) => Promise<void>): Promise<Checkout> {
  const holder = realpathSync(scratchDir('base'));
  const root = join(holder, basename(git.root));
  await git.run(['-c', `core.hooksPath=${join(holder, 'no-hooks')}`, 'worktree', 'add', '--quiet', '--detach', root, commit]);
  const record = resolve(root, readFileSync(join(root, '.git'), 'utf8').replace(/^gitdir:/, '').trim());
  const dispose = (): void => {
    process.off('exit', dispose);
    removeScratch(holder);
    if (basename(dirname(record)) === 'worktrees') rmSync(record, { recursive: true, force: true });
  };
  process.on('exit', dispose);
  await prepare(root);
  for (const name of await git.fields(['ls-files', '-z', '--', '*.tfstate'])) {
    if (existsSync(join(git.root, name))) rmSync(join(root, name), { force: true });
    linkInto(join(root, name), join(git.root, name));
  }
  for (const name of await git.fields(['ls-files', '--others', '--directory', '-z'])) linkInto(resolve(root, name), resolve(git.root, name));
  return { root, origin: git.root, dispose };
}

/** Where a path in or near the checkout lies, seen from the user's working tree. */
export function originalOf({ root, origin }: Checkout, path: string): string {
  return resolve(origin, relative(root, path));
}

/** What is already at `path` stays. */
export function linkInto(path: string, original: string): void {
  if (workFolders.has(basename(original)) || basename(original).startsWith('.tfo') || !existsSync(original)) return;
  const present = lstatSync(path, { throwIfNoEntry: false });
  if (!present) {
    mkdirSync(dirname(path), { recursive: true });
    symlinkSync(original, path, isDirectory(original) ? 'junction' : 'file');
  } else if (present.isDirectory()) {
    for (const { name } of entriesOf(original)) linkInto(join(path, name), join(original, name));
  }
}
