import type { ConfigLoader, FileLocals } from '../../config/index.js';
import { isSequence, type Value } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import type { Settings } from './options.js';

const names = /^(atlantis_(workflow|terraform_version|apply_requirements|autoplan|skip|project)|extra_atlantis_dependencies)$/;

/** A file's own locals beat its includes', and a later include's an earlier one's. Extra dependencies add up. */
export async function readSettings(loader: ConfigLoader, configPath: string): Promise<Settings> {
  let merged: Settings = {};
  for (const file of await loader.locals(configPath, (name) => names.test(name))) {
    const text = (name: string): string | undefined => read(file, name, 'a string', (value) => (value.kind === 'string' ? value.value : undefined));
    const flag = (name: string): boolean | undefined => read(file, name, 'true or false', (value) => (value.kind === 'bool' ? value.value : undefined));
    const list = (name: string): string[] | undefined => read(file, name, 'a list of strings', stringsOf);
    merged = {
      workflow: text('atlantis_workflow') || merged.workflow,
      terraformVersion: text('atlantis_terraform_version') || merged.terraformVersion,
      applyRequirements: list('atlantis_apply_requirements') ?? merged.applyRequirements,
      autoplan: flag('atlantis_autoplan') ?? merged.autoplan,
      skip: flag('atlantis_skip') ?? merged.skip,
      isProject: flag('atlantis_project') ?? merged.isProject,
      extraDependencies: [...(merged.extraDependencies ?? []), ...(list('extra_atlantis_dependencies') ?? []).filter((path) => path !== '')],
    };
  }
  return merged;
}

function read<T>({ path, locals }: FileLocals, name: string, expected: string, decode: (value: Value) => T | undefined): T | undefined {
  const value = locals.get(name);
  if (value === undefined || value.kind === 'null') return undefined;
  const decoded = decode(value);
  if (decoded === undefined) throw new TfoError(`${path}: local.${name} must be ${expected}, known without state or credentials.`);
  return decoded;
}

function stringsOf(value: Value): string[] | undefined {
  if (!isSequence(value)) return undefined;
  const texts = value.items.flatMap((item) => (item.kind === 'string' ? [item.value] : []));
  return texts.length === value.items.length ? texts : undefined;
}
