// The three-way merge of one path.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { capture } from '../host/capture.js';
import type { Environment } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import { removeScratch, scratchDir } from '../host/scratch.js';
import { isBinary, sameContent, type Entry, type FileEntry } from './entries.js';
import type { Action } from './session.js';

export interface Versions {
  /** What the template made last time; "unknown" if it made something that cannot be recalled. */
  readonly base: Entry | 'unknown' | undefined;
  readonly local: Entry | undefined;
  readonly next: Entry | undefined;
}

export interface Resolution extends Pick<Action, 'verb' | 'note'> {
  /** What to put at the path, or with "remove" nothing. */
  readonly entry?: Entry;
  /** What to put beside it, where markers cannot show a conflict. */
  readonly beside?: Entry;
}

/** Undefined when the path needs no change and no mention. */
export async function resolvePath({ base, local, next }: Versions, env: Environment): Promise<Resolution | undefined> {
  const known = base === 'unknown' ? undefined : base;
  if (!local) {
    if (!base) return next && { verb: 'create', entry: next };
    return next && known && !sameContent(known, next) ? { verb: 'keep', note: 'deleted here, so left deleted' } : undefined;
  }
  // A checkout or an editor may have changed a whole file's line ends. That is no edit.
  const untouched =
    known?.kind === 'file' && local.kind === 'file' ? plainText(known.content) === plainText(local.content) : sameContent(known, local);
  if (!next) return untouched ? { verb: 'remove' } : { verb: 'conflict', note: 'edited here but removed from the template; kept' };
  if (local.kind !== 'file' || next.kind !== 'file') {
    if (sameContent(local, next) || sameContent(known, next)) return undefined;
    return untouched ? { verb: 'update', entry: next } : { verb: 'conflict', beside: next };
  }
  const mode = mergeModes(known, local, next);
  let merged = { content: local.content, clean: true };
  if (sameContent(known, local)) merged.content = next.content;
  else if (!sameContent(local, next) && !sameContent(known, next)) {
    if (isBinary(local.content) || isBinary(next.content)) return { verb: 'conflict', beside: next };
    merged = await mergeTexts(known?.kind === 'file' ? known.content : Buffer.alloc(0), local.content, next.content, env);
  }
  if (merged.content.equals(local.content) && mode === local.mode) return undefined;
  return { verb: !merged.clean ? 'conflict' : untouched ? 'update' : 'merge', entry: { kind: 'file', content: merged.content, mode } };
}

function mergeModes(base: Entry | undefined, local: FileEntry, next: FileEntry): number {
  const runnable = (mode: number): boolean => (mode & 0o100) !== 0;
  // A file that now holds a secret must stay private.
  const mode = (next.mode & 0o077) === 0 ? local.mode & 0o700 : local.mode;
  if (base?.kind !== 'file' || runnable(base.mode) === runnable(next.mode)) return mode;
  return runnable(next.mode) ? mode | ((mode & 0o444) >> 2) : mode & 0o666;
}

async function mergeTexts(base: Buffer, local: Buffer, next: Buffer, env: Environment): Promise<{ content: Buffer; clean: boolean }> {
  const folder = scratchDir('merge');
  try {
    const names = ['local', 'base', 'template'];
    for (const [index, content] of [local, base, next].entries()) writeFileSync(join(folder, names[index]!), plainText(content), 'latin1');
    const { exitCode, stderr } = await capture('git', ['-c', 'merge.conflictStyle=merge', 'merge-file', '--quiet', ...names], { cwd: folder, env });
    // Codes up to 127 count the conflicts.
    if (exitCode > 127) throw new TfoError(`git merge-file failed: ${stderr.trim()}`);
    const form = mergeForms(base, local, next);
    return {
      content: restore(readFileSync(join(folder, 'local'), 'latin1'), exitCode === 0 ? form : { ...form, unended: false }),
      clean: exitCode === 0,
    };
  } finally {
    removeScratch(folder);
  }
}

/** The ways in which editors save the same text. */
interface Form {
  readonly marked: boolean;
  readonly crlf: boolean;
  readonly unended: boolean;
}

// Texts are read as Latin-1 here, so that every byte comes back as it was.
const byteOrderMark = '\xef\xbb\xbf';

function formOf(content: Buffer): Form {
  const text = content.toString('latin1');
  return {
    marked: text.startsWith(byteOrderMark),
    crlf: text.includes('\r\n') && !/(?<!\r)\n/.test(text),
    unended: text !== '' && !text.endsWith('\n'),
  };
}

function mergeForms(base: Buffer, local: Buffer, next: Buffer): Form {
  const [old, mine, theirs] = [formOf(base), formOf(local), formOf(next)];
  const pick = (trait: keyof Form): boolean => (mine[trait] === old[trait] ? theirs : mine)[trait];
  return { marked: pick('marked'), crlf: pick('crlf'), unended: pick('unended') };
}

function plainText(content: Buffer): string {
  const { marked, crlf, unended } = formOf(content);
  const text = content.toString('latin1', marked ? byteOrderMark.length : 0);
  return (crlf ? text.replaceAll('\r\n', '\n') : text) + (unended ? '\n' : '');
}

function restore(text: string, { marked, crlf, unended }: Form): Buffer {
  const body = unended ? text.replace(/\n$/, '') : text;
  return Buffer.from((marked ? byteOrderMark : '') + (crlf ? body.replace(/\r?\n/g, '\r\n') : body), 'latin1');
}
