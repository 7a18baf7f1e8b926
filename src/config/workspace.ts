import type { Attribute, Value } from '../hcl/index.js';
import { isBareUnit } from '../host/bare-units.js';
import { remembered } from '../host/remembered.js';
import type { Cell, Pending } from './cells.js';
import { Disk, inFolder } from './disk.js';
import type { LoaderOptions } from './options.js';
import type { DependencyTarget } from './unit-config.js';

/** In the order that Terragrunt prefers them. */
export const defaultConfigNames: readonly string[] = ['terragrunt.hcl.json', 'terragrunt.hcl'];

/** Results that other units can use. */
export class SharedResults {
  /** The cells of an attribute, or of a whole file by its path, whose result is the same for every unit. */
  readonly everywhere = new Map<Attribute | string, Cell<Value>>();
  /** What a dependency's absolute path leads to. */
  readonly targets = new Map<string, Pick<DependencyTarget, 'configPath' | 'kind'>>();
  readonly #byParent = new Map<string, Map<Attribute, Cell<Value>>>();

  /** Those whose result is the same for every unit directly below this folder. */
  below(parent: string): Map<Attribute, Cell<Value>> {
    return remembered(this.#byParent, parent, () => new Map());
  }
}

/** What all evaluations of one loader share. */
export class Workspace {
  readonly disk = new Disk();
  shared = new SharedResults();
  /** The results of commands, decryptions and identity look-ups, which last as long as the process. */
  readonly effects = new Map<string, Pending<string>>();
  /** Units from which no cycle of `dependency` blocks can be reached. */
  readonly acyclic = new Set<string>();
  /** Each unit's edges, where its shape has been asked for. */
  readonly edges = new Map<string, readonly DependencyTarget[]>();
  readonly configNames: readonly string[];

  constructor(readonly options: LoaderOptions) {
    this.configNames = options.configName ? [options.configName] : defaultConfigNames;
  }

  configIn(dir: string, names: readonly string[] = this.configNames): string | undefined {
    const name =
      names.find((each) => this.disk.hasFile(dir, each)) ??
      (names.includes('terragrunt.hcl') && isBareUnit(dir) ? 'terragrunt.hcl' : undefined);
    return name && inFolder(dir, name);
  }

  refresh(): void {
    this.disk.forget();
    // Evaluations under way keep the old map, so that what they saw before cannot reach later ones.
    this.shared = new SharedResults();
  }
}
