// Gives each context and edition of a unit a state of its own.
import { readdirSync } from 'node:fs';
import { basename, isAbsolute, join, resolve } from 'node:path';
import { stateLocation, type RemoteState } from '../../backend/index.js';
import type { RemoteStateConfig, StateConfig } from '../../config/index.js';
import { listContexts } from '../../config/instance/contexts.js';
import { defaultEdition, instanceHash, instanceVariables, type Instance, type UnitInstance } from '../../config/instance/instance.js';
import { stringValue, type Value } from '../../hcl/index.js';
import { isBareUnit } from '../../host/bare-units.js';
import { TfoError } from '../../host/errors.js';
import { isDirectory, readIfExists } from '../../host/files.js';
import { mapLeaves } from '../../engine/map-leaves.js';
import { backendOf } from '../outputs/backend.js';
import type { Session } from '../session.js';
import { placeOf } from '../unit/place.js';
import { contextBackend } from './context-backend.js';

export interface InstanceState {
  readonly remoteState: RemoteStateConfig | undefined;
  /** What starts the name of each of the context's workspaces; "" if an edition's name is the workspace's. */
  readonly workspacePrefix: string;
  /** It is a local state that tf-tasks made. Once that is empty the context moves to its own, which TF accepts only in another folder. */
  readonly inherited?: boolean;
}

export async function instanceState(session: Session, config: StateConfig, instance: Instance): Promise<InstanceState> {
  const unit = instance.of(config.dir);
  const declared = await declaredBackend(session, config);
  const { context } = unit;
  const isOpen = !config.remoteState && (declared?.config.size === 0 || isBareUnit(config.dir));
  const fromContext = context && isOpen && session.options.env['TFT_REMOTE_BACKEND'] !== 'false' ? contextBackend(context, unit) : undefined;
  // A bare unit without a backend block was initialised with `tft:init:local`, whatever its context says.
  if (fromContext && (declared?.backend === 's3' || (declared?.backend === 'local' && !isBareUnit(config.dir)))) {
    await refuseSharing(instance, unit, async (other) => {
      const settings = contextBackend(other.context!, other);
      return settings && locationOf({ backend: 's3', config: settings }, config);
    });
    return { remoteState: overriding(config, 's3', fromContext), workspacePrefix: '' };
  }

  const isLocal = declared?.backend === 'local' || (isBareUnit(config.dir) && session.options.env['TFT_REMOTE_BACKEND'] === 'false');
  const path = declared?.backend === 'local' ? textOf(declared.config.get('path')) : undefined;
  if (isLocal && !isAbsolute(path ?? '')) {
    // In the working directory it would go with the cache.
    if (context?.name === 'terraform') throw new TfoError(`The context "terraform" would share terraform.tfstate in ${config.dir} with runs that have no context. Rename it.`);
    const inherited = context !== undefined && isBareUnit(config.dir) && ownsPlainState(config.dir, instance, unit);
    const file = resolve(config.dir, context && !inherited ? `${context.name}.tfstate` : (path ?? 'terraform.tfstate'));
    return { remoteState: overriding(config, 'local', localSettings(file)), workspacePrefix: '', inherited };
  }
  const workspacePrefix = context && !(await followsContext(session, config, instance, unit, declared)) ? `${context.name}__` : '';
  const keepsWorkspaces = !isLocal || isAbsolute(textOf(declared?.config.get('workspace_dir')) ?? '');
  return { remoteState: keepsWorkspaces ? config.remoteState : overriding(config, 'local', localSettings(path!)), workspacePrefix };
}

/** The context's editions that tf-tasks made. They may lie apart from its other workspaces. */
export function inheritedEditions(instance: Instance, dir: string): string[] {
  const folder = join(dir, 'terraform.tfstate.d');
  if (instance.context === undefined || !isBareUnit(dir) || !isDirectory(folder)) return [];
  return readdirSync(folder).filter((edition) => {
    if (!stateInUse(join(folder, edition, 'terraform.tfstate'))) return false;
    const candidate = instance.with({ edition });
    return ownsPlainState(dir, candidate, candidate.of(dir));
  });
}

function declaredBackend(session: Session, config: StateConfig): Promise<RemoteState | undefined> {
  const place = placeOf(session, config);
  return backendOf(config, place, async () => (await session.sources.fetch(place.layout.address, { version: config.terraform.version })).dir);
}

/** Whether the config itself puts the context into the state's location. If it does, no two contexts may agree. */
async function followsContext(session: Session, config: StateConfig, instance: Instance, unit: UnitInstance, declared: RemoteState | undefined): Promise<boolean> {
  const locate = async (variables: ReadonlyMap<string, Value>): Promise<string | undefined> => {
    const evaluation = await session.evaluationFor(config.configPath, { variables });
    const backend = await session.loader.locate(config.configPath, evaluation).then((other) => declaredBackend(session, other));
    return backend && locationOf(backend, config);
  };
  const orUnknown = (error: unknown): Promise<undefined> => (error instanceof TfoError ? Promise.resolve(undefined) : Promise.reject(error));
  const own = declared && locationOf(declared, config);
  if (own === undefined) return false;
  const altered = [...instanceVariables(unit)].map(([name, value]) => [name, name === 'edition' ? value : mapLeaves(value, differently)] as const);
  if ((await locate(new Map(altered)).catch(orUnknown)) === own) return false;
  await refuseSharing(instance, unit, (other) => locate(instanceVariables(other)).catch(orUnknown));
  return true;
}

async function refuseSharing(instance: Instance, unit: UnitInstance, locate: (unit: UnitInstance) => Promise<string | undefined>): Promise<void> {
  const { contextsDir, name } = unit.context!;
  const own = await locate(unit);
  for (const other of own === undefined ? [] : listContexts(contextsDir).filter((candidate) => candidate !== name)) {
    if ((await locate(instance.with({ context: other }).of(unit.dir))) !== own) continue;
    throw new TfoError(`The contexts "${name}" and "${other}" would both keep the state of ${unit.unitName} in ${own}. Give each its own bucket, folder or key.`);
  }
}

/**
 * tf-tasks keeps one local state for a unit, whichever context it was applied with. It belongs to the context
 * whose hash or environment it holds, or to the only one. A new edition goes where the default one is.
 */
function ownsPlainState(dir: string, instance: Instance, unit: UnitInstance): boolean {
  const nameFor = (stem: string): string => (unit.edition === defaultEdition ? `${stem}.tfstate` : join(`${stem}.tfstate.d`, unit.edition, 'terraform.tfstate'));
  const name = nameFor('terraform');
  if (stateInUse(join(dir, nameFor(unit.context!.name)))) return false;
  const state = stateInUse(join(dir, name));
  const base = instance.with({ edition: defaultEdition });
  if (!state) return unit.edition !== defaultEdition && ownsPlainState(dir, base, base.of(dir));
  const contexts = listContexts(unit.context!.contextsDir).map((context) => instance.with({ context }).of(dir));
  const tests = [
    (other: UnitInstance): boolean => state.includes(instanceHash(other).slice(0, 8)),
    (other: UnitInstance): boolean => state.includes(JSON.stringify(other.context!.environment)),
    (): boolean => true,
  ];
  const [owner] = tests.map((test) => contexts.filter(test)).find((owners) => owners.length === 1) ?? [];
  if (owner) return owner.context!.name === unit.context!.name;
  throw new TfoError(`Cannot tell which context ${join(dir, name)} belongs to. Move it to ${name.replace('terraform', 'CONTEXT')} beside it, with that context's name.`);
}

/** The state's text, unless it has neither resources nor outputs. */
function stateInUse(path: string): string | undefined {
  const text = readIfExists(path)?.toString();
  return text && /"instances": ?\[\s*\{|"outputs": ?\{\s*"/.test(text) ? text : undefined;
}

function localSettings(file: string): Map<string, Value> {
  return new Map([['path', stringValue(file)], ['workspace_dir', stringValue(`${file}.d`)]]);
}

/** An override file replaces whatever backend the module or another generated file declares. */
function overriding(config: StateConfig, backend: string, settings: ReadonlyMap<string, Value>): RemoteStateConfig {
  const range = config.remoteState?.range ?? { file: { path: basename(config.configPath), text: '' }, start: 0, end: 0 };
  const generate = { path: 'tfo_backend_override.tf', ifExists: 'overwrite' } as const;
  return { disableInit: false, disableDependencyOptimization: false, ...config.remoteState, range, backend, config: settings, generate };
}

function locationOf({ backend, config }: RemoteState, { dir }: StateConfig): string | undefined {
  return stateLocation(backend, config, { workingDir: dir, env: {}, workspace: 'default' });
}

function differently(leaf: Value): Value {
  return leaf.kind === 'string' ? stringValue(`${leaf.value}x`) : leaf;
}

function textOf(value: Value | undefined): string | undefined {
  return value?.kind === 'string' ? value.value : undefined;
}
