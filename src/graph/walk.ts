import { readdirSync, realpathSync, type Dirent } from 'node:fs';
import { sep } from 'node:path';
import { stackFileName } from '../config/stack/names.js';
import { isBareUnit } from '../host/bare-units.js';
import { errorCode } from '../host/errors.js';
import { isAbsentError, isDirectory, isFile } from '../host/files.js';
import type { Logger } from '../host/logger.js';

export const unitFileName = 'terragrunt.hcl';

/** Folders that tools fill with copies of other folders. */
export const workFolders: ReadonlySet<string> = new Set(['.git', '.terraform', '.terragrunt-cache']);

export interface WalkOptions {
  /** The files that make a folder a unit; the first that it holds is its config. */
  readonly configNames: readonly string[];
  readonly log: Logger;
  readonly noHidden?: boolean | undefined;
  readonly followLinks?: boolean | undefined;
  /** Called for a folder with no config but a file that was one before Terragrunt 0.19. */
  readonly onLegacy?: (path: string) => void;
}

export interface FoundConfig {
  readonly type: 'unit' | 'stack';
  readonly dir: string;
  readonly configPath: string;
}

/** The units and stacks in and below `root`, in no particular order. Reads no file. */
export function walkConfigs(root: string, options: WalkOptions, onFolder?: (dir: string, entries: readonly Dirent[]) => void): FoundConfig[] {
  const found: FoundConfig[] = [];
  // `trail` holds the real folders in which a link was followed on the way here; a link to one of them or above is a loop.
  const pending: { dir: string; trail: readonly string[] }[] = [{ dir: root, trail: [] }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { dir, trail } = next;
    const prefix = withSeparator(dir);
    let rank = options.configNames.length;
    const entries = entriesOf(dir, options.log);
    onFolder?.(dir, entries);
    for (const entry of entries) {
      const path = prefix + entry.name;
      const index = options.configNames.indexOf(entry.name);
      if ((index >= 0 || entry.name === stackFileName) && (entry.isFile() || isFile(path))) {
        if (index < 0) found.push({ type: 'stack', dir, configPath: path });
        else rank = Math.min(rank, index);
      } else if (entry.isFile() || workFolders.has(entry.name) || (options.noHidden && entry.name.startsWith('.'))) {
        continue;
      } else if (entry.isDirectory()) {
        pending.push({ dir: path, trail });
      } else if (options.followLinks && isDirectory(path)) {
        const [target, longer] = [withSeparator(realpathSync(path)), [...trail, withSeparator(realpathSync(dir))]];
        if (!longer.some((passed) => passed.startsWith(target))) pending.push({ dir: path, trail: longer });
      }
    }
    if (rank < options.configNames.length) found.push({ type: 'unit', dir, configPath: prefix + options.configNames[rank] });
    else if (options.configNames.includes(unitFileName) && isBareUnit(dir)) found.push({ type: 'unit', dir, configPath: prefix + unitFileName });
    else if (options.onLegacy && entries.some(({ name }) => name === 'terraform.tfvars')) options.onLegacy(`${prefix}terraform.tfvars`);
  }
  return found;
}

export function withSeparator(dir: string): string {
  return dir.endsWith(sep) ? dir : dir + sep;
}

/** A folder's entries; none if it is gone or closed to this user. */
export function entriesOf(dir: string, log?: Logger): Dirent[] {
  try {
    return readdirSync(dir, { withFileTypes: true });
  } catch (error) {
    if (errorCode(error) === 'EACCES' || errorCode(error) === 'EPERM') log?.warn(`Skipping ${dir}: permission denied.`);
    else if (!isAbsentError(error)) throw error;
    return [];
  }
}
