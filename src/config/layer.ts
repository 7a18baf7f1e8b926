import { evaluate, type Attribute, type Scope, type Value } from '../hcl/index.js';
import { Cell, VARIES_BY_PARENT } from './cells.js';
import type { ConfigFile } from './config-file.js';
import type { Evaluation } from './evaluation.js';
import { readIncludes, type Include } from './includes.js';
import { settingsSpec, type BlockSpec, type FieldSpec } from './schema.js';
import { LayerScope } from './scope.js';
import { conform, readSections, type Section } from './sections.js';
import type { Unit } from './unit.js';

/** One file as one unit sees it. */
export class Layer {
  readonly evaluation: Evaluation;
  readonly scope: LayerScope;
  readonly #cells = new Map<Attribute, Cell<Value>>();
  readonly #sections = new Map<BlockSpec, readonly Section[]>();
  #locals: ReadonlyMap<string, Attribute> | undefined;
  #includes: Cell<readonly Include[]> | undefined;

  constructor(
    readonly unit: Unit,
    readonly file: ConfigFile,
  ) {
    this.evaluation = unit.evaluation;
    this.scope = new LayerScope(this, false);
  }

  get isRoot(): boolean {
    return this.file.path === this.unit.configPath;
  }

  get locals(): ReadonlyMap<string, Attribute> {
    return (this.#locals ??= this.file.definitions('locals'));
  }

  local(name: string): Value | undefined {
    const attribute = this.locals.get(name);
    return attribute && this.value(attribute, 'local');
  }

  /** The file's own `include` blocks. */
  includes(): readonly Include[] {
    this.#includes ??= new Cell(() => readIncludes(this), `the includes of ${this.file.path}`);
    return this.evaluation.machine.get(this.#includes);
  }

  /** The file's own blocks of one type, unmerged. */
  sections(spec: BlockSpec): readonly Section[] {
    if (spec !== settingsSpec && !this.file.mentions(spec.type)) return [];
    // A block written as an attribute is evaluated to be read, and whoever asks must be seen to depend on that.
    if (this.file.content.attributes.has(spec.type)) return readSections(this, spec);
    let sections = this.#sections.get(spec);
    if (!sections) this.#sections.set(spec, (sections = readSections(this, spec)));
    return sections;
  }

  /** The attribute's value, evaluated once and made to fit `spec`. `owner` is the block that holds it, as messages name it. */
  value(attribute: Attribute, owner: string, spec?: FieldSpec, scope: Scope = this.scope): Value {
    const { machine, shared } = this.evaluation;
    let cell = this.#cells.get(attribute);
    // No other unit will ask for the attributes of this one's own file, but every look at it starts from its includes.
    const shares = (owner === 'include' && !this.evaluation.workspace.options.shapesOnly) || this.file.path !== this.evaluation.unit.configPath;
    const known = !cell && shares && (shared.everywhere.get(attribute) ?? this.unit.siblingCells.get(attribute));
    if (known) return machine.get(known);
    if (!cell) {
      const name = owner ? `${owner}.${attribute.name}` : attribute.name;
      const compute = (): Value => {
        const value = evaluate(attribute.expression, scope);
        return spec ? conform(value, spec, name, attribute.expression) : value;
      };
      this.#cells.set(attribute, (cell = new Cell(compute, name, attribute)));
    }
    const value = machine.get(cell);
    if (shares && cell.varies === 0) shared.everywhere.set(attribute, cell);
    if (shares && cell.varies === VARIES_BY_PARENT) this.unit.siblingCells.set(attribute, cell);
    return value;
  }
}
