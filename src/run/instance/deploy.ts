// Turns a unit's config into that of one context and edition: its own folder, state, workspace and variables.
import { dirname, join, resolve } from 'node:path';
import type { ExtraArguments, StateConfig, UnitConfig } from '../../config/index.js';
import { defaultEdition, varFileCandidates, type Instance, type UnitInstance } from '../../config/instance/instance.js';
import { readModuleTree } from '../../engine/module.js';
import { levelsClimbed } from '../../engine/unknowns/stand-in-dir.js';
import { stringValue, type Value } from '../../hcl/index.js';
import { isFile } from '../../host/files.js';
import { isInside, relativePosix, toPosix } from '../../host/paths.js';
import type { Session } from '../session.js';
import type { Deployment } from '../unit/place.js';
import { instanceState } from './state.js';

const commandsWithVariables = ['apply', 'console', 'destroy', 'import', 'plan', 'refresh', 'test'];

export async function deploy<Config extends StateConfig>(session: Session, config: Config, instance: Instance): Promise<Config & Deployment> {
  const unit = instance.of(config.dir);
  const { remoteState, workspacePrefix, inherited } = await instanceState(session, config, instance);
  const { terraform } = config;
  return {
    ...config,
    ...('inputs' in config && { inputs: new Map([...standardInputs(unit), ...(config.inputs as UnitConfig['inputs'])]) }),
    remoteState,
    terraform: {
      ...terraform,
      source: sourceOf(config),
      // The unit's folder holds other instances' states, which must not be mistaken for this one's.
      excludeFromCopy: [...terraform.excludeFromCopy, '**/*.tfstate', '**/*.tfstate.*', '*.tfstate', '*.tfstate.*'],
      extraArguments: [...terraform.extraArguments, varFilesOf(unit, config)],
    },
    deployment: { folder: join(folderOf(instance), inherited ? 'inherited' : ''), workspace: workspacePrefix + unit.edition, workspacePrefix },
  } satisfies StateConfig & Deployment;
}

/** Only what decides where the unit runs. The state's location may itself depend on that. */
export function relocate(config: StateConfig, instance: Instance): StateConfig & Deployment {
  return { ...config, terraform: { ...config.terraform, source: sourceOf(config) }, deployment: { folder: folderOf(instance), workspace: '', workspacePrefix: '' } };
}

function folderOf({ context, edition }: Instance): string {
  return join('instances', context ?? '_', edition);
}

/** Their names are those of tf-tasks, which has spelt the last one in two ways. */
function standardInputs({ context, edition, product, unitName }: UnitInstance): [string, Value][] {
  const inputs = { tft_product_name: product, tft_environment_name: context?.environment ?? defaultEdition, tft_unit_name: unitName, tft_edition: edition, tft_edition_name: edition };
  return Object.entries(inputs).map(([name, text]) => [name, stringValue(text)]);
}

function varFilesOf({ context, unitName }: UnitInstance, { configPath }: StateConfig): ExtraArguments {
  const candidates = context ? varFileCandidates(context.contextsDir, context.name, unitName) : [];
  return {
    name: 'context',
    range: { file: { path: configPath, text: '' }, start: 0, end: 0 },
    commands: commandsWithVariables,
    arguments: [],
    requiredVarFiles: candidates.flatMap((paths) => paths.find(isFile) ?? []),
    optionalVarFiles: [],
    envVars: {},
  };
}

/** A unit that is its own module is copied with as much of its surroundings as its `../` paths reach. */
function sourceOf({ terraform, dir }: StateConfig): string {
  if (terraform.source) return terraform.source;
  let root = dir;
  for (const module of readModuleTree(dir)) {
    const reached = resolve(module.dir, '../'.repeat(levelsClimbed(module.files.flatMap(({ text }) => text.match(/"[^"\n]*"/g) ?? []))));
    while (!isInside(root, reached) && dirname(root) !== root) root = dirname(root);
  }
  return root === dir ? '.' : `${toPosix(root)}//${relativePosix(root, dir)}`;
}
