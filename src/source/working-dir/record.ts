// What tfo last copied into a unit's cache folder.
import { readFileSync, rmSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { readIfExists, writeFileAtomic } from '../../host/files.js';
import { shortHash } from '../layout.js';

export interface FileNote {
  /** The original's `stamp`; "" when its content must be read to know it. */
  stamp: string;
  /** The original's content and mode; "" for a file of the shared store, and for one that may be half copied. */
  hash: string;
  /** The copy's `stamp`. */
  copy?: string;
}

/** By path from the copy's root, with `/`. */
export type FileNotes = Map<string, FileNote>;

export interface CopyRecord {
  /** The address and options that the module was fetched with; "" until a fetch and its hooks have succeeded. */
  request: string;
  /** The folder that the module came from. */
  root: string;
  /** Only the files of a local module have a stamp and a hash. */
  module: FileNotes;
  unit: FileNotes;
  generated: string[];
  /** The stamps of Terragrunt's own records as tfo left them. */
  terragrunt: string;
}

const recordName = '.tfo-copy.json';
const version = 1;
// A file edited twice within one tick of its file system's clock keeps its times, and some tick every two seconds.
const settleMs = 2500;

export function stamp(stats: Stats | undefined): string {
  return stats ? `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}:${stats.ino}` : '';
}

/** Reads the file only if `known` does not vouch for it. */
export function noteFile(path: string, stats: Stats, known: FileNote | undefined): FileNote {
  const current = stamp(stats);
  if (known?.stamp === current && known.hash) return known;
  const settled = Date.now() - Math.max(stats.ctimeMs, stats.mtimeMs) > settleMs;
  const hash = `${shortHash(readFileSync(path))}:${stats.mode & 0o777}`;
  return { stamp: settled ? current : '', hash, copy: known?.hash === hash ? known.copy : undefined };
}

/** The record, and a function that saves it if it has changed since. A missing or damaged one is empty. */
export function openRecord(copyDir: string): { record: CopyRecord; save: () => void } {
  const file = join(copyDir, recordName);
  let saved = readIfExists(file)?.toString();
  const record = parse(saved) ?? { request: '', root: '', module: new Map(), unit: new Map(), generated: [], terragrunt: '' };
  const save = (): void => {
    const text = JSON.stringify({ ...record, version, module: [...record.module], unit: [...record.unit] });
    if (text !== saved) writeFileAtomic(file, (saved = text), 0o600);
  };
  return { record, save };
}

/** Call it before removing any copied file, so that the next run copies afresh. */
export function forgetCopy(copyDir: string): void {
  rmSync(join(copyDir, recordName), { force: true });
}

function parse(text: string | undefined): CopyRecord | undefined {
  if (!text) return undefined;
  try {
    const data = JSON.parse(text) as CopyRecord & { version: number };
    return data.version === version ? { ...data, module: new Map(data.module), unit: new Map(data.unit) } : undefined;
  } catch {
    return undefined;
  }
}
