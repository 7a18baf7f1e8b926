import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isDirectory } from '../../host/files.js';
import { isInside, relativePosix } from '../../host/paths.js';
import { shortHash, type CacheLayout } from '../layout.js';
import type { FetchOptions, SourceStore } from '../store.js';
import { copyModule, copyUnit, lostItsCode, noteFolder, sameContent, type Copy } from './layers.js';
import { copyFilter, lockFileName, type CopyFilter } from './list-files.js';
import { openRecord, type FileNotes } from './record.js';
import { dropTerragruntVersion, filesOfTerragrunt, terragruntStamp, writeTerragruntRecords } from './terragrunt-records.js';

export interface PrepareOptions extends FetchOptions {
  readonly layout: CacheLayout;
  readonly store: SourceStore;
  readonly includeInCopy?: readonly string[] | undefined;
  readonly excludeFromCopy?: readonly string[] | undefined;
  /**
   * The paths of all the unit's generate blocks, disabled ones too; absolute or from the working dir. What the caller
   * writes there is left alone. A path that was given last time and is not now is removed, or gets its original back.
   * Leave it out to say nothing about them.
   */
  readonly generated?: readonly string[] | undefined;
  /**
   * Called only when the module is to be (re)fetched, and must call `fetch`: the place for init-from-module hooks.
   * If it throws, the next run fetches again.
   */
  readonly aroundFetch?: ((fetch: () => Promise<void>) => Promise<void>) | undefined;
}

export interface PreparedDir {
  /** The module was (re)fetched: first use, new content or address, `--source-update`, or Terragrunt ran here since. */
  readonly fetched: boolean;
  /** Some file was written or removed. Files with the right content are never touched. */
  readonly changed: boolean;
  /** Where the module's root lies outside the cache. With `layout.unitDir`, it maps TF's messages to the user's files. */
  readonly moduleRoot: string;
  /** Of the content of all copied files but the lock file; equal on every run until one of them changes. */
  digest(): string;
}

/** Brings the module, and the unit's files over it, into `layout.workingDir`. The caller holds the unit's lock. */
export async function prepareWorkingDir(options: PrepareOptions): Promise<PreparedDir> {
  const { layout, store, includeInCopy = [], excludeFromCopy = [] } = options;
  const { address, copyDir, workingDir, unitDir } = layout;
  const { record, save } = openRecord(copyDir);
  const filter = await copyFilter(includeInCopy, excludeFromCopy);
  const unitFilter: CopyFilter = (path, name) => (path === '.tflint.hcl' ? !excludeFromCopy.includes(path) : filter(path, name));
  // A unit that is its own source is copied once, as the module; only its lock file is checked on every run.
  const isOwnSource = address.kind === 'local' && address.location === unitDir && address.subdir === '';
  const moduleFilter: CopyFilter = isOwnSource ? (path, name) => path !== lockFileName && unitFilter(path, name) : filter;
  const request = shortHash(JSON.stringify([address.canonical, address.query, address.subdir, options.version]));
  const generated = options.generated?.map((path) => resolve(workingDir, path)).filter((path) => isInside(copyDir, path));

  let begun = false;
  const copy: Copy = {
    layout,
    record,
    generated: generated?.map((path) => relativePosix(copyDir, path)) ?? record.generated,
    changed: false,
    begin() {
      if (!begun) mkdirSync(copyDir, { recursive: true, mode: 0o700 });
      if (!begun) dropTerragruntVersion(copyDir);
      begun = true;
      record.terragrunt = '';
      save();
    },
  };

  async function readModule(): Promise<{ root: string; notes: FileNotes | undefined }> {
    const { root } = await store.fetch(address, { env: options.env, version: options.version, defaultRegistry: options.defaultRegistry });
    return { root, notes: root === address.location ? noteFolder(root, '', moduleFilter, layout, record.module) : undefined };
  }

  const undisturbed = record.terragrunt === terragruntStamp(layout);
  const current = undisturbed && record.request === request && !store.update && !lostItsCode(copy) ? await readModule() : undefined;
  const fetched = current?.root !== record.root || (current.notes !== undefined && !sameContent(current.notes, record.module));
  if (fetched) {
    const fetch = async (): Promise<void> => {
      // Hooks may have changed the module since it was read.
      const { root, notes } = await readModule();
      copyModule(copy, root, notes, undisturbed || !isDirectory(copyDir) ? [] : filesOfTerragrunt(layout));
    };
    await (options.aroundFetch ? options.aroundFetch(fetch) : fetch());
  } else if (current.notes) {
    record.module = current.notes;
  }

  const prefix = address.subdir && `${address.subdir}/`;
  copyUnit(copy, prefix, noteFolder(unitDir, prefix, isOwnSource ? (path) => path === lockFileName : unitFilter, layout, record.unit));
  if (begun) {
    writeTerragruntRecords(layout, record);
    record.terragrunt = terragruntStamp(layout);
    record.request = request;
  }
  save();

  const digest = (): string => {
    const files = [...record.module, ...record.unit].filter(([path]) => join(copyDir, path) !== join(workingDir, lockFileName));
    return shortHash(JSON.stringify([record.root, files.map(([path, note]) => `${path} ${note.hash}`).sort()]));
  };
  return { fetched, changed: copy.changed, moduleRoot: record.root, digest };
}
