// Reads a unit's state with no TF process, where nothing could make TF answer differently.
import { join } from 'node:path';
import { readState, tfBackendConfig, type RemoteState, type StateRead } from '../../backend/index.js';
import type { StateConfig } from '../../config/index.js';
import { savedBackend } from '../../engine/init-needs.js';
import { isFile } from '../../host/files.js';
import type { Session } from '../session.js';
import { extraVariables } from '../unit/extra-arguments.js';
import { placeOf } from '../unit/place.js';
import { dataDirOf } from '../unit/record.js';
import { backendOf } from './backend.js';

export async function readDirectly(session: Session, config: StateConfig): Promise<StateRead> {
  const reason = doubtAbout(session, config);
  if (reason) return { kind: 'doubt', reason };
  const place = placeOf(session, config);
  const env = { ...(await session.environmentFor(config)), ...extraVariables(config, 'output') };
  const moduleDir = async (): Promise<string> => (await session.sources.fetch(place.layout.address, { env, version: config.terraform.version })).dir;
  const backend = await backendOf(config, place, moduleDir);
  if (!backend) return { kind: 'doubt', reason: 'Its backend settings are not constants.' };
  if (!config.remoteState && initialisedDifferently(backend, dataDirOf(place.workingDir, env))) {
    return { kind: 'doubt', reason: 'It was initialised with other backend settings.' };
  }
  const state = await readState(backend.backend, backend.config, { workingDir: place.workingDir, env });
  // A state in the unit's folder is copied into the cache only when the unit runs.
  const waitsForCopy = state.kind === 'absent' && !place.inPlace && backend.backend === 'local' && isFile(join(config.dir, 'terraform.tfstate'));
  return waitsForCopy ? { kind: 'doubt', reason: "There is a state in the unit's folder." } : state;
}

/** Whether hooks or arguments may choose another state or change what `output` prints. */
export function altersOutputs({ terraform }: StateConfig): boolean {
  const hooks = [...terraform.beforeHooks, ...terraform.afterHooks].filter(({ enabled }) => enabled);
  const forOutput = ({ commands }: { commands: readonly string[] }): boolean => commands.includes('output');
  return (
    terraform.beforeHooks.some((hook) => hook.enabled && forOutput(hook)) ||
    hooks.some(({ execute }) => execute.some((word) => /workspace|tfstate/i.test(word))) ||
    terraform.extraArguments.some((block) => forOutput(block) && block.arguments.some((word) => /^--?state\b/.test(word)))
  );
}

function doubtAbout(session: Session, config: StateConfig): string | undefined {
  const { tfPath, workingDir, noStateReads } = session.options;
  const { remoteState, terraform } = config;
  const setsUp = ({ enabled, commands }: (typeof terraform.beforeHooks)[number]): boolean =>
    enabled && commands.some((command) => ['init', 'init-from-module', 'terragrunt-read-config'].includes(command));
  if (noStateReads || remoteState?.disableDependencyOptimization) return 'Reading it directly is turned off.';
  if (remoteState?.encryption) return 'It is encrypted.';
  if (session.binaries.lookUp(tfPath || config.terraformBinary, tfPath ? workingDir : config.dir)?.isWrapper) return 'TF runs through a wrapper.';
  if (altersOutputs(config) || [...terraform.beforeHooks, ...terraform.afterHooks].some(setsUp)) return 'A hook or an argument may change it.';
  return undefined;
}

/** Someone may have run `init -backend-config=...` by hand. */
function initialisedDifferently({ backend, config }: RemoteState, dataDir: string): boolean {
  const saved = savedBackend(dataDir);
  if (!saved) return false;
  const given = tfBackendConfig(backend, config);
  const differs = ([name, setting]: [string, unknown]): boolean => {
    const value = given.get(name);
    return setting !== null && (value === undefined || (value.kind === 'string' && typeof setting === 'string' && value.value !== setting));
  };
  return saved.type !== backend || Object.entries(saved.config ?? {}).some(differs);
}
