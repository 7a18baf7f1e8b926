// `merge_from_parent_folders`: one value from the files of one name between the repository's root and the unit.
import { dirname, join } from 'node:path';
import { decodeYaml, defineFunction, param } from '../../hcl/functions/index.js';
import {
  DYNAMIC,
  EMPTY_OBJECT,
  fromJson,
  isMapping,
  materialize,
  ValueError,
  type CallContext,
  type HclFunction,
  type Value,
} from '../../hcl/index.js';
import { readTextFile } from '../../host/text.js';
import { deepMerge } from '../combine.js';
import type { Evaluation } from '../evaluation.js';
import { readValuesFile } from '../read-config.js';
import { localVariable } from '../scope.js';
import { Unit } from '../unit.js';
import { unitOf } from './caller.js';
import { reachedBy } from './reading.js';

export function hierarchyFunctions(): Record<string, HclFunction> {
  return {
    merge_from_parent_folders: defineFunction({
      params: [param.string('name'), param.variadic(param.string('names'))],
      result: DYNAMIC,
      body: ([name, more], context) => mergeHierarchy([name, ...more], context),
    }),
  };
}

/** The files that exist, from the repository's root down to the unit, with their contents. */
export function hierarchyOf(unit: Unit, names: readonly string[]): { path: string; value: Value }[] {
  const { evaluation } = unit;
  const { disk } = evaluation.workspace;
  const marker = disk.search(unit.dir, '.git').found;
  const dirs = [unit.dir];
  // Outside a repository the search goes as far up as `find_in_parent_folders` does.
  while (dirs[0] !== (marker ? dirname(marker) : dirname(dirs[0]!))) dirs.unshift(dirname(dirs[0]!));
  return dirs
    .flatMap((dir) => names.map((name) => join(dir, name)))
    .flatMap((path) => {
      const exists = disk.kind(path) === 'file';
      evaluation.record({ kind: exists ? 'file' : 'probe', path });
      return exists ? [{ path, value: readLevel(evaluation, path) }] : [];
    });
}

function mergeHierarchy(names: readonly string[], context: CallContext): Value {
  const unknown = names.find((name) => !/\.(ya?ml|json|tfvars|hcl)$/.test(name));
  if (unknown !== undefined) throw new ValueError(`"${unknown}" must end in .yml, .yaml, .json, .tfvars or .hcl`);
  const levels = reachedBy(context, () => hierarchyOf(unitOf(context), names));
  return levels.reduce<Value>((merged, { value }) => deepMerge(merged, value, 'replace'), EMPTY_OBJECT);
}

function readLevel(evaluation: Evaluation, path: string): Value {
  if (path.endsWith('.tfvars')) return readValuesFile(evaluation, path);
  let unit: Unit | undefined;
  return evaluation.fileValue(`level:${path}`, path, () => {
    if (!/\.hcl(\.json)?$/.test(path)) return decodeLevel(path);
    const { root } = (unit ??= new Unit(evaluation, path));
    root.file.check();
    return materialize(localVariable(root), root.file.body);
  });
}

function decodeLevel(path: string): Value {
  const text = readTextFile(path);
  if (text.split('\n').every((line) => /^(#.*|---)?$/.test(line.trim()))) return EMPTY_OBJECT;
  try {
    const value = path.endsWith('.json') ? fromJson(text) : decodeYaml(text);
    if (value.kind === 'null') return EMPTY_OBJECT;
    if (!isMapping(value)) throw new ValueError('it must hold a map');
    return value;
  } catch (error) {
    if (error instanceof ValueError) error.message = `${path}: ${error.message}`;
    throw error;
  }
}
