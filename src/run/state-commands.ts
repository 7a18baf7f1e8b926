// Bootstraps, moves and deletes the state of units.
import { writeFileSync } from 'node:fs';
import { deleteState, isEmptyState, moveState, type ChangeOptions, type StatePlace } from '../backend/change-state.js';
import type { StateConfig } from '../config/index.js';
import { objectValue, toJson } from '../hcl/index.js';
import { TfoError } from '../host/errors.js';
import { removeScratch, scratchPath } from '../host/scratch.js';
import { backendOf } from './outputs/backend.js';
import { altersOutputs } from './outputs/direct.js';
import type { Session, Unit } from './session.js';
import { extraVariables } from './unit/extra-arguments.js';
import { runInUnit } from './unit/lifecycle.js';
import { placeOf } from './unit/place.js';
import { captureTf } from './unit/tf.js';

/** The session's bootstrap policy must allow it. Being asked for, it overrides `disable_init`. */
export async function bootstrapUnit(session: Session, unit: Unit): Promise<void> {
  const config = await session.locate(unit.configPath);
  const logger = session.loggerFor(unit);
  if (config.remoteState?.backend !== 's3' && config.remoteState?.backend !== 'gcs') {
    return logger.info('Nothing to bootstrap: that takes a remote_state block for s3 or gcs.');
  }
  const place = await statePlaceOf(session, config);
  await session.backends.ensureBackend({ ...(place?.remote ?? config.remoteState), disableInit: false }, await contextOf(session, config));
}

export async function deleteUnitState(
  session: Session,
  unit: Unit,
  options: Omit<Parameters<typeof deleteState>[1], 'logger'>,
): Promise<void> {
  const config = await session.locate(unit.configPath);
  const logger = session.loggerFor(unit);
  if (!config.remoteState) return logger.info('Nothing to delete: there is no remote_state block.');
  const place = altersOutputs(config) ? undefined : await statePlaceOf(session, config);
  if (!place) throw new TfoError('A hook or an argument may choose which state this unit uses, so tfo deletes none.');
  return deleteState(place, { ...options, logger });
}

export async function moveUnitState(session: Session, from: Unit, to: Unit, options: ChangeOptions): Promise<void> {
  const [source, target] = [await session.locate(from.configPath), await session.locate(to.configPath)];
  const [sourcePlace, targetPlace] = [await statePlaceOf(session, source), await statePlaceOf(session, target)];
  if (target.remoteState) await session.backends.ensureBackend(target.remoteState, await contextOf(session, target));
  // An encrypted state can be moved as it is only to a unit with the same key.
  const isDirect = sourcePlace && targetPlace && encryptionOf(source) === encryptionOf(target);
  if (isDirect && (await moveState(sourcePlace, targetPlace, options))) return;

  const state = await runState(session, from, ['pull']);
  if (state.trim() === '' || isEmptyState(state)) return options.logger.warn(`There is no state to move in ${from.name}.`);
  const path = scratchPath('moved.tfstate');
  try {
    writeFileSync(path, state, { mode: 0o600 });
    // TF refuses to push over a state of another lineage, or a newer one.
    await runState(session, to, ['push', path]);
  } finally {
    removeScratch(path);
  }
  options.logger.warn(
    `Copied the selected workspace's state from ${from.name} to ${to.name}. The old state is still there; remove it yourself.`,
  );
}

async function runState(session: Session, unit: Unit, args: readonly string[]): Promise<string> {
  const config = await session.resolve(unit.configPath, { command: 'state', args, missingOutputs: 'mock-or-unknown' });
  let output: string | undefined;
  await runInUnit(
    session,
    { unit, config, command: 'state', quiet: true },
    {
      init: true,
      async run(active) {
        output = await captureTf(active, { name: 'state', args });
        return {};
      },
    },
  );
  if (output === undefined) throw new TfoError(`state ${args[0]} failed in ${unit.name}.`);
  return output;
}

/** Undefined if only TF can tell the backend. */
async function statePlaceOf(session: Session, config: StateConfig): Promise<StatePlace | undefined> {
  const place = placeOf(session, config);
  const context = await contextOf(session, config);
  const moduleDir = async (): Promise<string> =>
    (await session.sources.fetch(place.layout.address, { env: context.env, version: config.terraform.version })).dir;
  const remote = await backendOf(config, place, moduleDir);
  return remote && { remote, context };
}

async function contextOf(session: Session, config: StateConfig): Promise<StatePlace['context'] & { unitDir: string }> {
  const env = { ...(await session.environmentFor(config)), ...extraVariables(config, 'init'), ...extraVariables(config, 'apply') };
  return { unitDir: config.dir, workingDir: placeOf(session, config).workingDir, env };
}

function encryptionOf({ remoteState }: StateConfig): string {
  return toJson(objectValue(new Map(remoteState?.encryption)));
}
