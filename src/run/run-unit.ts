// Runs one TF command in one unit, with its dependencies' outputs as their states have them.
import type { UnitConfig } from '../config/index.js';
import { isDestroy, needsInit, planFileOf, printsResult, type TfCommand } from '../engine/arguments.js';
import { DiagnosticError } from '../hcl/index.js';
import { basisFromState } from './plan/basis.js';
import type { ApplyPolicy } from './plan/apply-plan.js';
import { outFileOf, recordOf, removePlan, writePlanRecord } from './plan/plan-record.js';
import type { UnitOutcome } from './queue.js';
import type { Session, Unit } from './session.js';
import type { Skipper } from './unchanged/skipper.js';
import type { ActiveUnit } from './unit/active-unit.js';
import { runCommand } from './unit/command.js';
import { Refusal } from './unit/error-rules.js';
import { withExtraArguments } from './unit/extra-arguments.js';
import { isProtectedFrom, neverRuns, protectedOutcome } from './unit/guards.js';
import { runInUnit } from './unit/lifecycle.js';

export interface UnitRequest extends ApplyPolicy {
  readonly command: TfCommand;
  /** The unit was asked for by itself, not as one of many. */
  readonly alone?: boolean | undefined;
  /** TF and hooks may read the user's answers. */
  readonly stdin?: boolean | undefined;
  readonly skipper?: Skipper | undefined;
}

export async function runUnit(session: Session, unit: Unit, request: UnitRequest): Promise<UnitOutcome> {
  const { command, alone, stdin } = request;
  let config: UnitConfig;
  try {
    config = await session.resolve(unit.configPath, { command: command.name, args: command.args });
  } catch (error) {
    if (alone || !isDestroy(command) || !(error instanceof DiagnosticError)) throw error;
    return (await import('./destroy-orphan.js')).destroyOrphan(session, unit, command, error);
  }
  if (config.skip || neverRuns(config, command.name)) {
    const cause = config.skip ? 'skip is true' : 'its exclude block sets no_run';
    if (alone) session.loggerFor(unit).info(`This unit does not run: ${cause}.`);
    return { status: 'excluded', reason: 'exclude block', cause };
  }
  if (isProtectedFrom(config, command)) {
    if (alone) throw new Refusal(`${unit.configPath} sets prevent_destroy, so this unit is not destroyed. Remove that setting first.`);
    return protectedOutcome;
  }
  const job = { unit, config, command: command.name, stdin, quiet: printsResult(command) };
  return runInUnit(session, job, { init: needsInit(command), run: (active) => runReady(active, request) });
}

async function runReady(unit: ActiveUnit, request: UnitRequest): Promise<UnitOutcome> {
  const { command, skipper } = request;
  const { config, workingDir } = unit;
  const whole = withExtraArguments(config, workingDir, command);
  const verdict = await skipper?.judge(unit, whole);
  if (verdict?.skip) return { status: 'unchanged', cause: verdict.skip };

  const planFile = planFileOf(whole);
  const basis = basisFromState(config);
  const out = command.name === 'plan' ? outFileOf(whole.args, workingDir, (await unit.environment('plan')).base) : undefined;
  if (out) removePlan(out);
  const record = out && (basis.length > 0 || !unit.session.instance.isPlain) ? (): void => writePlanRecord(out, recordOf(unit.session, config, basis, command.args)) : undefined;
  const outcome = planFile === undefined
    ? { ...(await runCommand(unit, command, record)), ...(['plan', 'apply', 'destroy'].includes(command.name) && { basis }) }
    : await (await import('./plan/apply-plan.js')).applySavedPlan(unit, command, planFile, request);
  await verdict?.applied();
  return outcome;
}
