// The store on disk. An entry appears by one rename, so it is whole or absent.
import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { markNeeded } from '../../host/cache-folder.js';
import { errorMessage, TfoError } from '../../host/errors.js';
import { isDirectory, readIfExists, writeFileAtomic } from '../../host/files.js';
import { acquireLock } from '../../host/lock.js';
import { isInside } from '../../host/paths.js';
import type { SourceAddress } from '../address.js';
import { shortHash } from '../layout.js';
import { maskSource } from '../url-text.js';
import type { FetchContext, Fetched } from './context.js';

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
  const store = context.storeDir;
  const name = shortHash(identity);
  const entry = join(store, 'entries', name);
  const tree = join(entry, 'tree');
  return context.once(entry, async () => {
    if (!context.update && useEntry(entry)) return tree;
    mkdirSync(join(store, 'entries'), { recursive: true });
    const onWait = (): void => context.logger.info(`Waiting for another tfo process to download ${address.display}`);
    const lock = await acquireLock(join(store, 'locks', name), { onWait });
    const scratch = join(store, 'drafts', name);
    try {
      if (!context.update && useEntry(entry)) return tree;
      const draft = join(scratch, 'entry');
      rmSync(scratch, { recursive: true, force: true });
      mkdirSync(join(draft, 'tree'), { recursive: true });
      await download(join(draft, 'tree'), scratch);
      if (isDirectory(entry)) renameSync(entry, join(scratch, 'replaced'));
      renameSync(draft, entry);
      return tree;
    } finally {
      rmSync(scratch, { recursive: true, force: true });
      lock.release();
    }
  });
}

/** The remote could not be asked, as opposed to having answered that there is no such thing. */
export class UnreachableError extends TfoError {}

/** Runs `fetch`, giving it an earlier run's result. That result stands in, with a warning, when the remote is out of reach. */
export async function withOfflineFallback(
  address: SourceAddress,
  context: FetchContext,
  fetch: (last: Fetched | undefined) => Promise<Fetched>,
): Promise<Fetched> {
  const question = JSON.stringify([address.location, address.query, context.version, context.defaultRegistry]);
  const file = join(context.storeDir, 'answers', `${shortHash(question)}.json`);
  const remembered = readIfExists(file)?.toString();
  const parsed = remembered && !context.update ? (JSON.parse(remembered) as Fetched) : undefined;
  const last = parsed && isStillStored(parsed.root, context.storeDir) ? parsed : undefined;
  try {
    const fetched = await fetch(last);
    if (JSON.stringify(fetched) !== remembered) writeFileAtomic(file, JSON.stringify(fetched));
    return fetched;
  } catch (error) {
    if (!last || !(error instanceof UnreachableError)) throw error;
    const copy = last.revision ? `the copy fetched earlier (${last.revision})` : 'the copy fetched earlier';
    context.logger.warn(`Cannot check ${address.display} for changes, so using ${copy}: ${maskSource(errorMessage(error))}`);
    return last;
  }
}

/** Gives `work` a folder on the store's disk, and removes it afterwards. */
export async function withScratch<Result>({ storeDir: store }: FetchContext, work: (folder: string) => Promise<Result>): Promise<Result> {
  const name = randomUUID();
  // The lock tells `cache prune` that the folder is no leftover.
  const lock = await acquireLock(join(store, 'locks', name));
  const folder = join(store, 'drafts', name);
  try {
    mkdirSync(folder, { recursive: true });
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
    lock.release();
  }
}

function isStillStored(root: string, store: string): boolean {
  const entries = join(store, 'entries');
  return isInside(entries, root) && isDirectory(root) && useEntry(join(entries, relative(entries, root).split(sep)[0]!));
}

/** Whether the entry exists. */
function useEntry(entry: string): boolean {
  if (!isDirectory(entry)) return false;
  markNeeded(entry);
  return true;
}
