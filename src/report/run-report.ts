// All that is known of a finished run. Every summary and report file is made from it.
import { withoutSecrets } from '../engine/plan-json.js';
import { redact } from '../host/secrets.js';
import { removedCause, type RunStart, type UnitResult } from '../run/events.js';
import { stripColors } from './color.js';
import { safeArguments } from './safe-arguments.js';

export interface ReportedUnit extends Omit<UnitResult, 'unit'> {
  readonly name: string;
  readonly command: string;
  readonly args: readonly string[];
  readonly dependencies: readonly string[];
  /** What its command printed, perhaps without the middle. */
  readonly output?: string;
}

/** Holds no secrets and no absolute paths of its own. */
export interface RunReport {
  readonly startedAt: number;
  readonly endedAt: number;
  readonly interrupted: boolean;
  /** In an order that they may run in. */
  readonly units: readonly ReportedUnit[];
}

export function buildReport(
  run: RunStart, results: readonly UnitResult[], times: Omit<RunReport, 'units'>, outputOf: (name: string) => string | undefined,
): RunReport {
  const queued = new Map(run.units.map(({ name, dependencies }, position) => [name, { dependencies, position }]));
  const positionOf = ({ unit }: UnitResult): number => queued.get(unit.name)?.position ?? queued.size;
  const args = safeArguments(run.args);
  const units = results.toSorted((a, b) => positionOf(a) - positionOf(b)).map(({ unit: { name }, cause, changes, ...result }) => ({
    name,
    command: run.command,
    args,
    dependencies: queued.get(name)?.dependencies ?? [],
    ...result,
    cause: cause && redact(stripColors(cause)),
    changes: changes && withoutSecrets(changes),
    output: outputOf(name) || undefined,
  }));
  return { ...times, units };
}

/** Without the units that a flag left out, which may be most of a repository. A removed unit needs someone's attention. */
export function selectedUnits({ units }: RunReport): ReportedUnit[] {
  return units.filter(({ reason, cause }) => reason !== 'excluded by flag' || cause === removedCause);
}

/** "plan", or "plan, apply" for merged runs. */
export function commandsOf({ units }: RunReport): string {
  return [...new Set(units.map(({ command }) => command))].join(', ');
}
