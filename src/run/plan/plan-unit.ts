// Plans one unit of many, through the plans of its dependencies.
import { rmSync } from 'node:fs';
import { noChanges } from '../../engine/plan-json.js';
import { containsUnknown } from '../../hcl/index.js';
import type { UnitOutcome } from '../queue.js';
import type { Session, Unit } from '../session.js';
import type { Skipper } from '../unchanged/skipper.js';
import { isProtectedFrom, protectedOutcome } from '../unit/guards.js';
import { runInUnit } from '../unit/lifecycle.js';
import { hidesOutputs, makePlan, planCommand, type Plan, type PlanRequest } from './make-plan.js';
import { outFileOf, recordOf, removePlan, writePlanRecord, type PlanRecord } from './plan-record.js';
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
  try {
    const config = await view.resolve();
    if (isProtectedFrom(config, { name: 'plan', args })) return protectedOutcome;
    const hasUnknowns = [...config.inputs.values()].some(containsUnknown);
    const outcome: PlanOutcome = await runInUnit<PlanOutcome>(session, { unit, config, command: purpose, inTwoSteps: purpose === 'apply' }, {
      init: true,
      beforeInit: hasUnknowns ? async (active) => (await import('./unknown-inputs.js')).settleSettings(active, view, planCommand(active, request)) : undefined,
      async run(active) {
        const command = planCommand(active, request);
        const kept = request.privateFile ? undefined : (file ?? outFileOf(command.args, active.workingDir, (await active.environment('plan')).base));
        const verdict = await skipper?.judge(active, command, [kept, request.jsonFile].filter((path) => path !== undefined));
        const recordNow = (): PlanRecord => recordOf(session, config, view.basisOf(config), args);
        if (verdict?.skip && (request.summaryOnly || !hidesOutputs(verdict.plan))) {
          // What a resumed run saved stays; anything else there is an older plan.
          if (!verdict.keepsFiles) {
            if (kept) removePlan(kept);
            if (kept) writePlanRecord(kept, { ...recordNow(), unchanged: true });
            if (request.jsonFile) rmSync(request.jsonFile, { force: true });
          }
          return { status: 'unchanged', cause: verdict.skip, basis: view.basisOf(config), plan: verdict.plan ?? { hasChanges: false, changes: noChanges }, record: recordNow() };
        }
        const onSaved = request.privateFile ? undefined : (saved: string, { changes }: Plan): void => writePlanRecord(saved, { ...recordNow(), changes });
        const plan = await makePlan(active, { ...request, view, onSaved });
        await verdict?.planned(plan);
        return { plan, record: recordNow(), basis: view.basisOf(config) };
      },
    });
    const { plan } = outcome;
    const doubt = (['mock', 'stale'] as const).find((kind) => outcome.basis?.some((entry) => entry.kind === kind));
    planned?.set(unit.configPath, { outputs: plan?.outputs, changed: plan?.changes.outputs ?? [], doubt, pending: hidesOutputs(plan) });
    return { ...outcome, changes: plan?.changes, exitCode: plan?.hasChanges ? 2 : 0 };
  } catch (error) {
    planned?.delete(unit.configPath);
    if (file) removePlan(file);
    if (request.jsonFile) rmSync(request.jsonFile, { force: true });
    if (!(error instanceof Deferral)) throw error;
    session.loggerFor(unit).warn(`Deferred: this unit ${error.message}.`);
    return { status: 'deferred', cause: error.message };
  }
}

/** Leaves word for `apply` in place of the plan of a unit that was deferred. */
export function noteDeferral(file: string, args: readonly string[], cause: string): void {
  writePlanRecord(file, { version: 1, args, salt: '', assumed: [], deferred: cause });
}
