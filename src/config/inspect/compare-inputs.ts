// Whether what a unit sets matches the variables that its module declares.
import { basename, join, resolve } from 'node:path';
import { isModuleFileName, moduleOf, parseModuleFile, readModule, type ModuleFile } from '../../engine/module.js';
import { variablesSetElsewhere } from '../../engine/variable-sources.js';
import type { Environment } from '../../host/environment.js';
import { parseSource } from '../../source/address.js';
import { overrideSource } from '../../source/override.js';
import type { SourceStore } from '../../source/store.js';
import type { LoaderOptions } from '../options.js';
import type { UnitConfig } from '../unit-config.js';

export interface InputComparison {
  /** Required variables that nothing sets. */
  readonly missing: readonly string[];
  /** Names that are set but that the module does not declare. */
  readonly unused: readonly string[];
}

/** Looks at the module where it is stored, so the unit's working directory is left alone. */
export async function compareInputs(
  config: UnitConfig,
  options: LoaderOptions,
  sources: SourceStore,
  env: Environment,
): Promise<InputComparison> {
  const source = overrideSource(config.terraform.source, options);
  const address = source === undefined ? undefined : parseSource(source, config.dir);
  const moduleDir = address && join((await sources.fetch(address, { env, version: config.terraform.version })).root, address.subdir);
  const dirs = moduleDir ? [moduleDir, config.dir] : [config.dir];
  const variables = [...moduleOf(config.dir, moduleFiles(config, dirs)).variables.values()];

  const blocks = config.terraform.extraArguments;
  const args = blocks.flatMap((block) => [
    ...block.arguments,
    ...[...block.requiredVarFiles, ...block.optionalVarFiles].map((path) => `-var-file=${path}`),
  ]);
  const wholeEnv = Object.assign({}, env, ...blocks.map(({ envVars }) => envVars)) as Environment;
  const set = new Set([
    ...config.inputs.keys(),
    ...dirs.flatMap((dir) => [...variablesSetElsewhere({ dir, env: wholeEnv, command: { name: 'plan', args } })]),
  ]);
  const declared = new Set(variables.map(({ name }) => name));
  return {
    missing: variables
      .filter(({ name, required }) => required && !set.has(name))
      .map(({ name }) => name)
      .sort(),
    unused: [...set].filter((name) => !declared.has(name)).sort(),
  };
}

/** The module's files, covered by the unit's and then by the generated ones. */
function moduleFiles(config: UnitConfig, dirs: readonly string[]): ModuleFile[] {
  const files = new Map(dirs.flatMap((dir) => readModule(dir).files).map((file) => [basename(file.name), file]));
  for (const { path, contents, disable, ifExists } of config.generate) {
    const name = basename(path);
    const isTopLevel = resolve(config.dir, path) === join(config.dir, name);
    if (!disable && isTopLevel && isModuleFileName(name) && !(ifExists === 'skip' && files.has(name)))
      files.set(name, parseModuleFile(name, contents));
  }
  return [...files.values()];
}
