// Applies a saved plan, but only while what it assumed still holds.
import { resolve } from 'node:path';
import type { UnitConfig } from '../../config/index.js';
import { parseTfArguments, planFileOf, planningFlags, withoutFlags, type TfCommand } from '../../engine/arguments.js';
import { destroysSomething, parsePlan, type Changes } from '../../engine/plan-json.js';
import { isFile } from '../../host/files.js';
import { removeScratch, scratchPath } from '../../host/scratch.js';
import type { UnitOutcome } from '../queue.js';
import type { ActiveUnit } from '../unit/active-unit.js';
import { runCommand } from '../unit/command.js';
import { Refusal } from '../unit/error-rules.js';
import { captureTf } from '../unit/tf.js';
import { basisFromState } from './basis.js';
import { makePlan } from './make-plan.js';
import { describeInstance, readPlanRecord, recordOf, recordPath, whyOutdated, whyProvisional, type PlanRecord } from './plan-record.js';

export interface ApplyPolicy {
  /** A plan that may not be applied is made afresh. */
  readonly replan?: boolean | undefined;
  readonly forbidDestroy?: boolean | undefined;
}

/** `named` is the plan file as the user or `extra_arguments` gave it. */
export async function applySavedPlan(unit: ActiveUnit, asked: TfCommand, named: string, policy: ApplyPolicy): Promise<UnitOutcome> {
  const { config } = unit;
  const file = resolve(unit.workingDir, named);
  const record = readPlanRecord(file);
  const instance = describeInstance(unit.session);
  if (record && record.deferred === undefined && record.instance !== instance) {
    const plain = 'no context or edition';
    throw new Refusal(`The plan is not applied: it was made for ${record.instance ?? plain}, and this run is for ${instance ?? plain}. The plan is ${file}`);
  }
  const fault = faultOf(file, record, config);
  const basis = basisFromState(config);
  if (fault === undefined) {
    if (record?.unchanged) return { status: 'unchanged', cause: 'it was passed over when planning' };
    const changes = policy.forbidDestroy ? parsePlan(await captureTf(unit, { name: 'show', args: ['-json', file] })).changes : record?.changes;
    if (changes && policy.forbidDestroy) refuseDestruction(changes);
    return { ...(await runCommand(unit, { name: 'apply', args: asked.args })), changes, basis };
  }
  if (!policy.replan) throw new Refusal(`The plan is not applied: ${fault}.\nPlan again, or pass --replan to plan and apply such units afresh. The plan is ${file}`);

  const mocked = whyProvisional(recordOf(unit.session, config, basis, []));
  if (mocked) throw new Refusal(`A new plan cannot be applied either: ${mocked}. Apply that dependency first.`);
  unit.log.warn(`Planning again: ${fault}.`);
  const own = parseTfArguments(asked.args).flatMap(({ flag, words }) => (flag === undefined ? [] : words));
  const fresh = scratchPath('plan');
  try {
    const args = withoutFlags(record?.args ?? withoutFlags(own, ['auto-approve']), ['out']);
    const { changes } = await makePlan(unit, { args, purpose: 'plan', file: fresh, privateFile: true });
    if (policy.forbidDestroy) refuseDestruction(changes);
    return { ...(await applyPlanFile(unit, own, fresh)), changes, basis };
  } finally {
    removeScratch(fresh);
  }
}

export function applyPlanFile(unit: ActiveUnit, args: readonly string[], file: string): Promise<UnitOutcome> {
  return runCommand(unit, withPlanFile(args, file));
}

export function withPlanFile(args: readonly string[], file: string): TfCommand {
  const command = { name: 'apply', args: withoutFlags(args, planningFlags) };
  return planFileOf(command) === undefined ? { ...command, args: [...command.args, file] } : command;
}

export function refuseDestruction(changes: Changes): void {
  const doomed = destroysSomething(changes);
  if (doomed.length > 0) throw new Refusal(`--forbid-destroy is set, and the plan would ${describeDestruction(changes)}.`);
}

export function describeDestruction(changes: Changes): string {
  return destroysSomething(changes).map(({ action, address }) => `${action} ${address}`).join(', ');
}

function faultOf(file: string, record: PlanRecord | undefined, config: UnitConfig): string | undefined {
  if (record) return whyProvisional(record) ?? whyOutdated(record, config);
  if (!isFile(file)) return 'there is no such file';
  const usesOutputs = config.usedOutputs.length > 0;
  return usesOutputs ? `tfo did not make it, or ${recordPath(file)} is lost, so the dependency outputs in it cannot be checked` : undefined;
}
