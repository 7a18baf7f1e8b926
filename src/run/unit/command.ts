// Runs a TF command between its hooks in a unit that is ready for it.
import { randomUUID } from 'node:crypto';
import { changesState, isOn, planFileOf, printsResult, type TfCommand } from '../../engine/arguments.js';
import { ChangeScanner } from '../../engine/output-text.js';
import type { UnitOutcome } from '../queue.js';
import type { ActiveUnit } from './active-unit.js';
import { withExtraArguments } from './extra-arguments.js';
import { withHooks } from './hooks.js';
import { copyLockFileBack, runInit } from './init.js';
import { withTwinsUpdated } from './place.js';
import { runTf, tfFailure } from './tf.js';

/** `afterwards` runs if TF succeeded, before the after hooks. */
export async function runCommand(unit: ActiveUnit, asked: TfCommand, afterwards?: (command: TfCommand) => void): Promise<UnitOutcome> {
  const run = async (): Promise<UnitOutcome> => {
    if (asked.name === 'init') return runInit(unit, asked, 'command').then(() => ({}));
    return withHooks(unit, { name: asked.name }, async () => {
      const command = withExtraArguments(unit.config, unit.workingDir, asked);
      const outcome = await execute(unit, command);
      afterwards?.(command);
      return outcome;
    });
  };
  if (!changesState(asked)) return run();
  unit.record.update({ clean: undefined, generation: randomUUID() });
  return withTwinsUpdated(unit.place, run).finally(() => {
    unit.session.outputs.forget(unit.config.configPath);
    unit.session.loader.refresh();
  });
}

async function execute(unit: ActiveUnit, command: TfCommand): Promise<UnitOutcome> {
  const printsPlan = ['plan', 'apply', 'destroy'].includes(command.name) && planFileOf(command) === undefined && !isOn(command.args, 'json');
  const scanner = printsPlan ? new ChangeScanner() : undefined;
  const result = await runTf(unit, command, {
    role: printsResult(command) ? 'result' : 'command',
    intercept: (emit) => (stream, chunk) => {
      if (stream === 'stdout') scanner?.write(chunk);
      return emit(stream, chunk);
    },
  });
  const hasChanges = result.exitCode === 2 && command.name === 'plan' && !/^(Error: |panic: )/m.test(result.stderr());
  if (result.exitCode !== 0 && !hasChanges) throw tfFailure(unit, command, result);
  if (command.name === 'providers') copyLockFileBack(unit);
  return { exitCode: result.exitCode, changes: scanner?.changes };
}
