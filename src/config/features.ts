// Feature flags: a `feature` block's default, unless `--feature` sets it.
import { boolValue, diagnosticError, objectValue, stringValue, type Namespace, type SourceRange, type Value } from '../hcl/index.js';
import { includeTree } from './includes.js';
import type { Layer } from './layer.js';
import { mergeTree } from './merge.js';
import { featureSpec } from './schema.js';
import { fieldValue, type Section } from './sections.js';
import type { Unit } from './unit.js';

export function featureVariable(layer: Layer, range: SourceRange): Namespace {
  const { unit } = layer;
  // As in Terragrunt, an included file does not see the unit's features or defaults.
  const sections = layer.isRoot || layer === unit.autoinclude() ? unit.sections(featureSpec) : mergeTree(includeTree(layer), featureSpec);
  const get = (name: string): Value | undefined => {
    const value = featureValue(
      unit,
      name,
      sections.find((section) => section.name === name),
      range,
    );
    return (
      value &&
      objectValue([
        ['name', stringValue(name)],
        ['value', value],
      ])
    );
  };
  const names = (): Set<string> =>
    new Set([...sections.map(({ name }) => name), ...(unit.evaluation.workspace.options.features?.keys() ?? [])]);
  return { kind: 'namespace', get, names };
}

export function featureValues(unit: Unit): Map<string, Value> {
  return new Map(unit.sections(featureSpec).map((section) => [section.name, featureValue(unit, section.name, section, section.range)!]));
}

function featureValue(unit: Unit, name: string, section: Section | undefined, range: SourceRange): Value | undefined {
  const given = unit.evaluation.workspace.options.features?.get(name);
  if (!section) return given === undefined ? undefined : stringValue(given);
  const fallback = fieldValue(section, 'default');
  if (given === undefined) {
    if (fallback.kind === 'null')
      throw diagnosticError('Feature without a default', `The feature "${name}" needs a default value.`, section.range);
    return fallback;
  }
  // Only a flag whose default is a bool is converted; every other one is text.
  if (fallback.kind !== 'bool') return stringValue(given);
  if (/^(1|t|true|0|f|false)$/i.test(given)) return boolValue(/^[1t]/i.test(given));
  throw diagnosticError('Invalid feature value', `The feature "${name}" is true or false, but --feature sets it to "${given}".`, range);
}
