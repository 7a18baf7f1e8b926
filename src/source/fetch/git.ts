import { readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { TfoError } from '../../host/errors.js';
import { isFile } from '../../host/files.js';
import { didYouMean } from '../../host/suggest.js';
import type { SourceAddress } from '../address.js';
import type { FetchContext, Fetched } from './context.js';
import { storedTree, UnreachableError, withOfflineFallback } from './entries.js';
import { withGit, type Git } from './git-command.js';

const fullCommit = /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/i;
const shortCommit = /^[0-9a-f]{4,}$/i;

export async function fetchGit(address: SourceAddress, context: FetchContext): Promise<Fetched> {
  // In a query "+" means a space, which no ref holds: v1.0.0+build is meant as written.
  const parameters = new URLSearchParams(address.query.replaceAll('+', '%2B'));
  const ref = parameters.get('ref') || 'HEAD';
  if (/^-|[\s:\0]/.test(ref)) throw new TfoError(`"${ref}" is not the name of a branch, tag or commit.`);
  // Only files are kept, so one commit is fetched whatever the depth.
  if (!/^\d*$/.test(parameters.get('depth') ?? '')) throw new TfoError('depth must be a whole number.');

  const checkOut = async (commit: string, name?: string): Promise<Fetched> => {
    const root = await storedTree(`git ${address.location} ${commit}`, address, context, (tree) => {
      context.logger.info(`Downloading ${address.display}`);
      return withGit(address, context.env, (git) => download((...args) => git('-C', tree, ...args), tree, address.location, commit, name));
    });
    return { root, revision: commit };
  };
  if (fullCommit.test(ref)) return checkOut(ref.toLowerCase());
  return withOfflineFallback(address, context, async () => {
    const refs = await listRefs(address, context, /^(refs\/)?(pull|merge-requests|changes)\//.test(ref) ? ref : undefined);
    const name = [ref, `refs/${ref}`, `refs/tags/${ref}`, `refs/heads/${ref}`, ref.replace(/^origin\//, 'refs/heads/')].find((full) => refs.has(full));
    if (name) return checkOut(refs.get(name)!, name);
    if (shortCommit.test(ref)) return checkOut(ref.toLowerCase());
    const known = [...refs.keys()].map((full) => full.replace(/^refs\/\w+\//, ''));
    throw new TfoError(ref === 'HEAD' ? 'the repository has no default branch.' : `the repository has no branch or tag "${ref}".${didYouMean(ref, known)}`);
  });
}

export async function listTags(address: SourceAddress, context: FetchContext): Promise<string[]> {
  const refs = await listRefs(address, context);
  return [...refs.keys()].filter((name) => name.startsWith('refs/tags/')).map((name) => name.slice('refs/tags/'.length));
}

/** Commits by the full name of their ref: branches and tags, or the one `special` ref. */
function listRefs(address: SourceAddress, context: FetchContext, special?: string): Promise<Map<string, string>> {
  return context.once(`refs ${address.location} ${special}`, async () => {
    const patterns = special ? [special, `refs/heads/${special}`] : ['HEAD', 'refs/heads/*', 'refs/tags/*'];
    const listing = await withGit(address, context.env, (git) => git('ls-remote', '--', address.location, ...patterns)).catch((error: Error) => {
      throw new UnreachableError(error.message);
    });
    // An annotated tag is followed by a line for its commit, which replaces it here.
    return new Map([...listing.matchAll(/^(\w+)\t(\S+?)(?:\^\{\})?\r?$/gm)].map((line) => [line[2]!, line[1]!]));
  });
}

async function download(git: Git, tree: string, url: string, commit: string, name: string | undefined): Promise<void> {
  await git('init', '--quiet', '--template=', ...(commit.length === 64 ? ['--object-format=sha256'] : []));
  // Relative addresses of submodules start from here.
  await git('remote', 'add', '--', 'origin', url);
  const checkOut = (): Promise<string> => git('checkout', '--quiet', '--detach', `${commit}^{commit}`);
  try {
    await git('fetch', '--quiet', '--no-tags', '--depth=1', 'origin', name ?? commit);
    await checkOut();
  } catch {
    // The commit is abbreviated, the branch has just moved, or the server gives only whole histories.
    await git('fetch', '--quiet', '--tags', ...(isFile(join(tree, '.git', 'shallow')) ? ['--unshallow'] : []), 'origin');
    await git('cat-file', '-e', `${commit}^{commit}`).catch(() => {
      throw new TfoError(`the repository has no branch, tag or commit "${commit}".`);
    });
    await checkOut();
  }
  const hasSubmodules = isFile(join(tree, '.gitmodules'));
  if (hasSubmodules) await git('submodule', '--quiet', 'update', '--init', '--recursive');
  rmSync(join(tree, '.git'), { recursive: true });
  if (!hasSubmodules) return;
  for (const path of readdirSync(tree, { recursive: true, encoding: 'utf8' })) {
    if (basename(path) === '.git') rmSync(join(tree, path), { recursive: true, force: true });
  }
}
