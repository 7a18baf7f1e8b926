// The files that configurations look at, each probed, read and parsed once until `forget`.
import { realpathSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { parseFile } from '../hcl/index.js';
import { isBareUnit } from '../host/bare-units.js';
import { errorCode } from '../host/errors.js';
import { isAbsentError, statIfExists } from '../host/files.js';
import { readTextFile } from '../host/text.js';
import type { ReadChain } from './cells.js';
import { ConfigFile } from './config-file.js';

/** One step of a search through parent folders; `next` leads on to the steps above it. */
export interface Search extends ReadChain {
  readonly found: string | undefined;
}

/** As `join` for a clean folder and a plain name, which need no normalising. */
export function inFolder(dir: string, name: string): string {
  return dir.endsWith(sep) ? dir + name : dir + sep + name;
}

export class Disk {
  readonly #kinds = new Map<string, 'file' | 'folder' | 'absent'>();
  readonly #listings = new Map<string, readonly string[]>();
  readonly #searches = new Map<string, Map<string, Search>>();
  readonly #realPaths = new Map<string, string>();
  readonly #parsed = new Map<string, { file: ConfigFile; generation: number }>();
  #generation = 0;

  forget(): void {
    this.#kinds.clear();
    this.#listings.clear();
    this.#searches.clear();
    this.#realPaths.clear();
    this.#generation++;
  }

  kind(path: string): 'file' | 'folder' | 'absent' {
    let kind = this.#kinds.get(path);
    if (!kind) {
      const stats = statIfExists(path);
      this.#kinds.set(path, (kind = !stats ? 'absent' : stats.isDirectory() ? 'folder' : 'file'));
    }
    return kind;
  }

  /** `names` are all the folder's files that start with "terragrunt.". */
  noteListing(dir: string, names: readonly string[]): void {
    this.#listings.set(dir, names);
  }

  hasFile(dir: string, name: string): boolean {
    const listing = name.startsWith('terragrunt.') ? this.#listings.get(dir) : undefined;
    return listing ? listing.includes(name) : this.kind(inFolder(dir, name)) === 'file';
  }

  /** Looks for a file or folder `name` in `dir` and then in each folder above it. */
  search(dir: string, name: string): Search {
    let byDir = this.#searches.get(name);
    if (!byDir) this.#searches.set(name, (byDir = new Map()));
    let search = byDir.get(dir);
    if (!search) {
      const path = join(dir, name).replace(/(?<=[^\\/:])[\\/]$/, '');
      const exists = this.kind(path) !== 'absent';
      const next = exists || dirname(dir) === dir ? undefined : this.search(dirname(dir), name);
      byDir.set(dir, (search = { kind: 'probe', path, next, found: exists ? path : next?.found }));
    }
    return search;
  }

  realPath(path: string): string {
    let real = this.#realPaths.get(path);
    if (real === undefined) this.#realPaths.set(path, (real = realpathSync.native(path)));
    return real;
  }

  /** Lets go of a parsed file. */
  release(path: string): void {
    this.#parsed.delete(path);
  }

  /** Undefined if there is no such file. After `forget` it is read again, but parsed again only if its text has changed. */
  parse(path: string): ConfigFile | undefined {
    const known = this.#parsed.get(path);
    if (known?.generation === this.#generation) return known.file;
    const text = readIfFile(path) ?? (basename(path) === 'terragrunt.hcl' && isBareUnit(dirname(path)) ? '' : undefined);
    if (text === undefined) return undefined;
    const file = known?.file.body.file.text === text ? known.file : new ConfigFile(path, parseFile(text, path));
    this.#parsed.set(path, { file, generation: this.#generation });
    return file;
  }
}

function readIfFile(path: string): string | undefined {
  try {
    return readTextFile(path);
  } catch (error) {
    if (isAbsentError(error) || errorCode(error) === 'EISDIR') return undefined;
    throw error;
  }
}
