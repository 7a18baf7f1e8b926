// Runs one piece of work in each unit of a graph, and decides what a failure or an interrupt does to the others.
import { errorMessage, TfoError } from '../host/errors.js';
import type { Interrupts } from '../host/interrupts.js';
import type { Logger } from '../host/logger.js';
import { redact } from '../host/secrets.js';
import type { QueuedUnit, RunListener, RunStart, UnitRef, UnitResult } from './events.js';
import { runSchedule } from './scheduler.js';

/** What the work found; the queue adds the unit and its times. Without a status it succeeded. */
export type UnitOutcome = Partial<Omit<UnitResult, 'unit' | 'startedAt' | 'endedAt'>>;

/** A failure whose details the user has already seen in the program's own output. */
export class CommandFailure extends TfoError {
  constructor(
    message: string,
    exitCode: number,
    /** The end of what the program wrote, without colour. */
    readonly output: string = '',
  ) {
    super(message, { exitCode });
  }
}

export interface Queue<Unit extends QueuedUnit> extends Omit<RunStart, 'type' | 'units'> {
  readonly units: readonly Unit[];
  /** For each folder, those that must finish first. A folder that is no unit of the run only passes on what happened before it. */
  readonly order?: ReadonlyMap<string, readonly string[]> | undefined;
  /** Units that are only reported. */
  readonly leftOut?: readonly (UnitOutcome & { readonly unit: UnitRef })[];
  readonly parallelism: number;
  readonly failFast?: boolean;
  /** A unit runs although one that it waits for failed. */
  readonly ignoreErrors?: boolean;
  readonly interrupts: Interrupts;
  readonly listener: RunListener;
  loggerFor(unit: UnitRef): Logger;
  /** Throws to fail the unit. */
  work(unit: Unit): Promise<UnitOutcome>;
}

/** Emits everything from `run-start` to `run-end`. */
export async function runQueue<Unit extends QueuedUnit>(queue: Queue<Unit>): Promise<UnitResult[]> {
  const { listener, interrupts, workingDir, command, args, single } = queue;
  const units = queue.units.map(({ dir, name, dependencies }) => ({ dir, name, dependencies }));
  await listener({ type: 'run-start', workingDir, command, args, single, units });
  let firstFailure: string | undefined;

  const finish = async ({ dir, name }: UnitRef, outcome: UnitOutcome, startedAt?: number): Promise<UnitResult> => {
    const endedAt = Date.now();
    // An outcome may carry more for its caller, such as sensitive outputs, which must reach no listener.
    const { status = 'succeeded', exitCode = 0, cause, reason, culprit, changes, basis } = outcome;
    const result: UnitResult = { unit: { dir, name }, status, startedAt: startedAt ?? endedAt, endedAt, exitCode, cause, reason, culprit, changes, basis };
    if (result.status === 'failed') firstFailure ??= name;
    await listener({ type: 'unit-end', result });
    return result;
  };

  const run = async (unit: Unit, prerequisites: readonly UnitResult[]): Promise<UnitResult> => {
    if (interrupts.interrupted) return finish(unit, { status: 'cancelled', cause: 'the run was interrupted' });
    const held = heldBack(prerequisites, queue.ignoreErrors ?? false);
    if (held) return finish(unit, held);
    if (queue.failFast && firstFailure !== undefined) {
      return finish(unit, { status: 'cancelled', cause: `${firstFailure} failed, and --fail-fast is set`, culprit: firstFailure });
    }
    const startedAt = Date.now();
    await listener({ type: 'unit-start', unit: { dir: unit.dir, name: unit.name } });
    const outcome = await queue.work(unit).catch((error: unknown) => failure(error, queue.loggerFor(unit)));
    return finish(unit, outcome, startedAt);
  };

  const leftOut: UnitResult[] = [];
  for (const outcome of queue.leftOut ?? []) leftOut.push(await finish(outcome.unit, { status: 'excluded', ...outcome }));
  const byDir = new Map(queue.units.map((unit) => [unit.dir, unit]));
  const finished = await runSchedule<string, UnitResult | undefined>({
    jobs: [...new Set([...byDir.keys(), ...(queue.order?.keys() ?? [])])],
    waitsFor: (dir) => queue.order?.get(dir) ?? [],
    parallelism: queue.parallelism,
    async run(dir, outcomes) {
      const [unit, prerequisites] = [byDir.get(dir), outcomes.filter((outcome) => outcome !== undefined)];
      return unit ? run(unit, prerequisites) : prerequisites.find((result) => heldBack([result], queue.ignoreErrors ?? false));
    },
  });
  const results = [...queue.units.map(({ dir }) => finished.get(dir)!), ...leftOut];
  await listener({ type: 'run-end', results, interrupted: interrupts.interrupted });
  return results;
}

/** Whether the unit's work was wanted and did not happen. */
export function isUnfinished({ status }: UnitResult): boolean {
  return status === 'failed' || status === 'skipped' || status === 'cancelled';
}

function heldBack(prerequisites: readonly UnitResult[], ignoreErrors: boolean): UnitOutcome | undefined {
  const broken = ignoreErrors ? undefined : prerequisites.find(isUnfinished);
  if (broken) {
    const culprit = broken.status === 'failed' ? broken.unit.name : (broken.culprit ?? broken.unit.name);
    return { status: 'skipped', reason: 'ancestor error', culprit, cause: `${culprit} did not succeed` };
  }
  // A destroy runs backwards, so this is a unit that the protected one needs.
  const kept = prerequisites.find(({ reason }) => reason === 'prevent destroy');
  if (kept) {
    const culprit = kept.culprit ?? kept.unit.name;
    return { status: 'excluded', reason: 'prevent destroy', culprit, cause: `${culprit} needs it, and sets prevent_destroy` };
  }
  const deferred = prerequisites.find(({ status }) => status === 'deferred');
  return deferred && { status: 'deferred', cause: `waits for ${deferred.unit.name}` };
}

function failure(error: unknown, logger: Logger): UnitOutcome {
  const message = errorMessage(error);
  logger.error(message);
  if (error instanceof Error && error.stack && !(error instanceof CommandFailure)) logger.debug(error.stack);
  const cause = redact(message).trim().split('\n', 1)[0];
  return { status: 'failed', reason: 'run error', cause, exitCode: error instanceof TfoError ? error.exitCode : 1 };
}
