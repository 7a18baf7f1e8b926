// The outputs of a dependency on a stack: those of its units, by name.
import { join } from 'node:path';
import { isMapping, objectValue, UNKNOWN, type Value } from '../hcl/index.js';
import { Evaluation } from './evaluation.js';
import type { Fetched } from './mocks.js';
import { stackMembers } from './stack/members.js';
import { stackFileName } from './stack/names.js';
import type { ResolvedDependency } from './unit-config.js';

/** A unit that is not generated or has no state is left out, so that mocks can stand in for it. */
export async function stackOutputs(asker: Evaluation, dependency: ResolvedDependency): Promise<Fetched> {
  const { workspace, options } = asker;
  const evaluation = new Evaluation(workspace, dependency.configPath, { ...options, standalone: true });
  const members = await evaluation.run(() => stackMembers(dependency.configPath, evaluation.unit.root.scope));
  const found = await Promise.all(
    members.map(async ({ kind, name, dir }): Promise<[string, Value][]> => {
      const configPath = kind === 'stack' ? join(dir, stackFileName) : workspace.configIn(dir);
      if (!configPath || workspace.disk.kind(configPath) !== 'file') return [];
      const mocks = dependency.allowedMocks?.get(name);
      const member = { ...dependency, kind, configPath, allowedMocks: mocks && isMapping(mocks) ? mocks.entries : undefined };
      const outputs = await (kind === 'stack' ? stackOutputs(asker, member) : options.outputs!(member));
      if (outputs === 'unknown') return [[name, UNKNOWN]];
      return outputs && outputs.size > 0 ? [[name, objectValue([...outputs])]] : [];
    }),
  );
  return new Map(found.flat());
}
