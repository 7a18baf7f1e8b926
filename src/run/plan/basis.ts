import { describeOutput, type UnitConfig } from '../../config/index.js';
import type { Basis } from '../events.js';

/** For a unit that was evaluated from its dependencies' states alone. */
export function basisFromState({ usedOutputs }: UnitConfig): Basis[] {
  return usedOutputs.map((used) => ({ kind: used.mocked ? 'mock' : 'state', output: describeOutput(used) }));
}
