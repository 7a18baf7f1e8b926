// Other HCL files as values: `read_terragrunt_config`, values files and var files.
import { basename } from 'node:path';
import { bodyAttributes, evaluate, objectValue, stringValue, type Value } from '../hcl/index.js';
import { unitValue } from './config-value.js';
import type { Evaluation } from './evaluation.js';
import { evaluateAll } from './force.js';
import type { Layer } from './layer.js';
import { stackMembers, withMemberPaths } from './stack/members.js';
import { Unit } from './unit.js';
import { stackFileName, valuesFileName } from './stack/names.js';

/** The file is evaluated as a unit of its own. */
export function readConfig(evaluation: Evaluation, path: string): Value {
  if (basename(path) === valuesFileName) return readValuesFile(evaluation, path);
  let unit: Unit | undefined;
  return evaluation.fileValue(path, `read_terragrunt_config("${path}")`, () => {
    unit ??= new Unit(evaluation, path);
    if (basename(path) === stackFileName) return stackValue(unit.root);
    evaluateAll(unit);
    return unitValue(unit, true);
  });
}

/** A file of nothing but attributes. */
export function readValuesFile(evaluation: Evaluation, path: string): Value {
  let unit: Unit | undefined;
  return evaluation.fileValue(`values:${path}`, path, () => {
    const { root } = (unit ??= new Unit(evaluation, path));
    return objectValue([...bodyAttributes(root.file.body)].map(([name, attribute]) => [name, root.value(attribute, 'values')]));
  });
}

function stackValue(layer: Layer): Value {
  const members = stackMembers(layer.file.path, layer.scope);
  const scope = withMemberPaths(layer.scope, members);
  const components = (kind: string): [string, Value][] =>
    members
      .filter((member) => member.kind === kind)
      .map(({ name, content }) => {
        const settings = [...content.attributes].map(([key, { expression }]): [string, Value] => [key, evaluate(expression, scope)]);
        return [name, objectValue([...settings, ['name', stringValue(name)]])];
      });
  const locals = [...layer.locals.keys()].map((name): [string, Value] => [name, layer.local(name)!]);
  const groups = Object.entries({ local: locals, unit: components('unit'), stack: components('stack') });
  return objectValue(groups.filter(([, entries]) => entries.length > 0).map(([name, entries]) => [name, objectValue(entries)]));
}
