// The selected units as a run goes through them, once or, for a reviewed apply, twice.
import type { TfCommand } from '../engine/arguments.js';
import type { SelectedUnit, Selection } from '../graph/selection.js';
import { removedCause, type UnitResult } from './events.js';
import { runQueue, type UnitOutcome } from './queue.js';
import { defaultParallelism } from './scheduler.js';
import type { Session } from './session.js';

export interface QueueOptions {
  readonly parallelism?: number | undefined;
  readonly failFast?: boolean | undefined;
  readonly ignoreDependencyErrors?: boolean | undefined;
  readonly ignoreDependencyOrder?: boolean | undefined;
}

export interface Pass extends QueueOptions {
  /** What the run is called in logs and reports. */
  readonly command: TfCommand;
  /** Dependents first, as a destroy needs. */
  readonly reverse?: boolean | undefined;
  work(unit: SelectedUnit): Promise<UnitOutcome>;
}

const leftOutOutcomes: Record<Selection['leftOut'][number]['reason'], UnitOutcome> = {
  'exclude block': { reason: 'exclude block', cause: 'its exclude block applies' },
  flag: { reason: 'excluded by flag', cause: 'a flag or filter leaves it out' },
  removed: { reason: 'excluded by flag', cause: removedCause },
};

/** Does `work` in each selected unit, in the graph's order. */
export function runPass(session: Pick<Session, 'options' | 'interrupts' | 'emit' | 'loggerFor'>, selection: Selection, pass: Pass): Promise<UnitResult[]> {
  const names = new Map(selection.units.map(({ dir, name }) => [dir, name]));
  const selected = new Map(selection.units.map((unit) => [unit.dir, unit]));
  const queued = selection.units.map(({ dir, name, dependencies }) => ({ dir, name, dependencies: dependencies.flatMap((other) => names.get(other) ?? []) }));
  return runQueue({
    workingDir: session.options.workingDir,
    command: pass.command.name,
    args: pass.command.args,
    single: false,
    units: pass.reverse ? queued.toReversed() : queued,
    order: pass.ignoreDependencyOrder ? undefined : pass.reverse ? reversed(selection.order) : selection.order,
    leftOut: selection.leftOut.map((unit) => ({ unit, ...leftOutOutcomes[unit.reason] })),
    parallelism: pass.parallelism || defaultParallelism(),
    failFast: pass.failFast,
    ignoreErrors: pass.ignoreDependencyErrors,
    interrupts: session.interrupts,
    listener: (event) => session.emit(event),
    loggerFor: (unit) => session.loggerFor(unit),
    work: ({ dir }) => pass.work(selected.get(dir)!),
  });
}

function reversed(order: Selection['order']): Selection['order'] {
  const turned = new Map([...order.keys()].reverse().map((dir) => [dir, [] as string[]]));
  for (const [dir, earlier] of order) for (const other of earlier) turned.get(other)?.push(dir);
  return turned;
}
