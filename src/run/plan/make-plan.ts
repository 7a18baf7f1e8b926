// Plans a unit that is ready, and reads what the plan does and what its outputs will be.
import { chmodSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { applyOnlyFlags, argumentsFromEnvironment, isOn, withoutFlags, type TfCommand } from '../../engine/arguments.js';
import { savedBackend } from '../../engine/init-needs.js';
import { ChangeScanner, PlanTrailerFilter } from '../../engine/output-text.js';
import { noChanges, parsePlan, type Changes, type Outputs } from '../../engine/plan-json.js';
import { containsUnknown } from '../../hcl/index.js';
import { writeFileAtomic } from '../../host/files.js';
import { remembered } from '../../host/remembered.js';
import { removeScratch, scratchPath } from '../../host/scratch.js';
import type { ActiveUnit } from '../unit/active-unit.js';
import { Refusal } from '../unit/error-rules.js';
import { withExtraArguments } from '../unit/extra-arguments.js';
import { withHooks } from '../unit/hooks.js';
import { emitterFor, type OutputHandler } from '../unit/process.js';
import { captureTf, runTf, tfFailure } from '../unit/tf.js';
import { outFileOf, removePlan } from './plan-record.js';
import type { PlannedView } from './planned-outputs.js';
import type { PlanAttempt } from './unknown-inputs.js';

export interface PlanRequest {
  /** The user's arguments. */
  readonly args: readonly string[];
  /** `apply` if the plan is made on the way to one, and so takes that command's `extra_arguments`. */
  readonly purpose: 'plan' | 'apply';
  /** Where to save it, in place of any `-out`. */
  readonly file?: string | undefined;
  /** The file is tfo's own, so TF's advice on applying it is left out. */
  readonly privateFile?: boolean | undefined;
  readonly jsonFile?: string | undefined;
  /** No other unit needs its outputs, so unless the plan is kept, its text is enough and TF is spared saving and showing it. */
  readonly summaryOnly?: boolean | undefined;
  readonly view?: PlannedView | undefined;
  /** Runs before the after hooks, which may send the file away. */
  readonly onSaved?: ((file: string, plan: Plan) => void) | undefined;
}

export interface Plan {
  readonly hasChanges: boolean;
  readonly changes: Changes;
  /** Undefined if they stay as they are in state. */
  readonly outputs?: Outputs | undefined;
  /** Undefined if the plan was not kept. */
  readonly file?: string | undefined;
}

/** Whether outputs change to values that only the plan's text has. */
export function hidesOutputs(plan: Plan | undefined): boolean {
  return plan !== undefined && plan.outputs === undefined && plan.changes.outputs.length > 0;
}

export function planCommand(unit: ActiveUnit, { args, purpose }: Pick<PlanRequest, 'args' | 'purpose'>): TfCommand {
  const whole = withExtraArguments(unit.config, unit.workingDir, { name: 'plan', args }, purpose);
  return purpose === 'apply' ? { name: 'plan', args: withoutFlags(whole.args, applyOnlyFlags) } : whole;
}

export function makePlan(unit: ActiveUnit, request: PlanRequest): Promise<Plan> {
  return withHooks(unit, { name: 'plan' }, async () => {
    const { args } = planCommand(unit, request);
    const { base } = await unit.environment('plan');
    const kept = request.file ?? outFileOf(args, unit.workingDir, base);
    // The `remote` backend plans on its server and cannot save the result.
    const canSave = savedBackend(unit.dataDir)?.type !== 'remote' || (kept !== undefined && !request.privateFile);
    const needsFile = kept !== undefined || request.jsonFile !== undefined || !request.summaryOnly || isOn([...argumentsFromEnvironment('plan', base), ...args], 'json');
    const file = canSave && needsFile ? (kept ?? scratchPath('plan')) : undefined;
    if (kept) {
      claim(unit, kept);
      removePlan(kept);
      mkdirSync(dirname(kept), { recursive: true });
    }
    const added = [...(isOn(args, 'detailed-exitcode') ? [] : ['-detailed-exitcode']), ...(file ? [`-out=${file}`] : [])];
    try {
      const plan = await planAndRead(unit, { name: 'plan', args: [...withoutFlags(args, ['out']), ...added] }, request, file, !kept || Boolean(request.privateFile));
      if (!kept || !file) return plan;
      chmodSync(file, 0o600);
      request.onSaved?.(file, plan);
      return { ...plan, file };
    } finally {
      if (file && !kept) removeScratch(file);
    }
  });
}

/** Units that shared one file would read each other's plans. */
function claim({ session, job }: ActiveUnit, file: string): void {
  const owner = remembered(session.planFiles, file, () => job.unit.name);
  if (owner !== job.unit.name) throw new Refusal(`${owner} saves its plan as ${file} too. Give -out a relative name, or use --out-dir.`);
}

async function planAndRead(unit: ActiveUnit, command: TfCommand, request: PlanRequest, file: string | undefined, hideFile: boolean): Promise<Plan> {
  const filter = hideFile ? new PlanTrailerFilter() : undefined;
  const scanner = file ? undefined : new ChangeScanner();
  const intercept = (emit: OutputHandler): OutputHandler => (stream, chunk) => {
    if (stream === 'stdout') scanner?.write(chunk);
    return emit(stream, stream === 'stdout' && filter ? filter.write(chunk) : chunk);
  };
  const { view } = request;
  const attempt: PlanAttempt = view && [...unit.inputs.values()].some(containsUnknown)
    ? await (await import('./unknown-inputs.js')).planWithUnknowns(unit, view, command, intercept)
    : { result: await runTf(unit, command, { role: 'command', intercept }), discard: () => {} };
  try {
    const { result, moduleDir } = attempt;
    if (filter) await emitterFor(unit, unit.binary.path, [command.name, ...command.args], 'command')('stdout', filter.end());
    const hasChanges = result.exitCode === 2 && !/^panic: /m.test(result.stderr());
    if (result.exitCode !== 0 && !hasChanges) throw tfFailure(unit, command, result);
    if (!file || (!hasChanges && !request.jsonFile)) return { hasChanges, changes: scanner?.changes ?? noChanges };

    const json = await captureTf(unit, { name: 'show', args: ['-json', file] }, { moduleDir });
    if (request.jsonFile) writeFileAtomic(request.jsonFile, json, 0o600);
    const { changes, outputs } = parsePlan(json);
    return { hasChanges, changes, outputs: changes.outputs.length > 0 ? outputs : undefined };
  } finally {
    attempt.discard();
  }
}
