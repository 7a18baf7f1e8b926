// What generation has put in a folder, so that it can later remove that and nothing else.
import { createHash } from 'node:crypto';
import { basename, dirname, join, resolve } from 'node:path';
import { autoincludeFileNames, autoincludeHeader, stackFolderName, valuesFileName, valuesHeader } from '../../config/stack/index.js';
import { readIfExists, writeFileAtomic } from '../../host/files.js';
import type { Logger } from '../../host/logger.js';
import { isInside, relativePosix } from '../../host/paths.js';
import { remembered } from '../../host/remembered.js';
import { isStatePath } from '../../source/state-files.js';
import { removeFile } from '../../source/working-dir/file-actions.js';
import { lockFileName } from '../../source/working-dir/list-files.js';
import { encodeManifest } from '../../source/working-dir/manifest.js';
import { readManifests } from '../../source/working-dir/terragrunt-records.js';
import { sweepFolder } from './clean.js';

const recordName = '.tfo-stack.json';
const terragruntManifestName = '.terragrunt-stack-manifest';
export const recordNames: readonly string[] = [recordName, terragruntManifestName];

interface ComponentRecord {
  readonly version: 1;
  /** The folder of the stack that declares the component, as seen from the component. */
  readonly stack: string;
  readonly files: readonly string[];
  /** Of the files as generated. Only outside `.terragrunt-stack`, where people may take a folder over and edit it. */
  readonly digest?: string | undefined;
}

type ContentOf = (path: string) => Buffer | string | undefined;

/** The generated folders of each stack's folder. */
export type Owned = ReadonlyMap<string, readonly string[]>;

export function findOwned(dirs: readonly string[]): Owned {
  const owned = new Map<string, string[]>();
  for (const dir of new Set(dirs)) {
    const record = readRecord(dir);
    if (record) remembered(owned, resolve(dir, record.stack), () => []).push(dir);
  }
  return owned;
}

/** The files that tfo or Terragrunt generated here, with `/`. */
export function recordedFiles(dir: string): Set<string> {
  const listed = [...(readRecord(dir)?.files ?? []).map((path) => resolve(dir, path)), ...readManifests(dir, terragruntManifestName)];
  // Terragrunt does not list the files that it writes, but signs them.
  const signed = [valuesFileName, ...Object.values(autoincludeFileNames)].filter((name) => {
    const text = readIfExists(join(dir, name))?.toString();
    return text?.startsWith(valuesHeader) || text?.startsWith(autoincludeHeader);
  });
  return new Set([...listed.filter((path) => isInside(dir, path)).map((path) => relativePosix(dir, path)), ...signed]);
}

export function writeRecord(dir: string, stackDir: string, files: readonly string[], contentOf?: ContentOf): void {
  const record: ComponentRecord = { version: 1, stack: relativePosix(dir, stackDir), files: files.toSorted(), digest: contentOf && digestOf(files, contentOf) };
  const manifest = encodeManifest(record.files.filter((path) => !isStatePath(path)).map((path) => join(dir, path)));
  for (const [name, content] of [[recordName, Buffer.from(`${JSON.stringify(record, undefined, 2)}\n`)], [terragruntManifestName, manifest]] as const) {
    if (!readIfExists(join(dir, name))?.equals(content)) writeFileAtomic(join(dir, name), content);
  }
}

/** Removes the generated files of a component that is no longer declared, and those of its own members. */
export function retireComponent(dir: string, owned: Owned, logger: Logger): void {
  const record = readRecord(dir);
  if (record?.digest && record.digest !== digestOf(record.files, (path) => readIfExists(join(dir, path)))) {
    logger.warn(`Kept ${dir}: its stack no longer declares it, but it has been edited.`);
  } else {
    logger.info(`Removing ${dir}, which its stack no longer declares`);
    retireMembers(dir, owned, logger);
    for (const path of recordedFiles(dir)) removeFile(dir, path);
  }
  // From the parent, so that the folder goes too once it is empty.
  for (const name of recordNames) removeFile(dirname(dir), `${basename(dir)}/${name}`);
}

export function retireMembers(stackDir: string, owned: Owned, logger: Logger): void {
  for (const dir of owned.get(stackDir) ?? []) if (dir !== stackDir) retireComponent(dir, owned, logger);
  sweepFolder(join(stackDir, stackFolderName), new Set(), logger);
}

/** Without the files that TF changes. */
function digestOf(files: readonly string[], contentOf: ContentOf): string {
  const hash = createHash('sha256');
  for (const path of files.toSorted()) if (path !== lockFileName && !isStatePath(path)) hash.update(contentOf(path) ?? '').update('\0');
  return hash.digest('hex');
}

/** A damaged record, or one of another version, counts as none: then nothing is removed. */
function readRecord(dir: string): ComponentRecord | undefined {
  const text = readIfExists(join(dir, recordName))?.toString();
  if (text === undefined) return undefined;
  try {
    const record = JSON.parse(text) as ComponentRecord;
    // A stack generates only below itself, so its folder is always some way up.
    return record.version === 1 && /^(\.|\.\.(\/\.\.)*)$/.test(record.stack) && record.files.every((path) => typeof path === 'string') ? record : undefined;
  } catch {
    return undefined;
  }
}
