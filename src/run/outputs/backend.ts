// Works out a unit's backend from its config and its module, without running anything.
import { resolve } from 'node:path';
import type { RemoteState } from '../../backend/index.js';
import type { StateConfig } from '../../config/index.js';
import { flagValues } from '../../engine/arguments.js';
import { constantValue, isModuleFileName, moduleOf, parseModuleFile, readModule, type ModuleBackend } from '../../engine/module.js';
import { bodyAttributes, parseFile, stringValue, type Value } from '../../hcl/index.js';
import { isFile } from '../../host/files.js';
import { readTextFile } from '../../host/text.js';
import { withExtraArguments } from '../unit/extra-arguments.js';
import type { Place } from '../unit/place.js';

const defaultBackend: RemoteState = { backend: 'local', config: new Map() };

/** Undefined if only TF can tell. `moduleDir` gives the module's folder, or undefined; it is called only if the config leaves the matter open. */
export async function backendOf(config: StateConfig, place: Place, moduleDir: () => Promise<string | undefined>): Promise<RemoteState | undefined> {
  const declared = await declaredBackend(config, moduleDir);
  if (!declared) return undefined;
  const settings = new Map(declared.config);
  for (const text of flagValues(withExtraArguments(config, place.workingDir, { name: 'init', args: [] }).args, 'backend-config')) {
    const more = backendSettings(text, place.workingDir);
    if (!more) return undefined;
    for (const [name, value] of more) settings.set(name, value);
  }
  return { backend: declared.backend, config: settings };
}

async function declaredBackend(config: StateConfig, moduleDir: () => Promise<string | undefined>): Promise<RemoteState | undefined> {
  const { remoteState, generate } = config;
  if (remoteState && remoteState.generate?.ifExists !== 'skip') return remoteState;
  const candidates = generate.filter(({ disable, path, contents }) => !disable && isModuleFileName(path) && /\b(backend|cloud)\b/.test(contents));
  const generated = moduleOf(config.dir, candidates.map(({ path, contents }) => parseModuleFile(path, contents)));
  if (!generated.complete) return undefined;
  if (generated.backend && candidates.every(({ ifExists }) => ifExists !== 'skip')) return fromBlock(generated.backend);

  const dir = await moduleDir();
  if (dir === undefined) return undefined;
  // The unit's own files are copied over the module's.
  const files = new Map([...readModule(dir).files, ...readModule(config.dir).files].map((file) => [file.name, file]));
  const module = moduleOf(dir, [...files.values()]);
  if (!module.complete) return undefined;
  if (module.backend) return fromBlock(module.backend);
  if (remoteState?.generate) return files.has(remoteState.generate.path) ? undefined : remoteState;
  return generated.backend ? fromBlock(generated.backend) : defaultBackend;
}

function fromBlock({ type, config }: ModuleBackend): RemoteState | undefined {
  return config && { backend: type, config };
}

/** The settings in a `-backend-config` value, which is one `name=value` or a file of them. */
function backendSettings(text: string, workingDir: string): Map<string, Value> | undefined {
  const equals = text.indexOf('=');
  if (equals >= 0) return new Map([[text.slice(0, equals).trim(), stringValue(text.slice(equals + 1))]]);
  const path = resolve(workingDir, text);
  if (!isFile(path)) return undefined;
  const entries = [...bodyAttributes(parseFile(readTextFile(path), path))].map(([name, attribute]) => [name, constantValue(attribute)] as const);
  return entries.every(([, value]) => value) ? new Map(entries as [string, Value][]) : undefined;
}
