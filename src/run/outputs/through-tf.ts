// Asks TF for a unit's outputs.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { backendFileText, workspaceOf, type RemoteState } from '../../backend/index.js';
import type { StateConfig, UnitConfig } from '../../config/index.js';
import { parseOutputs, type Outputs } from '../../engine/plan-json.js';
import { EMPTY_OBJECT, stringValue } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import type { Session } from '../session.js';
import type { UnitJob } from '../unit/active-unit.js';
import { withExtraArguments } from '../unit/extra-arguments.js';
import { withHooks } from '../unit/hooks.js';
import { holdUnit, runInUnit } from '../unit/lifecycle.js';
import { placeOf } from '../unit/place.js';
import { captureTf } from '../unit/tf.js';
import { backendOf } from './backend.js';
import { altersOutputs } from './direct.js';

const outputJson = { name: 'output', args: ['-json'] };

export async function readThroughTf(session: Session, config: StateConfig): Promise<Outputs> {
  const { remoteState } = config;
  const standsAlone = remoteState && !remoteState.disableDependencyOptimization && !altersOutputs(config);
  const backend = standsAlone ? await backendOf(config, placeOf(session, config), async () => undefined) : undefined;
  return parseOutputs(await (backend ? fromBackendAlone(session, config, backend) : fromWholeUnit(session, config)));
}

/** A folder with nothing but the backend block is enough, so the unit's source is not fetched and its inputs are not evaluated. */
function fromBackendAlone(session: Session, config: StateConfig, { backend, config: settings }: RemoteState): Promise<string> {
  return holdUnit(session, jobFor(session, withoutInputs(config)), async (unit) => {
    const cwd = join(unit.place.layout.unitCacheDir, '.tfo-outputs');
    const { base } = await unit.environment('output');
    const env = { TF_DATA_DIR: join(cwd, '.terraform'), TF_WORKSPACE: workspaceOf({ workingDir: unit.workingDir, env: base }) };
    const located = new Map(settings);
    for (const [name, standard] of backend === 'local' ? Object.entries({ path: 'terraform.tfstate', workspace_dir: 'terraform.tfstate.d' }) : []) {
      const given = settings.get(name);
      located.set(name, stringValue(resolve(unit.workingDir, given?.kind === 'string' ? given.value : standard)));
    }
    rmSync(cwd, { recursive: true, force: true });
    mkdirSync(cwd, { recursive: true, mode: 0o700 });
    try {
      writeFileSync(join(cwd, 'backend.tf'), backendFileText(backend, located, config.remoteState?.encryption), { mode: 0o600 });
      await captureTf(unit, { name: 'init', args: ['-get=false'] }, { cwd, env: { ...env, TF_WORKSPACE: 'default' } });
      return await captureTf(unit, outputJson, { cwd, env });
    } finally {
      rmSync(cwd, { recursive: true, force: true });
    }
  });
}

async function fromWholeUnit(session: Session, { configPath }: StateConfig): Promise<string> {
  const config = await session.resolve(configPath, { ...outputJson, command: 'output', missingOutputs: 'mock-or-unknown' });
  let json: string | undefined;
  await runInUnit(session, jobFor(session, config), {
    init: true,
    run: (unit) =>
      withHooks(unit, { name: 'output' }, async () => {
        json = await captureTf(unit, withExtraArguments(config, unit.workingDir, outputJson));
        return {};
      }),
  });
  if (json === undefined) throw new TfoError('Reading them failed. An "ignore" rule does not cover that, because the outputs would be wrong.');
  return json;
}

function jobFor(session: Session, config: UnitConfig): UnitJob {
  return { unit: session.unitAt(config.configPath), config, command: 'output', quiet: true };
}

function withoutInputs(config: StateConfig): UnitConfig {
  const nothing = { inputs: new Map(), features: new Map(), dependencies: [], usedOutputs: [], reads: [], errors: { retry: [], ignore: [] } };
  return { ...config, ...nothing, preventDestroy: false, skip: false, toValue: () => EMPTY_OBJECT };
}
