import { resolve } from 'node:path';
import { TfoError } from '../../host/errors.js';
import type { Logger } from '../../host/logger.js';
import { isStatePath } from '../../source/state-files.js';
import type { GitTarget } from '../filter/syntax.js';
import { workFolders } from '../walk.js';
import { ChangeSet, type Change } from './change-set.js';
import type { Git } from './git.js';

export interface Comparison {
  /** The older commit, and the name that the user knows it by. */
  readonly base: string;
  readonly baseName: string;
  /** Where the two sides parted, if git can tell. */
  readonly mergeBase: string | undefined;
  /** Whether the newer side is what is checked out. */
  readonly endsAtHead: boolean;
  readonly changes: ChangeSet;
}

export async function compare(git: Git, target: GitTarget, log: Logger): Promise<Comparison> {
  const baseName = target.from || (await git.defaultBranch());
  const [from, head, to] = await Promise.all([git.commitOf(baseName), git.commitOf('HEAD'), target.to && git.commitOf(target.to)]);
  const mergeBase = await git.mergeBase(from, to ?? head);
  const base = to === undefined ? mergeBase : from;
  if (base === undefined) throw new TfoError(await git.whyNoMergeBase(baseName));
  const [differences, untracked, folders] = await Promise.all([
    git.fields(['diff', '--name-status', '--no-renames', '--no-ext-diff', '-z', base, ...(to === undefined ? [] : [to]), '--']),
    to === undefined ? git.fields(['ls-files', '--others', '--exclude-standard', '-z']) : [],
    git.fields(['ls-tree', '-r', '-d', '--name-only', '-z', base]),
  ]);
  if (to === head && (await git.run(['status', '--porcelain', '--untracked-files=no'])) !== '') {
    log.warn('A git range compares commits, so your uncommitted edits select nothing. --affected counts them.');
  }
  const changes = untracked.filter((name) => !isLeftByRuns(name)).map((name): Change => ({ path: resolve(git.root, name), status: 'added' }));
  for (let index = 0; index < differences.length; index += 2) {
    const letter = differences[index];
    changes.push({ path: resolve(git.root, differences[index + 1]!), status: letter === 'A' ? 'added' : letter === 'D' ? 'deleted' : 'changed' });
  }
  const baseFolders = new Set([git.root, ...folders.map((name) => resolve(git.root, name))]);
  return { base, baseName, mergeBase, endsAtHead: (to ?? head) === head, changes: new ChangeSet(changes, baseFolders) };
}

export function isLeftByRuns(name: string): boolean {
  return isStatePath(name) || name.split('/').some((part) => workFolders.has(part) || part === '.terragrunt-stack' || part.startsWith('.tfo'));
}
