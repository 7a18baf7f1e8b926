import { evaluate, type Attribute, type Scope, type Value } from '../hcl/index.js';
import { Cell } from './cells.js';
import type { ConfigFile } from './config-file.js';
import type { Evaluation } from './evaluation.js';
import { readIncludes, type Include } from './includes.js';
import type { BlockSpec, FieldSpec } from './schema.js';
import { LayerScope } from './scope.js';
import { conform, readSections, type Section } from './sections.js';
import type { Unit } from './unit.js';

/** One file as one unit sees it. */
export class Layer {
  readonly evaluation: Evaluation;
  readonly scope: LayerScope;
  readonly #cells = new Map<Attribute, Cell<Value>>();
  #locals: ReadonlyMap<string, Attribute> | undefined;
  #includes: Cell<readonly Include[]> | undefined;

  constructor(readonly unit: Unit, readonly file: ConfigFile) {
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
    return readSections(this, spec);
  }

  /** The attribute's value, evaluated once and made to fit `spec`. `owner` is the block that holds it, as messages name it. */
  value(attribute: Attribute, owner: string, spec?: FieldSpec, scope: Scope = this.scope): Value {
    const { machine, shared } = this.evaluation;
    let cell = this.#cells.get(attribute) ?? shared.get(attribute);
    if (!cell) {
      const name = owner ? `${owner}.${attribute.name}` : attribute.name;
      const compute = (): Value => {
        const value = evaluate(attribute.expression, scope);
        return spec ? conform(value, spec, name, attribute.expression) : value;
      };
      this.#cells.set(attribute, (cell = new Cell(compute, name, attribute)));
    }
    const value = machine.get(cell);
    // No other unit will ask for the attributes of this one's own file.
    if (cell.varies === 0 && this.file.path !== this.evaluation.unit.configPath) shared.set(attribute, cell);
    return value;
  }
}
