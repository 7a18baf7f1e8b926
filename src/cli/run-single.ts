import { dirname } from 'node:path';
import { isDestroy, isOn, planFileOf, type TfCommand } from '../engine/arguments.js';
import { isBareUnit } from '../host/bare-units.js';
import { runChild } from '../host/child.js';
import { TfoError } from '../host/errors.js';
import { isFile } from '../host/files.js';
import { interruptedExitCode } from '../host/interrupts.js';
import { runAlone } from '../run/run-one.js';
import { runUnit } from '../run/run-unit.js';
import type { Session, Unit } from '../run/session.js';
import type { Invocation } from './command.js';
import type { runFlags, sessionFlags } from './flags/run.js';
import { configPathFor } from './loader.js';
import { openReporter } from './reporter.js';
import { openSession } from './session.js';
import { listenForSignals } from './signals.js';

type RunInvocation = Invocation<typeof runFlags>;

export async function runSingle(invocation: RunInvocation, command: TfCommand): Promise<number> {
  const { flags, log } = invocation;
  const session = openSession(invocation, { command: command.name, args: command.args, listener: openReporter(invocation), interrupts: listenForSignals(log) });
  if (/^(version|--?version|-v)$/.test(command.name) && !isFile(configPathFor(invocation, session.loader))) return runWithoutUnit(session, command);
  const unit = await unitFor(invocation, session);
  if (flags['forbid-destroy'] && ['apply', 'destroy', 'plan'].includes(command.name) && planFileOf(command) === undefined) {
    return runGuarded(invocation, session, unit, command);
  }
  if (flags['destroy-dependencies-check'] && isDestroy(command)) await checkDependents(invocation, session, unit);
  const request = { command, alone: true, stdin: true, replan: flags.replan, forbidDestroy: flags['forbid-destroy'] };
  const { exitCode } = await runAlone(session, unit, command, () => runUnit(session, unit, request));
  return session.interrupts.interrupted ? exitCode || interruptedExitCode : exitCode;
}

export async function unitFor(invocation: Invocation<typeof sessionFlags>, session: Session): Promise<Unit> {
  const configPath = configPathFor(invocation, session.loader);
  if (isFile(configPath) || isBareUnit(dirname(configPath))) return session.unitAt(configPath);
  const { migrationHint } = await import('../host/legacy-config.js');
  const advice = migrationHint(invocation.workingDir) || ' Go to a unit\'s folder, or use "tfo run-all" for the units below this one.';
  throw new TfoError(`There is no ${configPath}.${advice}`);
}

async function runWithoutUnit({ options: { tfPath, workingDir, env }, binaries, interrupts }: Session, { name, args }: TfCommand): Promise<number> {
  return runChild((await binaries.find(tfPath, workingDir)).path, [name, ...args], { cwd: workingDir, env, interrupts });
}

/** The plan must be seen before it is applied, which is what a reviewed run of one unit does. */
async function runGuarded(invocation: RunInvocation, session: Session, unit: Unit, command: TfCommand): Promise<number> {
  const [{ runAll }, { runAllOptionsOf }] = await Promise.all([import('../run/run-all.js'), import('./run-many.js')]);
  const selection = { units: [{ ...unit, dependencies: [], level: 0 }], order: new Map([[unit.dir, []]]), leftOut: [], dispose: (): void => {} };
  const options = runAllOptionsOf(invocation, command);
  return (await runAll(session, selection, { ...options, approved: options.approved || isOn(command.args, 'auto-approve') })).exitCode;
}

async function checkDependents({ env, log, flags }: RunInvocation, session: Session, unit: Unit): Promise<void> {
  const { selectUnits } = await import('../graph/select-units.js');
  const { units } = await selectUnits({ loader: session.loader, workingDir: unit.dir, env, log, tolerant: true, options: { graph: true } });
  const names = units.filter(({ dir }) => dir !== unit.dir).map(({ name }) => `  ${name}`);
  if (names.length === 0) return;
  log.warn(`These units depend on this one:\n${names.join('\n')}`);
  if (!flags['non-interactive'] && !(await session.confirm('Destroy it all the same?'))) throw new TfoError('Cancelled. Nothing was destroyed.');
}
