// Moves and deletes state. Nothing is removed before its copy has been read back.
import { TfoError } from '../host/errors.js';
import type { Logger } from '../host/logger.js';
import { hasOutsideSettings, stateLocation, workspaceOf } from './location.js';
import { parseState } from './state-file.js';
import { openStore, type StateStore } from './store.js';
import type { RemoteState, StateContext } from './types.js';

export interface StatePlace {
  readonly remote: RemoteState;
  readonly context: StateContext;
}

export interface ChangeOptions {
  readonly logger: Logger;
  /** Go ahead although the bucket keeps no old versions. */
  readonly force?: boolean | undefined;
}

/** Moves the state of every workspace. Resolves to false, with nothing done, if only TF can reach one of the two places. */
export async function moveState(from: StatePlace, to: StatePlace, { logger, force }: ChangeOptions): Promise<boolean> {
  const [source, target] = [await open(from), await open(to)];
  if (!source || !target) return false;
  if (describe(from, 'default') === describe(to, 'default'))
    throw new TfoError(`Both units keep their state in ${describe(from, 'default')}.`);
  const workspaces = await source.workspaces();
  if (workspaces.length === 0) logger.warn(`There is no state to move in ${describe(from, 'default')}.`);
  else await requireVersioning(source, describe(from, 'default'), force);

  // Every refusal comes before the first change.
  const moves: { workspace: string; state: Buffer; present: Buffer | undefined }[] = [];
  for (const workspace of workspaces.filter((name) => describe(from, name) !== describe(to, name))) {
    await requireUnlocked(source, from, workspace);
    await requireUnlocked(target, to, workspace);
    const [state, present] = [await source.read(workspace), await target.read(workspace)];
    if (!state) continue;
    // An equal state is left from a move that was cut short, and `init` writes an empty one.
    if (present && !present.equals(state) && !isEmptyState(present))
      throw new TfoError(`${describe(to, workspace)} holds another state already. Nothing was moved.`);
    moves.push({ workspace, state, present });
  }
  for (const { workspace, state, present } of moves) {
    if (!present?.equals(state)) {
      if (present) await target.remove(workspace);
      await target.create(workspace, state);
    }
    if (!(await target.read(workspace))?.equals(state) || !(await source.read(workspace))?.equals(state)) {
      throw new TfoError(`${describe(from, workspace)} and its copy in ${describe(to, workspace)} differ. Both were kept.`);
    }
    await source.remove(workspace);
    // Two spellings of one place look like a good copy until the original is gone.
    if (!(await target.read(workspace))) {
      await source.create(workspace, state);
      throw new TfoError(`${describe(from, workspace)} and ${describe(to, workspace)} are the same place. The state was kept.`);
    }
    logger.info(`Moved ${describe(from, workspace)} to ${describe(to, workspace)}.`);
  }
  return true;
}

/** Deletes the state of the selected workspace, if `confirm` agrees. */
export async function deleteState(
  place: StatePlace,
  options: ChangeOptions & { confirm(question: string): Promise<boolean> },
): Promise<void> {
  const store = await open(place);
  if (!store) throw new TfoError(`tfo can delete state only in the s3, gcs and local backends, not in ${place.remote.backend}.`);
  const workspace = workspaceOf(place.context);
  const name = describe(place, workspace);
  if (!(await store.workspaces()).includes(workspace)) return options.logger.info(`There is no state in ${name}.`);
  await requireVersioning(store, name, options.force);
  await requireUnlocked(store, place, workspace);
  if (!(await options.confirm(`Delete the state in ${name}?`))) return options.logger.info(`Kept ${name}.`);
  await store.remove(workspace);
  options.logger.info(`Deleted ${name}.`);
}

export function isEmptyState(bytes: Buffer | string): boolean {
  const state = parseState(bytes.toString());
  return state.kind === 'found' && state.resourceCount === 0 && state.outputs.size === 0;
}

function open({ remote, context }: StatePlace): Promise<StateStore | undefined> {
  if (hasOutsideSettings(context))
    throw new TfoError('TF_CLI_ARGS sets backend or state arguments, so remote_state may not tell where the state is. Unset it.');
  return openStore(remote, context);
}

async function requireVersioning(store: StateStore, name: string, force: boolean | undefined): Promise<void> {
  if (force || (await store.isVersioned())) return;
  throw new TfoError(`The bucket of ${name} is not versioned, so a mistake could not be undone. Use --force to go ahead.`);
}

async function requireUnlocked(store: StateStore, place: StatePlace, workspace: string): Promise<void> {
  if (await store.isLocked(workspace))
    throw new TfoError(`${describe(place, workspace)} is locked. Wait for the run that holds it, or use force-unlock.`);
}

function describe({ remote, context }: StatePlace, workspace: string): string {
  return stateLocation(remote.backend, remote.config, { ...context, workspace }) ?? `the ${remote.backend} backend`;
}
