// Lists and forgets the editions of units, which are TF workspaces.
import { defaultEdition } from '../../config/instance/instance.js';
import { parseState } from '../../backend/index.js';
import { TfoError } from '../../host/errors.js';
import type { Session, Unit } from '../session.js';
import type { ActiveUnit } from '../unit/active-unit.js';
import { runInUnit } from '../unit/lifecycle.js';
import type { Deployment } from '../unit/place.js';
import { captureTf } from '../unit/tf.js';
import { inheritedEditions } from './state.js';

const inDefaultWorkspace = { env: { TF_WORKSPACE: 'default' } };

/** The unit's editions in the session's context, the default one included. */
export function editionsOf(session: Session, unit: Unit): Promise<string[]> {
  // Any edition's folder knows of all of them, while the plain one may keep its workspaces elsewhere.
  const viewer = session.instance.isPlain ? session.forInstance({ edition: 'any' }) : session;
  return inUnit(viewer, unit, async (active) => {
    const prefix = (active.config as Deployment).deployment?.workspacePrefix ?? '';
    const listing = await captureTf(active, { name: 'workspace', args: ['list'] }, inDefaultWorkspace);
    const workspaces = [...listing.matchAll(/^[* ] (\S+)\r?$/gm)].map(([, name]) => name!);
    const names = workspaces.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length));
    return [...new Set([defaultEdition, ...names.filter((name) => !name.includes('__')), ...inheritedEditions(session.instance, unit.dir)])];
  });
}

/** How many resources the unit has in the session's context and edition. */
export async function resourceCountOf(session: Session, unit: Unit): Promise<number> {
  const direct = await session.outputs.peek(await session.locate(unit.configPath));
  if (direct?.resourceCount !== undefined) return direct.resourceCount;
  const text = await inUnit(session, unit, (active) => captureTf(active, { name: 'state', args: ['pull'] }));
  const state = text.trim() === '' ? undefined : parseState(text);
  if (state?.kind === 'doubt') throw new TfoError(`Cannot tell whether ${unit.name} still has resources. ${state.reason}`);
  return state?.kind === 'found' ? state.resourceCount : 0;
}

/** Deletes the workspace of the session's edition. TF itself refuses while it holds resources. */
export async function forgetEdition(session: Session, unit: Unit): Promise<void> {
  await inUnit(session, unit, (active) => captureTf(active, { name: 'workspace', args: ['delete', (active.config as Deployment).deployment!.workspace] }, inDefaultWorkspace));
}

async function inUnit<Result>(session: Session, unit: Unit, use: (active: ActiveUnit) => Promise<Result>): Promise<Result> {
  const config = await session.resolve(unit.configPath, { command: 'workspace', missingOutputs: 'mock-or-unknown' });
  const results: Result[] = [];
  await runInUnit(session, { unit, config, command: 'workspace', quiet: true }, { init: true, run: async (active) => (results.push(await use(active)), {}) });
  if (results.length === 0) throw new TfoError(`Cannot read the workspaces of ${unit.name}.`);
  return results[0]!;
}
