// Runs a TF command in every selected unit.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { argumentsFromEnvironment, changesState, hasFlag, isDestroy, isOn, planFileOf, withLeadingArguments, type TfCommand } from '../engine/arguments.js';
import { destroysSomething } from '../engine/plan-json.js';
import type { SelectedUnit, Selection } from '../graph/selection.js';
import { expectManyProcesses } from '../host/engine-tuning.js';
import { TfoError } from '../host/errors.js';
import { interruptedExitCode } from '../host/interrupts.js';
import type { UnitResult } from './events.js';
import { refuseSharedStates } from './outputs/duplicates.js';
import { describeDestruction, withPlanFile, type ApplyPolicy } from './plan/apply-plan.js';
import { readPlanRecord, removePlan } from './plan/plan-record.js';
import { noteDeferral, planUnit } from './plan/plan-unit.js';
import { plannedOutputsFor } from './plan/planned-outputs.js';
import { isUnfinished } from './queue.js';
import { runUnit } from './run-unit.js';
import type { Session } from './session.js';
import { Skipper, type SkipOptions } from './unchanged/skipper.js';
import { runPass, type QueueOptions } from './unit-set.js';

export interface RunAllOptions extends QueueOptions, SkipOptions, ApplyPolicy {
  readonly command: TfCommand;
  /** Goes ahead without asking. Without it, a command that changes state needs the session's `confirm`. */
  readonly approved?: boolean | undefined;
  /** TF asks for each unit, one at a time. */
  readonly noAutoApprove?: boolean | undefined;
  /** Dependents are planned with the outputs in state. */
  readonly noPlanThrough?: boolean | undefined;
  /** Absolute. */
  readonly outDir?: string | undefined;
  readonly jsonOutDir?: string | undefined;
}

export interface RunSummary {
  readonly results: readonly UnitResult[];
  /** 0, 1 for a failure, 2 for changes under `-detailed-exitcode`, 130 after an interrupt. */
  readonly exitCode: number;
}

const oneUnitOnly = ['import', 'taint', 'untaint', 'console', 'force-unlock'];

export async function runAll(session: Session, selection: Selection, options: RunAllOptions): Promise<RunSummary> {
  const { command } = options;
  if (oneUnitOnly.includes(command.name)) throw new TfoError(`"${command.name}" is about one unit's state, so it cannot run in many. Run it in the unit's folder.`);
  if (options.forbidDestroy && isDestroy(command)) throw new TfoError('--forbid-destroy is set, so nothing is destroyed.');
  if (needsConsent(command) && !options.approved && !session.options.confirm) {
    throw new TfoError(`There is no terminal to ask on, so "${command.name}" does not run in many units. Pass --non-interactive to go ahead without being asked.`);
  }
  await refuseSharedStates(session, selection.units, command.name);
  expectManyProcesses(selection.units.length);

  const skipper = ['plan', 'apply', 'destroy'].includes(command.name) || options.resume ? new Skipper(session, command, options) : undefined;
  const results = await dispatch(session, selection, options, skipper);
  const unfinished = results.some(isUnfinished) || session.interrupts.interrupted;
  if (!unfinished) skipper?.finish();
  const forbidden = command.name === 'plan' && options.forbidDestroy && reportDestruction(session, results);
  const pending = isOn([...argumentsFromEnvironment(command.name, session.options.env), ...command.args], 'detailed-exitcode') && results.some(({ exitCode, status }) => exitCode === 2 || status === 'deferred');
  return { results, exitCode: session.interrupts.interrupted ? interruptedExitCode : unfinished || forbidden ? 1 : pending ? 2 : 0 };
}

async function dispatch(session: Session, selection: Selection, options: RunAllOptions, skipper: Skipper | undefined): Promise<UnitResult[]> {
  const { command, outDir } = options;
  if (command.name === 'plan') return planAll(session, selection, options, skipper);
  const usesSavedPlans = outDir !== undefined || planFileOf(command) !== undefined;
  const reviewable = !options.approved && !options.noPlanThrough && !options.noAutoApprove;
  if (command.name === 'apply' && !isDestroy(command) && !usesSavedPlans && (reviewable || options.forbidDestroy)) {
    return (await import('./plan/review.js')).reviewAndApply(session, selection, options, skipper);
  }

  const records = outDir && changesState(command) ? selection.units.map((unit) => ({ unit, record: readPlanRecord(planFileFor(outDir, unit)) })) : [];
  const saved = records.map(({ unit, record }) => ({ unit, changes: record?.changes }));
  if (options.forbidDestroy && reportDestruction(session, saved)) throw new TfoError('Nothing was applied.');
  const destroys = ({ record }: (typeof records)[number]): boolean => isOn(record?.args ?? [], 'destroy');
  if (command.name === 'destroy' && !records.every(destroys)) throw new TfoError(`Not every plan in ${outDir} is a plan to destroy. Make them with "plan -destroy".`);
  const reverse = isDestroy(command) || (records.length > 0 && records.every(destroys));
  if (needsConsent(command) && !options.approved) await askConsent(session, reverse ? selection.units.toReversed() : selection.units, command);

  const stdin = options.noAutoApprove && needsConsent(command);
  const work = (unit: SelectedUnit): ReturnType<typeof runUnit> => runUnit(session, unit, { ...options, command: commandFor(unit, options), stdin, skipper });
  return runPass(session, selection, { ...options, reverse, work, ...(stdin && { parallelism: 1 }) });
}

async function planAll(session: Session, selection: Selection, options: RunAllOptions, skipper: Skipper | undefined): Promise<UnitResult[]> {
  const { command, outDir, jsonOutDir } = options;
  const reverse = isDestroy(command);
  const planned = reverse || options.noPlanThrough || options.ignoreDependencyOrder ? undefined : plannedOutputsFor(selection.units.filter(({ removedSince }) => !removedSince));
  const dependedOn = new Set(planned ? selection.units.flatMap(({ dependencies }) => dependencies) : []);
  const results = await runPass(session, selection, {
    ...options,
    reverse,
    work: (unit) =>
      planUnit(session, unit, {
        args: argumentsFor(unit, command),
        purpose: 'plan',
        file: outDir && planFileFor(outDir, unit),
        jsonFile: jsonOutDir && jsonFileFor(jsonOutDir, unit),
        planned: unit.removedSince ? undefined : planned,
        summaryOnly: !dependedOn.has(unit.dir) && !options.forbidDestroy,
        skipper,
      }),
  });
  for (const { unit, status, cause } of results) {
    if (status !== 'deferred' && status !== 'skipped' && status !== 'cancelled') continue;
    if (jsonOutDir) rmSync(jsonFileFor(jsonOutDir, unit), { force: true });
    if (outDir) removePlan(planFileFor(outDir, unit));
    if (outDir && status === 'deferred') noteDeferral(planFileFor(outDir, unit), command.args, cause ?? 'was deferred');
  }
  return results;
}

function commandFor(unit: SelectedUnit, { command, outDir, noAutoApprove }: RunAllOptions): TfCommand {
  const { name } = command;
  if (outDir && (name === 'apply' || name === 'destroy')) return withPlanFile(command.args, planFileFor(outDir, unit));
  if (outDir && name === 'show') return { name, args: [...command.args, planFileFor(outDir, unit)] };
  if ((name !== 'apply' && name !== 'destroy') || planFileOf(command) !== undefined) return command;
  const approval = noAutoApprove || hasFlag(command.args, 'auto-approve') ? [] : ['-auto-approve'];
  return { name, args: [...argumentsFor(unit, command), ...approval] };
}

/** A unit that a change removed is in the run only to be destroyed. */
export function argumentsFor(unit: SelectedUnit, command: TfCommand): readonly string[] {
  return unit.removedSince && !isDestroy(command) ? withLeadingArguments(command, ['-destroy']).args : command.args;
}

/** Logs each plan that destroys or replaces something, and returns whether there was one. */
export function reportDestruction(session: Session, results: readonly Pick<UnitResult, 'unit' | 'changes'>[]): boolean {
  const lines = results.flatMap(({ unit, changes }) => (changes && destroysSomething(changes).length > 0 ? [`  ${unit.name}: ${describeDestruction(changes)}`] : []));
  if (lines.length > 0) session.options.logger.error(`--forbid-destroy is set, and these plans destroy or replace resources:\n${lines.join('\n')}`);
  return lines.length > 0;
}

function needsConsent(command: TfCommand): boolean {
  return command.name === 'apply' || command.name === 'destroy' || (command.name === 'state' && changesState(command));
}

async function askConsent(session: Session, units: readonly SelectedUnit[], command: TfCommand): Promise<void> {
  if (units.length === 0) return;
  const list = units.map(({ name, removedSince }) => `  ${name}${removedSince ? ' (removed: it will be destroyed)' : ''}\n`).join('');
  const action = isDestroy(command) ? 'Destroy every resource of' : `Run "${[command.name, ...command.args].join(' ')}" in`;
  if (!(await session.confirm(`${list}${action} ${units.length === 1 ? 'this unit' : `these ${units.length} units`}?`))) throw new TfoError('Cancelled. Nothing was changed.');
}

function planFileFor(outDir: string, unit: { readonly name: string }): string {
  return join(outDir, folderFor(unit), 'tfplan.tfplan');
}

function jsonFileFor(jsonOutDir: string, unit: { readonly name: string }): string {
  return join(jsonOutDir, folderFor(unit), 'tfplan.json');
}

/** A unit outside the run's folder must not lead outside the plans' folder. */
function folderFor({ name }: { readonly name: string }): string {
  return name.replace(/(?<=^|\/)\.\.(?=\/|$)/g, '_parent');
}
