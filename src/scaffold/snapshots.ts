// A plain folder has no old version to render again. What it rendered is kept in the user's cache, and the record holds the digests.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { userCacheDir } from '../host/environment.js';
import { errorMessage } from '../host/errors.js';
import { isFile, readIfExists, writeFileAtomic } from '../host/files.js';
import type { Answers } from './answers.js';
import type { Entry, Tree } from './entries.js';
import type { Session } from './session.js';

/** Returns the digests. A file that holds a secret answer is neither kept nor digested. */
export function saveSnapshot(tree: Tree, answers: Answers, session: Session): Map<string, string> {
  const digests = new Map<string, string>();
  for (const [name, entry] of tree) {
    const secret = entry.kind === 'file' && answers.holdsSecret(entry.content);
    digests.set(name, secret ? 'secret' : digestOf(entry));
    if (secret || entry.kind !== 'file' || isFile(placeOf(digestOf(entry), session))) continue;
    try {
      writeFileAtomic(placeOf(digestOf(entry), session), entry.content, 0o600);
    } catch (error) {
      session.log.debug(`Cannot keep a copy of ${name} for later updates: ${errorMessage(error)}`);
    }
  }
  return digests;
}

/** The entry that had this digest: one of those at hand, or the copy in the cache. */
export function recallEntry(digest: string, candidates: readonly (Entry | undefined)[], session: Session): Entry | undefined {
  const content = /^[\da-f]+$/.test(digest) ? readIfExists(placeOf(digest, session)) : undefined;
  const mode = candidates.find((entry) => entry?.kind === 'file')?.mode ?? 0o644;
  return [...candidates, content && ({ kind: 'file', content, mode } as const)].find((entry) => entry && digestOf(entry) === digest);
}

function digestOf(entry: Entry): string {
  return createHash('sha256')
    .update(entry.kind === 'file' ? entry.content : JSON.stringify(entry))
    .digest('hex')
    .slice(0, 32);
}

function placeOf(digest: string, session: Session): string {
  return join(userCacheDir(session.env), 'scaffold', 'v1', digest);
}
