// Two units on one state would destroy each other's resources.
import { join } from 'node:path';
import { stateLocation } from '../../backend/index.js';
import { formatRange } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import type { Session, Unit } from '../session.js';
import { extraVariables } from '../unit/extra-arguments.js';
import { placeOf } from '../unit/place.js';
import { backendOf } from './backend.js';
import { altersOutputs } from './direct.js';

export async function refuseSharedStates(session: Session, units: readonly Unit[], command: string): Promise<void> {
  const owners = new Map<string, string>();
  for (const unit of units) {
    // A config that cannot be evaluated yet says so when its unit runs.
    const found = await locationOf(session, unit, command).catch((error: unknown) => (error instanceof TfoError ? undefined : Promise.reject(error)));
    if (!found) continue;
    const first = owners.get(found.location);
    if (first !== undefined) throw new TfoError(`Two units keep their state in ${found.location}:\n  ${first}\n  ${found.owner}\nGive each its own key or path.`);
    owners.set(found.location, found.owner);
  }
}

async function locationOf(session: Session, unit: Unit, command: string): Promise<{ location: string; owner: string } | undefined> {
  const config = await session.locate(unit.configPath, { outputs: undefined });
  // A hook that selects a workspace sets units apart in a way that no config shows.
  if (altersOutputs(config)) return undefined;
  const place = placeOf(session, config);
  const { address } = place.layout;
  const backend = await backendOf(config, place, async () => (address.kind === 'local' ? join(address.location, address.subdir) : undefined));
  const env = { ...session.options.env, ...extraVariables(config, command) };
  const location = backend && stateLocation(backend.backend, backend.config, { workingDir: place.workingDir, env });
  return location ? { location, owner: `${unit.name}${config.remoteState ? ` (${formatRange(config.remoteState.range)})` : ''}` } : undefined;
}
