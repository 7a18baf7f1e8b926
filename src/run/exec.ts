// Runs any program as TF would be run: with the unit's files in place, and its inputs and credentials in the environment.
import type { UnitOutcome } from './queue.js';
import type { Session, Unit } from './session.js';
import { withHooks } from './unit/hooks.js';
import { runInUnit } from './unit/lifecycle.js';
import { failureOf, runProcess } from './unit/process.js';

export interface ExecRequest {
  readonly program: string;
  readonly args: readonly string[];
  /** Where TF runs, in place of the unit's folder. */
  readonly inWorkingDir?: boolean | undefined;
}

export async function execInUnit(session: Session, unit: Unit, { program, args, inWorkingDir }: ExecRequest): Promise<UnitOutcome> {
  const config = await session.resolve(unit.configPath);
  return runInUnit(session, { unit, config, command: 'exec', stdin: true, quiet: true }, {
    init: false,
    run: (active) =>
      withHooks(active, { name: 'exec' }, async () => {
        const { env } = await active.environment('exec');
        const cwd = inWorkingDir ? active.workingDir : unit.dir;
        const result = await runProcess(active, program, args, { cwd, env, role: 'result', stdin: true, direct: true, ownsTerminal: process.stdin.isTTY, interruptGroup: true });
        if (result.exitCode !== 0) throw failureOf(program, result);
        return {};
      }),
  });
}
