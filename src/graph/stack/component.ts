// Fetches one unit or stack, and makes its folder match.
import { join } from 'node:path';
import type { ConfigLoader } from '../../config/index.js';
import { stackFileName, stackFolderName, type StackComponent } from '../../config/stack/index.js';
import { DiagnosticError, diagnosticError } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { readIfExists, writeFileAtomic } from '../../host/files.js';
import type { Logger } from '../../host/logger.js';
import { parseSource } from '../../source/address.js';
import { overrideSource } from '../../source/override.js';
import type { SourceStore } from '../../source/store.js';
import { placeFile, removeFile } from '../../source/working-dir/file-actions.js';
import { listFiles } from '../../source/working-dir/list-files.js';
import { workFolders } from '../walk.js';
import { recordedFiles, recordNames, retireMembers, writeRecord, type Owned } from './record.js';
import { anchorSources } from './relative-sources.js';

export interface FetchedComponent extends StackComponent {
  /** The files of the source: the original of each, by its path with `/`. */
  readonly copies: ReadonlyMap<string, string>;
}

export async function fetchComponent(
  component: StackComponent,
  stackDir: string,
  from: { loader: ConfigLoader; store: SourceStore },
): Promise<FetchedComponent> {
  try {
    const source = overrideSource(component.source, { sourceMap: from.loader.options.sourceMap })!;
    const address = parseSource(source, stackDir);
    const { dir } = await from.store.fetch(address);
    if (dir === component.dir) throw new TfoError('The source is the folder in which it would be generated.');
    const skipped = (name: string): boolean => workFolders.has(name) || name === stackFolderName || recordNames.includes(name);
    const copies = new Map([...listFiles(dir, (_path, name) => !skipped(name), component.dir).keys()].map((path) => [path, join(dir, path)]));
    const anchored = anchorSources(copies, { source, dir, isLocal: address.kind === 'local' });
    return { ...component, copies, files: new Map([...anchored, ...component.files]) };
  } catch (error) {
    if (!(error instanceof TfoError) || error instanceof DiagnosticError) throw error;
    throw diagnosticError(`Cannot get ${component.kind} "${component.name}"`, error.message, component.sourceRange);
  }
}

/** Returns whether anything changed. */
export function writeComponent(component: FetchedComponent, stackDir: string, owned: Owned, logger: Logger): boolean {
  const { dir, copies, files, besideStackFile } = component;
  const wanted = new Set([...copies.keys(), ...files.keys()]);
  let changed = false;
  for (const path of recordedFiles(dir)) {
    if (wanted.has(path)) continue;
    if (path === stackFileName) retireMembers(dir, owned, logger);
    changed = removeFile(dir, path) || changed;
  }
  // The record comes first, so that no file is left unrecorded if tfo is killed.
  writeRecord(dir, stackDir, [...wanted], besideStackFile ? (path) => files.get(path)?.text ?? readIfExists(copies.get(path)!) : undefined);
  for (const [path, original] of copies) if (!files.has(path)) changed = placeFile(original, dir, path) || changed;
  for (const [path, { text, sensitive }] of files) {
    const target = join(dir, path);
    if (readIfExists(target)?.toString() === text) continue;
    writeFileAtomic(target, text, sensitive ? 0o600 : 0o644);
    changed = true;
  }
  return changed;
}
