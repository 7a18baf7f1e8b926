// What every command that runs many units does first.
import type { TfCommand } from '../engine/arguments.js';
import type { Selection } from '../graph/selection.js';
import type { Environment } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import type { Session } from '../run/session.js';
import type { QueueOptions } from '../run/unit-set.js';
import type { Invocation } from './command.js';
import type { queueFlags } from './flags/queue.js';
import type { manyUnitsFlags } from './flags/run.js';
import type { FlagValues } from './flags/spec.js';
import { openReporter } from './reporter.js';
import { selectFor } from './selection.js';
import { openSession } from './session.js';
import { listenForSignals } from './signals.js';
import { generateStacksFor } from './stacks.js';

/** Generates stacks, selects the units, and hands both to `use`. */
export async function withManyUnits<Result>(
  invocation: Invocation<typeof manyUnitsFlags>,
  command: TfCommand,
  use: (session: Session, selection: Selection) => Promise<Result>,
): Promise<Result> {
  const listener = openReporter(invocation);
  const session = openSession(invocation, { command: command.name, args: command.args, manyUnits: true, listener, interrupts: listenForSignals(invocation.log) });
  await generateStacksFor(invocation, session);
  const envFor = async (path: string): Promise<Environment> => (await session.evaluationFor(path)).env ?? invocation.env;
  const authenticates = session.credentials.hasProvider && !invocation.flags['no-discovery-auth-provider-cmd'];
  const selection = await selectFor(invocation, { loader: session.loader, command: command.name, envFor: authenticates ? envFor : undefined });
  try {
    if (selection.units.length === 0) {
      const hint = (await import('../host/legacy-config.js')).migrationHint(invocation.workingDir);
      if (hint) throw new TfoError(`There is no unit in ${invocation.workingDir}.${hint}`);
      invocation.log.warn(`No unit is selected in ${invocation.workingDir}.`);
    }
    return await use(session, selection);
  } finally {
    selection.dispose();
  }
}

export function queueOptionsOf(flags: FlagValues<typeof queueFlags>): QueueOptions {
  if (flags.parallelism === 0) throw new TfoError('--parallelism must be at least 1.');
  return {
    parallelism: flags.parallelism,
    failFast: flags['fail-fast'],
    ignoreDependencyErrors: flags['ignore-dependency-errors'],
    ignoreDependencyOrder: flags['ignore-dependency-order'],
  };
}
