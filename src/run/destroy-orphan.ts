// Lets a destroy that stopped half-way go on, although some dependencies have no outputs left.
import type { OutputsSource, UnitConfig } from '../config/index.js';
import type { TfCommand } from '../engine/arguments.js';
import { withPlaceholders } from '../engine/unknowns/expression.js';
import { asDeclared } from '../engine/unknowns/rewrite.js';
import { containsUnknown, type DiagnosticError } from '../hcl/index.js';
import { TfoError } from '../host/errors.js';
import { reachOf, unknownVariables } from './plan/unknown-inputs.js';
import type { UnitOutcome } from './queue.js';
import type { Session, Unit } from './session.js';
import { runCommand } from './unit/command.js';
import { Refusal } from './unit/error-rules.js';
import { withExtraArguments } from './unit/extra-arguments.js';
import { isProtectedFrom, protectedOutcome } from './unit/guards.js';
import { runInUnit } from './unit/lifecycle.js';

/** `cause` is why the unit's config could not be evaluated; it is thrown again if missing outputs are not to blame. */
export async function destroyOrphan(session: Session, unit: Unit, command: TfCommand, cause: DiagnosticError): Promise<UnitOutcome> {
  const evaluation = { command: command.name, args: command.args };
  const fromState = session.outputs.sourceFor(unit.configPath);
  let anyMissing = false;
  const outputs: OutputsSource = async (dependency) => {
    const found = await fromState(dependency);
    anyMissing ||= !found || found === 'unknown' || found.size === 0;
    return found && found !== 'unknown' && found.size > 0 ? found : 'unknown';
  };
  const evaluated = await session.resolve(unit.configPath, { ...evaluation, outputs }).catch(orUndefined);
  if (!anyMissing) throw cause;

  const state = await session.locate(unit.configPath, evaluation).then((config) => session.outputs.peek(config)).catch(orUndefined);
  if (state?.resourceCount === 0 && state.outputs.size === 0) return { status: 'unchanged', cause: 'there is nothing left to destroy' };
  if (!evaluated) throw cause;
  if (isProtectedFrom(evaluated, command)) return protectedOutcome;

  const mocked: UnitConfig = await session.resolve(unit.configPath, { ...evaluation, missingOutputs: 'mock-or-unknown' });
  return runInUnit(session, { unit, config: evaluated, command: command.name }, {
    init: true,
    async run(active) {
      // Destroying goes by the state, so stand-ins are harmless unless they choose where a provider connects.
      const unknowns = await unknownVariables(active, withExtraArguments(evaluated, active.workingDir, command));
      const steering = [...reachOf(active).behindSettings()].filter((name) => unknowns.has(name));
      if (steering.length > 0) throw new Refusal(`${cause.message}\nA stand-in is not safe here: var.${steering[0]} configures a provider.`);
      const standIns = [...unknowns.keys()].map((name) => {
        const value = mocked.inputs.get(name)!;
        return [name, containsUnknown(value) ? withPlaceholders(asDeclared(value, active.module.variables.get(name)!)) : value] as const;
      });
      active.log.warn(`A dependency has no outputs left, so stand-ins are given for: ${[...unknowns.keys()].join(', ') || 'nothing'}.`);
      active.inputs = new Map([...active.inputs, ...standIns]);
      return runCommand(active, command);
    },
  });
}

function orUndefined(error: unknown): undefined {
  if (error instanceof TfoError) return undefined;
  throw error;
}
