// Plans one unit of many, through the plans of its dependencies.
import { rmSync } from 'node:fs';
import { noChanges } from '../../engine/plan-json.js';
import { containsUnknown } from '../../hcl/index.js';
import type { UnitOutcome } from '../queue.js';
import type { Session, Unit } from '../session.js';
import type { Skipper } from '../unchanged/skipper.js';
import { isProtectedFrom, protectedOutcome } from '../unit/guards.js';
import { runInUnit } from '../unit/lifecycle.js';
import { makePlan, planCommand, type Plan, type PlanRequest } from './make-plan.js';
import { recordOf, removePlan, writePlanRecord, type PlanRecord } from './plan-record.js';
import { Deferral, PlannedView, type PlannedOutputs } from './planned-outputs.js';

export interface UnitPlanRequest extends Omit<PlanRequest, 'view' | 'onSaved'> {
  /** Read for the unit's dependencies, and given the unit's own. Without it, outputs come from state. */
  readonly planned?: PlannedOutputs | undefined;
  readonly skipper?: Skipper | undefined;
}

export interface PlanOutcome extends UnitOutcome {
  readonly plan?: Plan;
  readonly record?: PlanRecord;
}

export async function planUnit(session: Session, unit: Unit, request: UnitPlanRequest): Promise<PlanOutcome> {
  const { args, purpose, file, planned, skipper } = request;
  const view = new PlannedView(session, unit.configPath, planned ?? new Map(), { command: purpose, args, mocksFor: 'plan' });
  const note = (record: PlanRecord): PlanRecord => {
    if (file && !request.privateFile) {
      removePlan(file);
      writePlanRecord(file, record);
    }
    return record;
  };
  try {
    const config = await view.resolve();
    if (isProtectedFrom(config, { name: 'plan', args })) return protectedOutcome;
    const hasUnknowns = [...config.inputs.values()].some(containsUnknown);
    const outcome: PlanOutcome = await runInUnit<PlanOutcome>(session, { unit, config, command: purpose, inTwoSteps: purpose === 'apply' }, {
      init: true,
      beforeInit: hasUnknowns ? async (active) => (await import('./unknown-inputs.js')).settleSettings(active, view, planCommand(active, request)) : undefined,
      async run(active) {
        const verdict = await skipper?.judge(active, planCommand(active, request), file);
        if (verdict?.skip) {
          const basis = view.basisOf(config);
          const record = recordOf(config, basis, args);
          const plan = verdict.plan ?? { hasChanges: false, changes: noChanges };
          return { status: 'unchanged', cause: verdict.skip, basis, plan, record: plan.hasChanges ? record : note({ ...record, unchanged: true }) };
        }
        const recordNow = (): PlanRecord => recordOf(config, view.basisOf(config), args);
        const onSaved = request.privateFile ? undefined : (saved: string, { changes }: Plan): void => writePlanRecord(saved, { ...recordNow(), changes });
        const plan = await makePlan(active, { ...request, view, onSaved });
        await verdict?.planned(plan);
        return { plan, record: recordNow(), basis: view.basisOf(config) };
      },
    });
    const { plan } = outcome;
    if (plan?.outputs) planned?.set(unit.configPath, { outputs: plan.outputs, changed: plan.changes.outputs });
    return { ...outcome, changes: plan?.changes, exitCode: plan?.hasChanges ? 2 : 0 };
  } catch (error) {
    if (file) removePlan(file);
    if (request.jsonFile) rmSync(request.jsonFile, { force: true });
    if (!(error instanceof Deferral)) throw error;
    session.loggerFor(unit).warn(`Deferred: this unit ${error.message}.`);
    return { status: 'deferred', cause: error.message };
  }
}

/** Leaves word for `apply` in place of the plan of a unit that was deferred. */
export function noteDeferral(file: string, args: readonly string[], cause: string): void {
  removePlan(file);
  writePlanRecord(file, { version: 1, args, salt: '', assumed: [], deferred: cause });
}
