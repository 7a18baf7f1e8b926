import { posix } from 'node:path';
import { sortOrCycle } from '../../graph/dag.js';
import { levelsOf } from '../../graph/ordering.js';
import { TfoError } from '../../host/errors.js';
import { compareStrings, type TemplateMap, type TemplateValue } from '../../template/value.js';
import { formatYaml, parseYaml } from '../../template/yaml.js';
import type { AtlantisOptions } from './options.js';
import { findProjects, type Project } from './projects.js';

/** The text of an atlantis.yaml. It reads no state and needs no credentials. */
export async function generateAtlantisConfig(options: AtlantisOptions): Promise<string> {
  const previous = readPrevious(options);
  const found = await findProjects(options);
  const foundDirs = new Set(found.map(({ dir }) => dir));
  const kept = options.preserveProjects ? previousProjects(previous).filter(({ dir }) => !foundDirs.has(dir)) : [];
  const projects = withOrder([...kept, ...found].sort((a, b) => compareStrings(a.dir, b.dir)), options);
  const config = new Map<string, TemplateValue>([
    ['version', 3n],
    ['automerge', options.automerge],
    ['parallel_plan', options.parallel],
    ['parallel_apply', options.parallel],
  ]);
  if (projects.length > 0) config.set('projects', projects.map(({ fields }) => fields));
  const workflows = options.preserveWorkflows && previous.get('workflows');
  if (workflows) config.set('workflows', workflows);
  return formatYaml(config, { indent: 2 });
}

/** A project comes after each other project in whose folder it watches a file. */
function withOrder(projects: readonly Project[], { dependsOn, executionOrderGroups }: AtlantisOptions): readonly Project[] {
  if (!dependsOn && !executionOrderGroups) return projects;
  const byDir = new Map(projects.map((project) => [project.dir, project]));
  const earlier = new Map(
    projects.map((project) => {
      const watched = project.links.flatMap((path) => byDir.get(posix.dirname(posix.join(project.dir, path))) ?? []);
      return [project, [...new Set(watched)].filter(({ dir }) => dir !== project.dir)];
    }),
  );
  const result = sortOrCycle(earlier);
  if ('cycle' in result) {
    const dirs = [...result.cycle, result.cycle[0]!].map(({ dir }) => dir);
    throw new TfoError(`These projects cannot be ordered, since each watches a file of the next: ${dirs.join(' -> ')}`);
  }
  for (const [{ fields }, others] of dependsOn ? earlier : []) {
    const names = others.flatMap((other) => other.fields.get('name') ?? []);
    if (names.length > 0) fields.set('depends_on', names);
    else fields.delete('depends_on');
  }
  if (!executionOrderGroups) return projects;
  const levels = levelsOf(new Map(result.sorted.map((project) => [project, earlier.get(project)!])), new Set(projects));
  for (const [{ fields }, level] of levels) fields.set('execution_order_group', BigInt(level));
  return projects.toSorted((a, b) => levels.get(a)! - levels.get(b)!);
}

function readPrevious({ previous, preserveProjects, preserveWorkflows }: AtlantisOptions): TemplateMap {
  const document = previous && (preserveProjects || preserveWorkflows) ? parseYaml(previous.text, previous.name) : null;
  if (document === null) return new Map();
  if (!(document instanceof Map)) throw new TfoError(`${previous!.name} is not an Atlantis config, so it is not replaced. Remove it, or give another --output.`);
  return document;
}

function previousProjects(previous: TemplateMap): Project[] {
  const items = (value: TemplateValue | undefined): TemplateValue[] => (Array.isArray(value) ? value : []);
  return items(previous.get('projects')).filter((fields) => fields instanceof Map).map((fields) => {
    const autoplan = fields.get('autoplan');
    return { dir: String(fields.get('dir') ?? ''), links: items(autoplan instanceof Map ? autoplan.get('when_modified') : undefined).map(String), fields };
  });
}
