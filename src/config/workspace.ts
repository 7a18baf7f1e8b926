import { join } from 'node:path';
import type { Attribute, Value } from '../hcl/index.js';
import type { Cell, Pending } from './cells.js';
import { Disk } from './disk.js';
import type { LoaderOptions } from './options.js';

/** In the order that Terragrunt prefers them. */
export const defaultConfigNames: readonly string[] = ['terragrunt.hcl.json', 'terragrunt.hcl'];

/** What all evaluations of one loader share. */
export class Workspace {
  readonly disk = new Disk();
  /** Finished cells whose result is the same for every unit: of an attribute, or of a whole file by its path. */
  shared = new Map<Attribute | string, Cell<Value>>();
  /** The results of commands, decryptions and identity look-ups, which last as long as the process. */
  readonly effects = new Map<string, Pending<string>>();
  /** Units from which no cycle of `dependency` blocks can be reached. */
  readonly acyclic = new Set<string>();
  readonly configNames: readonly string[];

  constructor(readonly options: LoaderOptions) {
    this.configNames = options.configName ? [options.configName] : defaultConfigNames;
  }

  configIn(dir: string, names: readonly string[] = this.configNames): string | undefined {
    for (const name of names) {
      const path = join(dir, name);
      if (this.disk.kind(path) === 'file') return path;
    }
    return undefined;
  }

  refresh(): void {
    this.disk.forget();
    // Evaluations under way keep the old map, so that what they saw before cannot reach later ones.
    this.shared = new Map();
  }
}
