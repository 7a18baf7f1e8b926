import { basename, dirname, join } from 'node:path';
import type { Attribute, Value } from '../hcl/index.js';
import { TfoError } from '../host/errors.js';
import { isFile } from '../host/files.js';
import { readTextFile } from '../host/text.js';
import { Cell } from './cells.js';
import { inFolder } from './disk.js';
import type { Evaluation } from './evaluation.js';
import { includeTree, layersOf, type IncludeNode } from './includes.js';
import { Layer } from './layer.js';
import { mergeSections, mergeTree } from './merge.js';
import { settingsSpec, type BlockSpec } from './schema.js';
import type { Section } from './sections.js';
import { autoincludeFileNames } from './stack/names.js';
import { defaultConfigNames } from './workspace.js';

/** A config file with everything that it includes: a unit, or a file read by `read_terragrunt_config`. */
export class Unit {
  readonly dir: string;
  readonly #layers = new Map<string, Layer>();
  readonly #cells = new Map<unknown, Cell>();
  #siblingCells: Map<Attribute, Cell<Value>> | undefined;

  constructor(
    readonly evaluation: Evaluation,
    readonly configPath: string,
  ) {
    this.dir = dirname(configPath);
    evaluation.units.push(this);
  }

  get siblingCells(): Map<Attribute, Cell<Value>> {
    return (this.#siblingCells ??= this.evaluation.shared.below(dirname(this.dir)));
  }

  /** The unit's own file. */
  get root(): Layer {
    return this.layer(this.configPath);
  }

  layer(path: string): Layer {
    let layer = this.#layers.get(path);
    if (!layer) {
      const file = this.evaluation.workspace.disk.parse(path);
      if (!file) throw missingConfigError(path);
      this.#layers.set(path, (layer = new Layer(this, file)));
    }
    return layer;
  }

  /** Computes once for this unit. */
  remember<T>(key: unknown, compute: () => T, name?: string): T {
    let cell = this.#cells.get(key);
    if (!cell) this.#cells.set(key, (cell = new Cell(compute, name)));
    return this.evaluation.machine.get(cell as Cell<T>);
  }

  tree(): IncludeNode {
    return this.remember('tree', () => includeTree(this.root), 'the list of includes');
  }

  /** Every file, weakest first. */
  layers(): readonly Layer[] {
    return this.remember('layers', () => {
      const auto = this.autoinclude();
      return auto ? [...layersOf(this.tree()), auto] : layersOf(this.tree());
    });
  }

  /** Whether any of its files has a block or an attribute of this name. */
  mentions(name: string): boolean {
    return this.layers().some(({ file }) => file.mentions(name));
  }

  /** The generated file beside the unit's own, which is merged over it. */
  autoinclude(): Layer | undefined {
    if (this !== this.evaluation.unit && !defaultConfigNames.includes(basename(this.configPath))) return undefined;
    return this.remember('autoinclude', () => {
      const path = inFolder(this.dir, autoincludeFileNames.unit);
      const exists = path !== this.configPath && this.evaluation.workspace.disk.hasFile(this.dir, autoincludeFileNames.unit);
      this.evaluation.record({ kind: exists ? 'include' : 'probe', path });
      return exists ? this.layer(path) : undefined;
    });
  }

  /** The merged blocks of one type. */
  sections(spec: BlockSpec): readonly Section[] {
    if (spec !== settingsSpec && !this.#cells.has(spec) && !this.mentions(spec.type)) return [];
    return this.remember(spec, () => {
      const merged = mergeTree(this.tree(), spec);
      const auto = this.autoinclude();
      return auto ? mergeSections(merged, auto.sections(spec), 'autoinclude') : merged;
    });
  }
}

function missingConfigError(path: string): TfoError {
  const old = join(dirname(path), 'terraform.tfvars');
  if (isFile(old) && /^\s*terragrunt\s*=?\s*\{/m.test(readTextFile(old))) {
    return new TfoError(`${old} is in the format of Terragrunt 0.18 and older. Run "tfo migrate" to rewrite it as terragrunt.hcl.`);
  }
  return new TfoError(
    `There is no ${basename(path)} in ${dirname(path)}. Run tfo in a unit's folder, or use --all for the units below this one.`,
  );
}
