import { resolve } from 'node:path';
import type { TfCommand } from '../engine/arguments.js';
import { runAll, type RunAllOptions } from '../run/run-all.js';
import type { Invocation } from './command.js';
import type { runFlags } from './flags/run.js';
import { queueOptionsOf, withManyUnits } from './many-units.js';

export async function runMany(invocation: Invocation<typeof runFlags>, command: TfCommand): Promise<number> {
  return (await withManyUnits(invocation, command, (session, selection) => runAll(session, selection, runAllOptionsOf(invocation, command)))).exitCode;
}

export function runAllOptionsOf({ flags, workingDir, env }: Invocation<typeof runFlags>, command: TfCommand): RunAllOptions {
  return {
    ...queueOptionsOf(flags),
    command,
    approved: flags['non-interactive'],
    noAutoApprove: flags['no-auto-approve'] ?? env['TERRAGRUNT_AUTO_APPROVE'] === 'false',
    noPlanThrough: flags['no-plan-through'],
    outDir: flags['out-dir'] && resolve(workingDir, flags['out-dir']),
    jsonOutDir: flags['json-out-dir'] && resolve(workingDir, flags['json-out-dir']),
    replan: flags.replan,
    forbidDestroy: flags['forbid-destroy'],
    resume: flags.resume,
    skipUnchanged: flags['skip-unchanged'],
  };
}
