import { withLeadingArguments } from '../../engine/arguments.js';
import { runAll } from '../../run/run-all.js';
import { defineCommand } from '../command.js';
import { manyUnitsFlags } from '../flags/run.js';
import { queueOptionsOf, withManyUnits } from '../many-units.js';

export const command = defineCommand({
  usage: '[-- plan arguments]',
  examples: [
    ['tfo drift --report-file drift.md', 'Exit with 2 if anything differs from the code, and write what does'],
    ['tfo drift -- -refresh-only', 'Only what was changed outside TF'],
  ],
  flags: manyUnitsFlags,
  passThrough: true,
  run(invocation) {
    const plan = withLeadingArguments({ name: 'plan', args: [...invocation.args, ...invocation.rest] }, ['-lock=false', '-detailed-exitcode']);
    return withManyUnits(invocation, plan, async (session, selection) => {
      // Each unit is compared with what is deployed now, so none has to wait for another's plan.
      const { results, exitCode } = await runAll(session, selection, { ...queueOptionsOf(invocation.flags), command: plan, ignoreDependencyOrder: true });
      const drifted = results.filter((result) => result.status === 'succeeded' && result.exitCode === 2).map(({ unit }) => unit.name);
      if (drifted.length > 0) invocation.log.warn(`${drifted.length} of ${selection.units.length} units differ from their code: ${drifted.join(', ')}`);
      else if (exitCode === 0) invocation.log.info('No unit differs from its code.');
      return exitCode;
    });
  },
});
