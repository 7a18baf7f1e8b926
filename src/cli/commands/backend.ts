import { resolve } from 'node:path';
import { errorMessage, TfoError } from '../../host/errors.js';
import type { Session, Unit } from '../../run/session.js';
import { bootstrapUnit, deleteUnitState, moveUnitState } from '../../run/state-commands.js';
import { defineCommand, type Invocation } from '../command.js';
import { queueFlags } from '../flags/queue.js';
import { reportFlags } from '../flags/report.js';
import { sessionFlags } from '../flags/run.js';
import { selectionFlags } from '../flags/selection.js';
import { defineFlags } from '../flags/spec.js';
import { openReporter } from '../reporter.js';
import { unitFor } from '../run-single.js';
import { selectFor } from '../selection.js';
import { openSession } from '../session.js';
import { listenForSignals } from '../signals.js';

const baseFlags = defineFlags({ ...sessionFlags, ...reportFlags });
const unitsFlags = defineFlags({
  all: { type: 'boolean', short: 'a', describe: 'Do it for every unit below this folder' },
  'fail-fast': queueFlags['fail-fast'],
  ...selectionFlags,
  ...baseFlags,
});
const forceFlag = defineFlags({ force: { type: 'boolean', describe: 'Go ahead although the bucket is not versioned' } });

export const bootstrap = defineCommand({
  examples: [['tfo backend bootstrap --all', 'Create every state bucket and lock table that the units below this folder need']],
  flags: unitsFlags,
  run: (invocation) => forEachUnit({ ...invocation, flags: { ...invocation.flags, 'backend-bootstrap': true } }, bootstrapUnit),
});

export const remove = defineCommand({
  examples: [['tfo backend delete', "Delete this unit's state, after asking"]],
  flags: defineFlags({ ...forceFlag, ...unitsFlags }),
  run(invocation) {
    const { flags, interactive } = invocation;
    if (!interactive && !flags['non-interactive'])
      throw new TfoError('There is no terminal to ask on. Use --non-interactive to delete without being asked.');
    return forEachUnit(invocation, (session, unit) =>
      deleteUnitState(session, unit, { force: flags.force, confirm: async (question) => !interactive || session.confirm(question) }),
    );
  },
});

export const migrate = defineCommand({
  usage: 'OLD_UNIT NEW_UNIT',
  examples: [['tfo backend migrate app web', 'Move the state of the unit app to the unit web']],
  flags: defineFlags({ ...forceFlag, ...baseFlags }),
  async run(invocation) {
    const { args, flags, workingDir, log } = invocation;
    if (args.length !== 2) throw new TfoError('Name two units, as in "tfo backend migrate OLD_UNIT NEW_UNIT".');
    const session = open(invocation, true);
    const unitIn = (dir: string): Promise<Unit> => unitFor({ ...invocation, workingDir: resolve(workingDir, dir) }, session);
    await moveUnitState(session, await unitIn(args[0]!), await unitIn(args[1]!), { logger: log, force: flags.force });
  },
});

function open(invocation: Invocation<typeof baseFlags>, manyUnits: boolean | undefined): Session {
  return openSession(invocation, { manyUnits, listener: openReporter(invocation), interrupts: listenForSignals(invocation.log) });
}

async function forEachUnit(
  invocation: Invocation<typeof unitsFlags>,
  work: (session: Session, unit: Unit) => Promise<void>,
): Promise<void> {
  const { flags, args, name } = invocation;
  if (args.length > 0) throw new TfoError(`tfo ${name} takes no arguments; choose a unit with --working-dir.`);
  const session = open(invocation, flags.all);
  if (!flags.all) return work(session, await unitFor(invocation, session));

  const selection = await selectFor(invocation, { loader: session.loader });
  // Dependents go first, since finding a unit's state may need the outputs in another's.
  const units = name.endsWith('delete') ? selection.units.toReversed() : selection.units;
  let failures = 0;
  try {
    for (const unit of units) {
      if (session.interrupts.interrupted) throw new TfoError('Interrupted.');
      await work(session, unit).catch((error: unknown) => {
        if (flags['fail-fast'] || !(error instanceof TfoError)) throw error;
        session.loggerFor(unit).error(errorMessage(error));
        failures++;
      });
    }
  } finally {
    selection.dispose();
  }
  if (failures > 0) throw new TfoError(`tfo ${name} failed in ${failures} of ${units.length} units.`);
}
