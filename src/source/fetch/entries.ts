// The store on disk. An entry appears by one rename, so it is whole or absent.
import { mkdirSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { userCacheDir, type Environment } from '../../host/environment.js';
import { errorMessage, TfoError } from '../../host/errors.js';
import { isDirectory, readIfExists, writeFileAtomic } from '../../host/files.js';
import { acquireLock } from '../../host/lock.js';
import type { SourceAddress } from '../address.js';
import { shortHash } from '../layout.js';
import { maskSource } from '../url-text.js';
import type { FetchContext, Fetched } from './context.js';

export function sourceStoreDir(env: Environment): string {
  return join(userCacheDir(env), 'sources', 'v1');
}

/**
 * The folder for `identity`, which must change whenever the content does. If the store lacks it, `download` fills
 * `tree`; it may use `scratch` for anything else.
 */
export function storedTree(
  identity: string,
  address: SourceAddress,
  context: FetchContext,
  download: (tree: string, scratch: string) => Promise<void>,
): Promise<string> {
  const store = sourceStoreDir(context.env);
  const name = shortHash(identity);
  const entry = join(store, 'entries', name);
  const tree = join(entry, 'tree');
  return context.once(entry, async () => {
    if (!context.update && markUsed(entry)) return tree;
    mkdirSync(join(store, 'entries'), { recursive: true, mode: 0o700 });
    const onWait = (): void => context.logger.info(`Waiting for another tfo process to download ${address.display}`);
    const lock = await acquireLock(join(store, 'locks', name), { onWait });
    const scratch = join(store, 'drafts', name);
    try {
      if (!context.update && markUsed(entry)) return tree;
      const draft = join(scratch, 'entry');
      rmSync(scratch, { recursive: true, force: true });
      mkdirSync(join(draft, 'tree'), { recursive: true });
      context.logger.info(`Downloading ${address.display}`);
      await download(join(draft, 'tree'), scratch);
      if (isDirectory(entry)) renameSync(entry, join(scratch, 'replaced'));
      renameSync(draft, entry);
      writeFileSync(join(entry, 'source'), address.display);
      return tree;
    } finally {
      rmSync(scratch, { recursive: true, force: true });
      lock.release();
    }
  });
}

/** The remote could not be asked, as opposed to having answered that there is no such thing. */
export class UnreachableError extends TfoError {}

/** Runs `fetch` and remembers its result, which stands in, with a warning, when the remote is out of reach. */
export async function withOfflineFallback(address: SourceAddress, context: FetchContext, fetch: () => Promise<Fetched>): Promise<Fetched> {
  const question = JSON.stringify([address.location, address.query, context.version, context.defaultRegistry]);
  const file = join(sourceStoreDir(context.env), 'answers', `${shortHash(question)}.json`);
  const remembered = readIfExists(file)?.toString();
  try {
    const fetched = await fetch();
    if (JSON.stringify(fetched) !== remembered) writeFileAtomic(file, JSON.stringify(fetched));
    return fetched;
  } catch (error) {
    const last = error instanceof UnreachableError && !context.update && remembered ? (JSON.parse(remembered) as Fetched) : undefined;
    if (!last || !isDirectory(last.root)) throw error;
    const copy = last.revision ? `the copy fetched earlier (${last.revision})` : 'the copy fetched earlier';
    context.logger.warn(`Cannot check ${address.display} for changes, so using ${copy}: ${maskSource(errorMessage(error))}`);
    return last;
  }
}

/** Whether the entry exists. Its time tells `cache prune` when it was last needed. */
function markUsed(entry: string): boolean {
  if (!isDirectory(entry)) return false;
  try {
    utimesSync(entry, new Date(), new Date());
  } catch {
    // A store on a read-only mount is still good to read.
  }
  return true;
}
