// A working dir has two layers. The module is copied when it changes, and hooks may patch it afterwards.
// The unit's files lie over it, and are checked on every run.
import { basename, dirname, join } from 'node:path';
import { statIfExists } from '../../host/files.js';
import { shortHash, type CacheLayout } from '../layout.js';
import { placeFile, removeFile } from './file-actions.js';
import { listFiles, listTree, type CopyFilter } from './list-files.js';
import { noteFile, stamp, type CopyRecord, type FileNote, type FileNotes } from './record.js';

export interface Copy {
  readonly layout: CacheLayout;
  readonly record: CopyRecord;
  readonly generated: readonly string[];
  changed: boolean;
  /** Saves the record as unfinished. It must name every file about to be written, so that a killed run leaves no stray. */
  begin(): void;
}

/** The files that a user's folder gives, under their paths in the copy. */
export function noteFolder(folder: string, prefix: string, filter: CopyFilter, layout: CacheLayout, known: FileNotes): FileNotes {
  const notes: FileNotes = new Map();
  for (const [path, stats] of listFiles(folder, filter, dirname(layout.unitCacheDir))) {
    notes.set(prefix + path, noteFile(join(folder, path), stats, known.get(prefix + path)));
  }
  return notes;
}

export function sameContent(left: FileNotes, right: FileNotes): boolean {
  return left.size === right.size && [...left].every(([path, note]) => right.get(path)?.hash === note.hash);
}

/** Hooks may remove some of the module's code, but a working dir with none of it has been damaged. */
export function lostItsCode({ record, layout }: Copy): boolean {
  const folder = layout.address.subdir || '.';
  const code = [...record.module.keys()].filter((path) => /\.(tf|tofu)(\.json)?$/.test(path) && dirname(path) === folder);
  return code.length > 0 && !code.some((path) => statIfExists(join(layout.copyDir, path)));
}

/** Without `notes`, the module is a tree of the shared store and is copied whole. `foreign` are files that Terragrunt copied. */
export function copyModule(copy: Copy, root: string, notes: FileNotes | undefined, foreign: readonly string[]): void {
  const { record, layout } = copy;
  const wanted = notes ?? new Map(listTree(root).map((path) => [path, unknownFile()]));
  const previous = new Map(record.module);
  for (const path of [...foreign, ...wanted.keys()]) if (!record.module.has(path)) record.module.set(path, unknownFile());
  record.request = '';
  copy.begin();
  // What came from the unit goes too if it is in the way: the unit's turn follows.
  const isCovered = (path: string): boolean => record.unit.has(path) && !hasParentIn(wanted, path);
  for (const path of [...record.module.keys(), ...record.unit.keys()]) {
    const stays = wanted.has(path) || isCovered(path) || copy.generated.includes(path);
    if (!stays && removeFile(layout.copyDir, path)) copy.changed = true;
  }
  for (const path of wanted.keys()) {
    const options = { keepLinks: !notes, isOwnCopy: holds(previous.get(path), wanted.get(path)!) };
    if (placeFile(join(root, path), layout.copyDir, path, options)) copy.changed = true;
    if (record.unit.has(path)) record.unit.get(path)!.copy = undefined;
  }
  record.module = wanted;
  record.root = root;
}

export function copyUnit(copy: Copy, prefix: string, wanted: FileNotes): void {
  const { record, generated } = copy;
  const { copyDir, unitDir } = copy.layout;
  const copyStamp = (path: string): string => stamp(statIfExists(join(copyDir, path)));
  const previous = new Map(record.unit);
  const gone = [...previous.keys(), ...record.generated.filter((path) => !generated.includes(path))].filter((path) => !wanted.has(path));
  const outdated = [...wanted].filter(([path, note]) => !note.copy || (!generated.includes(path) && note.copy !== copyStamp(path)));
  if (gone.length + outdated.length > 0) {
    for (const [path] of outdated) if (!previous.has(path)) record.unit.set(path, unknownFile());
    copy.begin();
  }
  for (const path of gone) {
    const keepLinks = record.root !== copy.layout.address.location;
    if (record.module.has(path) ? placeFile(join(record.root, path), copyDir, path, { keepLinks }) : removeFile(copyDir, path)) copy.changed = true;
  }
  for (const [path, note] of outdated) {
    if (placeFile(join(unitDir, path.slice(prefix.length)), copyDir, path, { isOwnCopy: holds(previous.get(path), note) })) copy.changed = true;
    note.copy = copyStamp(path);
  }
  record.unit = wanted;
  record.generated = [...generated];
}

function unknownFile(): FileNote {
  return { stamp: '', hash: '' };
}

function holds(before: FileNote | undefined, now: FileNote): (content: Buffer) => boolean {
  return (content) => before !== undefined && before.hash !== now.hash && before.hash.startsWith(`${shortHash(content)}:`);
}

function hasParentIn(files: FileNotes, path: string): boolean {
  return path !== basename(path) && (files.has(dirname(path)) || hasParentIn(files, dirname(path)));
}
