// On-demand evaluation. A cell computes once, remembers its result or error, and records what it looked at.
import { DiagnosticError, formatRange, type Attribute } from '../hcl/index.js';
import type { Read, UsedOutput } from './unit-config.js';

/** The result depends on which unit includes the file. */
export const VARIES_BY_UNIT = 1;
/** The result depends on the environment, the command, outputs, the time or the unit that the user asked for. */
export const VARIES_BY_RUN = 2;
/** The result depends on the folder above the unit's, as a search through parent folders does: siblings can share it. */
export const VARIES_BY_PARENT = 4;

/** A read that may stand for a chain of them, as a search through parent folders does. */
export interface ReadChain extends Read {
  readonly next?: ReadChain | undefined;
}

export class Cell<T = unknown> {
  state: 'idle' | 'active' | 'done' | 'failed' = 'idle';
  result: unknown;
  varies = 0;
  needs: Cell[] | undefined;
  reads: ReadChain[] | undefined;
  outputs: UsedOutput[] | undefined;
  /** Names of the environment variables that it read. */
  variables: string[] | undefined;
  /** Results of calls that must not be repeated when the computation starts again. */
  journal: unknown[] | undefined;
  replayed = 0;

  /** `name` is how users refer to it, such as `local.region`. */
  constructor(
    public compute: (() => T) | undefined,
    readonly name?: string,
    readonly attribute?: Attribute,
  ) {}
}

/** Unwinds a computation that cannot go on yet. It is no Error, so nothing in the language catches it. */
class Suspension {
  constructor(readonly until?: Promise<unknown>) {}
}

// Cells computed inside one another before the rest of a chain moves to the heap.
const maxNested = 30;
const tooDeep = new Suspension();

/** Computes cells synchronously, and starts a computation again once what it waited for is there. It serves one caller at a time. */
export class Machine {
  readonly #stack: Cell[] = [];
  #base = 0;

  get current(): Cell {
    return this.#stack[this.#stack.length - 1]!;
  }

  async run<T>(root: Cell<T>): Promise<T> {
    root.state = 'active';
    this.#stack.push(root);
    while (this.#stack.length > 0) {
      this.#base = this.#stack.length;
      try {
        this.#attempt(this.current);
      } catch (error) {
        if (!(error instanceof Suspension)) throw error;
        if (error.until) await error.until;
      }
    }
    return outcome(root);
  }

  /** The cell's result, for the cell being computed. `inherited` limits which kinds of variation pass to the asker. */
  get<T>(cell: Cell<T>, inherited: number = VARIES_BY_UNIT | VARIES_BY_RUN | VARIES_BY_PARENT): T {
    const asker = this.current;
    if (cell.state === 'active') throw this.#cycleError(cell);
    if (cell.state === 'idle') {
      cell.state = 'active';
      if (this.#stack.push(cell) - this.#base > maxNested) throw tooDeep;
      this.#attempt(cell);
    }
    asker.varies |= cell.varies & inherited;
    if (asker.needs?.at(-1) !== cell) (asker.needs ??= []).push(cell);
    return outcome(cell);
  }

  /** Calls `produce` the first time that the current cell gets here, and gives the same result when it starts again. */
  once<T>(produce: () => T): T {
    const cell = this.current;
    const journal = (cell.journal ??= []);
    if (cell.replayed === journal.length) journal.push(produce());
    return journal[cell.replayed++] as T;
  }

  #attempt(cell: Cell): void {
    const depth = this.#stack.length;
    cell.needs = cell.reads = cell.outputs = cell.variables = undefined;
    cell.replayed = 0;
    try {
      cell.result = cell.compute!();
      cell.state = 'done';
    } catch (error) {
      if (error instanceof Suspension) throw error;
      // Deeply nested expressions can fill the stack before `maxNested` is reached.
      if (isStackOverflow(error) && this.#stack.length > this.#base) throw tooDeep;
      cell.result = error;
      cell.state = 'failed';
    }
    cell.compute = cell.journal = undefined;
    this.#stack.length = depth - 1;
  }

  #cycleError(cell: Cell): DiagnosticError {
    const loop = this.#stack.slice(this.#stack.lastIndexOf(cell)).filter((step) => step.name !== undefined);
    const steps = loop.map((step) => `\n    ${step.name}${step.attribute ? ` (${formatRange(step.attribute)})` : ''} needs`);
    const shown = steps.length > 40 ? [...steps.slice(0, 20), `\n    ... ${steps.length - 40} more ...`, ...steps.slice(-20)] : steps;
    const detail = `A value depends on itself:${shown.join('')}\n    ${loop[0]?.name ?? 'itself'}`;
    return new DiagnosticError({ summary: 'Reference loop', detail, range: loop.find((step) => step.attribute)?.attribute, fatal: true });
  }
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError || (error instanceof DiagnosticError && error.diagnostic.summary === 'Nested too deeply');
}

function outcome<T>(cell: Cell<T>): T {
  if (cell.state === 'failed') throw cell.result;
  return cell.result as T;
}

/** Asynchronous work that a synchronous computation can ask for. */
export class Pending<T> {
  #outcome: { value: T } | { error: unknown } | undefined;
  readonly settled: Promise<void>;

  constructor(work: Promise<T>) {
    this.settled = work.then(
      (value) => void (this.#outcome = { value }),
      (error: unknown) => void (this.#outcome = { error }),
    );
  }

  /** Suspends the computation until the work has ended. */
  get(): T {
    if (!this.#outcome) throw new Suspension(this.settled);
    if ('error' in this.#outcome) throw this.#outcome.error;
    return this.#outcome.value;
  }
}
