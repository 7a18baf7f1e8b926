import type { SourceRange, Value } from '../hcl/index.js';
import type { Environment } from '../host/environment.js';
import { Cell, Machine, VARIES_BY_RUN, type ReadChain } from './cells.js';
import { instanceVariables } from './instance/instance.js';
import type { EvaluateOptions } from './options.js';
import { Unit } from './unit.js';
import type { SharedResults, Workspace } from './workspace.js';

/** What the loader's own uses of an evaluation add to the caller's options. */
export interface EvaluationOptions extends EvaluateOptions {
  /** sops and AWS identity give unknowns, and so does a command that fails. With `no-commands`, none is run. */
  readonly offline?: 'commands' | 'no-commands';
  /** AWS identity is asked without the unit's role, because the role itself is being worked out. */
  readonly withoutRole?: boolean;
  /** The file is no unit: it has no includes or role. */
  readonly standalone?: boolean;
  /** What sops and quiet commands return is marked sensitive, so that values computed from it can be masked. */
  readonly markSecrets?: boolean;
  /** Told of each call of a function that reads files, with whether its arguments were known. */
  readonly onReadingCall?: (call: SourceRange, known: boolean) => void;
}

/** One look at one unit, with one environment, command and set of outputs. */
export class Evaluation {
  readonly machine = new Machine();
  readonly env: Environment;
  readonly command: string;
  readonly args: readonly string[];
  readonly shared: SharedResults;
  readonly unit: Unit;
  /** The unit itself, and the files that it reads with `read_terragrunt_config`. */
  readonly units: Unit[] = [];
  #cells: Map<string, Cell<Value>> | undefined;
  #variables: ReadonlyMap<string, Value> | undefined;

  constructor(
    readonly workspace: Workspace,
    configPath: string,
    readonly options: EvaluationOptions = {},
  ) {
    this.env = options.env ?? workspace.options.env;
    this.command = options.command ?? workspace.options.command ?? '';
    this.args = options.args ?? workspace.options.args ?? [];
    this.shared = workspace.shared;
    this.unit = new Unit(this, configPath);
  }

  /** `compute` starts again each time that it has to wait. */
  run<T>(compute: () => T): Promise<T> {
    return this.machine.run(new Cell(compute));
  }

  /** Runs `compute` in a cell of its own, to learn what it looks at. Call it inside `run`. */
  traced<T>(compute: () => T): { cell: Cell<T>; result: T } {
    const cell = this.machine.once(() => new Cell(compute));
    return { cell, result: this.machine.get(cell) };
  }

  /** A value that stands for a whole file. It is computed once, and for all units if nothing about this run went into it. */
  fileValue(key: string, name: string, compute: () => Value): Value {
    let cell = this.#cells?.get(key) ?? this.shared.everywhere.get(key);
    if (!cell) (this.#cells ??= new Map()).set(key, (cell = new Cell(compute, name)));
    const value = this.machine.get(cell, VARIES_BY_RUN);
    if (!(cell.varies & VARIES_BY_RUN)) this.shared.everywhere.set(key, cell);
    return value;
  }

  /** The root variables that the caller adds. */
  get variables(): ReadonlyMap<string, Value> {
    const { instance } = this.workspace.options;
    return (this.#variables ??= new Map([
      ...(instance ? instanceVariables(instance.of(this.unit.dir)) : []),
      ...(this.options.variables ?? []),
    ]));
  }

  varies(how: number): void {
    this.machine.current.varies |= how;
  }

  record(read: ReadChain): void {
    (this.machine.current.reads ??= []).push(read);
  }
}
