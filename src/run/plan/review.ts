// Plans every unit, asks once, and applies exactly those plans.
import { readsOtherStates } from '../../engine/other-states.js';
import type { Changes } from '../../engine/plan-json.js';
import type { SelectedUnit, Selection } from '../../graph/selection.js';
import { TfoError } from '../../host/errors.js';
import { removeScratch, scratchPath } from '../../host/scratch.js';
import type { UnitResult } from '../events.js';
import { CommandFailure, isUnfinished, type UnitOutcome } from '../queue.js';
import { argumentsFor, reportDestruction, type RunAllOptions } from '../run-all.js';
import type { Session } from '../session.js';
import type { Skipper } from '../unchanged/skipper.js';
import { runPass } from '../unit-set.js';
import type { ActiveUnit } from '../unit/active-unit.js';
import { runCommand } from '../unit/command.js';
import { Refusal } from '../unit/error-rules.js';
import { runInUnit } from '../unit/lifecycle.js';
import { applyPlanFile, refuseDestruction } from './apply-plan.js';
import { basisFromState } from './basis.js';
import { makePlan, planCommand, type Plan } from './make-plan.js';
import { whyOutdated, whyProvisional } from './plan-record.js';
import { planUnit, type PlanOutcome } from './plan-unit.js';
import { plannedOutputsFor, type PlannedOutputs } from './planned-outputs.js';

export function reviewAndApply(session: Session, selection: Selection, options: RunAllOptions, skipper: Skipper | undefined): Promise<UnitResult[]> {
  return new Review(session, selection, options, skipper).run();
}

class Review {
  readonly #reviewed = new Map<string, PlanOutcome>();
  /** The units that will change, or that could not be planned yet. */
  readonly #pending = new Set<string>();

  constructor(
    private readonly session: Session,
    private readonly selection: Selection,
    private readonly options: RunAllOptions,
    private readonly skipper: Skipper | undefined,
  ) {}

  async run(): Promise<UnitResult[]> {
    const { session, selection, options } = this;
    const planned = plannedOutputsFor(selection.units.filter(({ removedSince }) => !removedSince));
    const work = (unit: SelectedUnit): Promise<UnitOutcome> => this.#plan(unit, planned);
    const plans = await runPass(session, selection, { ...options, command: { name: 'plan', args: options.command.args }, ignoreDependencyOrder: false, work });
    if (plans.some(isUnfinished) || session.interrupts.interrupted) {
      session.options.logger.error('Not every unit could be planned, so nothing was applied.');
      return plans;
    }
    if (options.forbidDestroy && reportDestruction(session, plans)) throw new TfoError('Nothing was applied.');
    const count = plans.filter(({ status, exitCode }) => exitCode === 2 || status === 'deferred').length;
    if (count === 0) {
      session.options.logger.info('No unit has changes, so there is nothing to apply.');
      return plans;
    }
    if (!options.approved && !(await session.confirm(`Apply the changes to ${count === 1 ? 'this unit' : `these ${count} units`}?`))) {
      throw new TfoError('Cancelled. Nothing was applied.');
    }
    return runPass(session, selection, { ...options, work: (unit) => this.#apply(unit) });
  }

  async #plan(unit: SelectedUnit, planned: PlannedOutputs): Promise<UnitOutcome> {
    const request = { args: argumentsFor(unit, this.options.command), purpose: 'apply', file: scratchPath('plan'), privateFile: true } as const;
    const outcome: PlanOutcome = await planUnit(this.session, unit, { ...request, planned: unit.removedSince ? undefined : planned, skipper: this.skipper }).catch((error: unknown) => {
      // A data source may look for what a dependency has yet to create.
      const mayPassLater = error instanceof CommandFailure && /\bdata[ .]"?\w/.test(error.output) && this.#followsChanges(unit);
      if (!mayPassLater || this.session.interrupts.interrupted) throw error;
      return { status: 'deferred', cause: `waits for its dependencies to be applied: ${error.message}` };
    });
    this.#reviewed.set(unit.dir, outcome);
    if (outcome.plan?.hasChanges || outcome.status === 'deferred') this.#pending.add(unit.dir);
    return outcome;
  }

  async #apply(unit: SelectedUnit): Promise<UnitOutcome> {
    const reviewed = this.#reviewed.get(unit.dir);
    if (reviewed?.status === 'excluded' || reviewed?.reason === 'error ignored') return reviewed;
    const args = argumentsFor(unit, this.options.command);
    const config = await this.session.resolve(unit.configPath, { command: 'apply', args });
    const { record, plan: shown } = reviewed ?? {};
    const holds = record !== undefined && !whyProvisional(record) && !whyOutdated(record, config);
    const basis = basisFromState(config);
    const unchanged: UnitOutcome = { status: 'unchanged', cause: 'its plan has no changes', basis };
    if (holds && !shown?.hasChanges && !this.#followsChanges(unit)) return unchanged;

    return runInUnit(this.session, { unit, config, command: 'apply', inTwoSteps: true }, {
      init: true,
      run: async (active, attempt) => {
        const verdict = await this.skipper?.judge(active, planCommand(active, { args, purpose: 'apply' }));
        // A failed attempt has used its plan up.
        const current = holds && attempt === 1 && !(this.#followsChanges(unit) && readsOtherStates(active.modules));
        const plan = current ? shown! : await this.#planAgain(active, args, shown?.changes);
        if (!plan.hasChanges) return unchanged;
        const outcome = plan.file ? await applyPlanFile(active, args, plan.file) : await runCommand(active, { name: 'apply', args: [...args, '-auto-approve'] });
        if (plan.file) removeScratch(plan.file);
        await verdict?.applied();
        return { ...outcome, changes: plan.changes, basis };
      },
    });
  }

  async #planAgain(unit: ActiveUnit, args: readonly string[], shown: Changes | undefined): Promise<Plan> {
    const plan = await makePlan(unit, { args, purpose: 'apply', file: scratchPath('plan'), privateFile: true });
    if (this.options.forbidDestroy) refuseDestruction(plan.changes);
    if (plan.hasChanges) this.#pending.add(unit.config.dir);
    const accepted = new Set(shown?.resources.map(({ action, address }) => `${action} ${address}`));
    const news = plan.changes.resources.map(({ action, address }) => `${action} ${address}`).filter((change) => !accepted.has(change));
    if (news.length === 0 || this.options.approved) return plan;
    const question = `${unit.job.unit.name} was planned again with its real inputs, and now does what was not shown:\n  ${news.join('\n  ')}\nApply it?`;
    if (!(await this.session.confirm(question))) throw new Refusal('Its new plan was declined.');
    return plan;
  }

  #followsChanges({ dependencies }: SelectedUnit): boolean {
    return dependencies.some((dir) => this.#pending.has(dir));
  }
}
