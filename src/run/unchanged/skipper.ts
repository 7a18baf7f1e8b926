// Decides which units `--skip-unchanged` and `--resume` pass over, and keeps the notes that they need.
import { join } from 'node:path';
import { isOn, planFileOf, type TfCommand } from '../../engine/arguments.js';
import { readsOtherStates } from '../../engine/other-states.js';
import { outputsAsPlanJson, parsePlan, withoutSecrets } from '../../engine/plan-json.js';
import { containsSensitive, fromJson, isMapping, toJson } from '../../hcl/index.js';
import { userCacheDir } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { statIfExists } from '../../host/files.js';
import { redact } from '../../host/secrets.js';
import type { Plan } from '../plan/make-plan.js';
import type { Session } from '../session.js';
import type { ActiveUnit } from '../unit/active-unit.js';
import { digestOf } from '../unit/record.js';
import { captureTf } from '../unit/tf.js';
import { fingerprintOf } from './fingerprint.js';
import { Journal } from './journal.js';

export interface SkipOptions {
  readonly skipUnchanged?: boolean | undefined;
  readonly resume?: boolean | undefined;
}

export interface Verdict {
  /** Why the unit need not run. */
  readonly skip?: string;
  /** The plan with changes that the resumed run made. */
  readonly plan?: Plan;
  /** The resumed run's plan files are still in place. */
  readonly keepsFiles?: boolean;
  /** Call one of these when the unit has run without a fault. */
  planned(plan: Plan): Promise<void>;
  applied(): Promise<void>;
}

export class Skipper {
  readonly #journal: Journal;

  constructor(session: Session, private readonly command: TfCommand, private readonly options: SkipOptions) {
    const { env, workingDir, logger } = session.options;
    const path = join(userCacheDir(env), 'runs', `${digestOf(workingDir, command.name, session.instance.context ?? '', session.instance.edition).slice(0, 24)}.jsonl`);
    this.#journal = new Journal(path, options.resume ?? false, logger);
    if (options.resume && this.#journal.earlier.size === 0) logger.info(`No unfinished ${command.name} in this folder has a unit to pass over, so every unit runs.`);
  }

  /** The whole run has succeeded, so there is nothing to resume. */
  finish(): void {
    this.#journal.remove();
  }

  /** `command` is what TF would be given; `files` are where its plan and that plan's JSON belong. */
  async judge(unit: ActiveUnit, command: TfCommand, files: readonly string[] = []): Promise<Verdict | undefined> {
    const fingerprint = await fingerprintOf(unit, command);
    if (fingerprint === undefined) return undefined;
    const { dir } = unit.config;
    // These may do something even when nothing has changed, and a saved plan may be of older code.
    const forces = isOn(command.args, 'replace') || isOn(command.args, 'refresh-only') || !['plan', 'apply'].includes(command.name) || planFileOf(command) !== undefined;
    const saved = (): string => digestOf(...files.map((path) => `${path}:${statIfExists(path)?.mtimeMs}`));
    // Another state may have changed, and nothing here would show it.
    const isBlind = readsOtherStates(unit.modules);
    const digestWith = (state: string | undefined): string => digestOf(fingerprint, state ?? unit.record.notes.generation ?? '');
    const earlier = this.#journal.earlier.get(dir);
    const before = this.command.name === 'plan' || earlier || this.options.skipUnchanged ? await this.#stateVersion(unit) : undefined;

    const note = (state: string | undefined, plan?: Plan): void => {
      if (state !== undefined && !forces) unit.record.update({ clean: plan?.hasChanges ? undefined : digestWith(state) });
      if (!plan?.hasChanges) return this.#journal.add({ unit: dir, digest: digestWith(state), saved: saved() });
      const outputs = plan.outputs && outputsAsPlanJson(plan.outputs);
      const secret = [...(plan.outputs?.values() ?? [])].some(containsSensitive) || (outputs !== undefined && redact(outputs) !== outputs);
      if (this.command.name === 'plan' && !secret) this.#journal.add({ unit: dir, digest: digestWith(state), saved: saved(), changes: withoutSecrets(plan.changes), outputs });
    };
    const verdict: Verdict = {
      planned: async (plan) => note(before ?? (await this.#stateVersion(unit)), plan),
      applied: async () => note(await this.#stateVersion(unit)),
    };

    if (earlier?.digest === digestWith(before) && earlier.saved === saved()) {
      const plan = earlier.changes && { hasChanges: true, changes: earlier.changes, outputs: earlier.outputs ? parsePlan(earlier.outputs).outputs : undefined };
      return { ...verdict, skip: 'it succeeded in the run that this one resumes', keepsFiles: true, ...(plan && { plan }) };
    }
    const isClean = this.options.skipUnchanged && !forces && !isBlind && before !== undefined && unit.record.notes.clean === digestWith(before);
    return isClean ? { ...verdict, skip: 'nothing has changed since its last clean apply or empty plan' } : verdict;
  }

  /** Undefined if it would cost a TF process that nobody asked for. */
  async #stateVersion(unit: ActiveUnit): Promise<string | undefined> {
    try {
      const direct = await unit.session.outputs.peek(unit.config);
      if (direct || !this.options.skipUnchanged) return direct?.version;
      const text = await captureTf(unit, { name: 'state', args: ['pull'] });
      const state = text.trim() === '' ? undefined : fromJson(text);
      return state && isMapping(state) ? ['lineage', 'serial'].map((name) => toJson(state.entries.get(name) ?? state)).join() : 'absent';
    } catch (error) {
      // The unit then runs, and TF says what is wrong.
      if (error instanceof TfoError) return undefined;
      throw error;
    }
  }
}
