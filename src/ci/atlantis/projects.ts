import { dirname, resolve } from 'node:path';
import { isInside, relativePosix } from '../../host/paths.js';
import { toTemplateValue, type TemplateMap } from '../../template/value.js';
import { configsBelow, filteredConfigs } from './configs.js';
import type { AtlantisOptions, Settings } from './options.js';
import { readSettings } from './settings.js';
import { Triggers } from './triggers.js';

export interface Project {
  /** Relative to the root. */
  readonly dir: string;
  /** The entries of `when_modified` that may tie it to another project. */
  readonly links: readonly string[];
  /** As it is written to the file. */
  readonly fields: TemplateMap;
}

/** One project for each unit, or for each folder that holds a project file. */
export async function findProjects(options: AtlantisOptions): Promise<Project[]> {
  const { root, log, loader, projectFiles } = options;
  const folderFiles = projectFiles.flatMap((name) => configsBelow(root, log, [name]));
  const configs = projectFiles.length > 0 ? configsBelow(root, log) : filteredConfigs(options);
  const members = membersOf(folderFiles, configs);
  const inner = new Set([...members.values()].flat());
  const units = projectFiles.length === 0 ? configs : configs.filter((path) => (inner.has(path) ? options.innerUnits : options.outerUnits));
  const triggers = new Triggers(options);
  await triggers.load([...new Set([...units, ...inner])]);

  const projects: Project[] = [];
  const add = async (dir: string, settings: Settings, globs: readonly string[], paths: readonly string[], readers: readonly string[]): Promise<void> => {
    const reads = options.trackReads ? await Promise.all(readers.filter((path) => triggers.factsOf(path)).map((path) => triggers.readsOf(path))) : [];
    const links = [...new Set([...globs, ...paths.map((path) => relativePosix(dir, path))])];
    const whenModified = [...new Set([...links, ...reads.flat().map((path) => relativePosix(dir, path))])];
    projects.push({ dir: relativePosix(root, dir), links, fields: fieldsOf(relativePosix(root, dir), settings, whenModified, options) });
  };
  for (const path of units) {
    const settings = triggers.factsOf(path)?.settings;
    if (settings && !settings.skip) await add(dirname(path), settings, ['*.hcl', '*.tf*'], triggers.pathsOf([path]), [path]);
  }
  for (const file of folderFiles) {
    const [dir, settings] = [dirname(file), await readSettings(loader, file)];
    if (settings.skip || (options.useProjectMarkers && !settings.isProject)) continue;
    const outside = triggers.pathsOf(members.get(dir)!).filter((path) => !isInside(dir, path));
    const extra = (settings.extraDependencies ?? []).map((path) => resolve(dir, path));
    await add(dir, settings, ['*.hcl', '*.tf*', '**/*.hcl', '**/*.tf*'], [...outside, ...extra], members.get(dir)!);
  }
  return projects;
}

/** For each folder of a project file, the configs in and below it. */
function membersOf(folderFiles: readonly string[], configs: readonly string[]): Map<string, string[]> {
  const members = new Map(folderFiles.map((file): [string, string[]] => [dirname(file), []]));
  for (const config of configs) {
    for (let path = config; dirname(path) !== path; path = dirname(path)) members.get(dirname(path))?.push(config);
  }
  return members;
}

function fieldsOf(dir: string, settings: Settings, whenModified: readonly string[], options: AtlantisOptions): TemplateMap {
  const { defaults, createProjectName, createWorkspace } = options;
  const name = dir.replace(/[^a-zA-Z0-9_-]+/g, '_');
  const fields = {
    dir,
    autoplan: { enabled: settings.autoplan ?? defaults.autoplan ?? false, when_modified: whenModified },
    workflow: settings.workflow ?? defaults.workflow,
    terraform_version: settings.terraformVersion ?? defaults.terraformVersion,
    apply_requirements: settings.applyRequirements ?? defaults.applyRequirements,
    name: createProjectName && name,
    workspace: createWorkspace && name,
  };
  return new Map(Object.entries(fields).flatMap(([key, value]) => (value ? [[key, toTemplateValue(value)] as const] : [])));
}
