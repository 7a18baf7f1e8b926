import { readState, type StateContext } from '../../src/backend/index.js';
import { fromPlain, toPlain, type ObjectValue } from '../../src/hcl/index.js';

export const configOf = (options: object) => (fromPlain(options) as ObjectValue).entries;

/** A state whose one output, `id`, is this text; with no text, the empty state that `init` may write. */
export function stateText(id?: string) {
  return JSON.stringify({ version: 4, serial: 3, lineage: 'line', outputs: id ? { id: { value: id, type: 'string' } } : {}, resources: [] });
}

/** The output `id`, "absent", or "doubt: " and the reason. */
export async function readId(backend: string, options: object, env: StateContext['env'], more: Partial<StateContext> = {}) {
  const state = await readState(backend, configOf(options), { workingDir: '/nowhere', env, ...more });
  return state.kind === 'found' ? toPlain(state.outputs.get('id')!) : state.kind === 'doubt' ? `doubt: ${state.reason}` : state.kind;
}
