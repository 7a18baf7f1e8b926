// A configuration as one value, in the layout that `render --json`, `read_terragrunt_config` and exposed includes share.
import {
  EMPTY_OBJECT,
  materialize,
  NULL,
  objectValue,
  stringValue,
  tupleValue,
  UNKNOWN,
  type Namespace,
  type Value,
} from '../hcl/index.js';
import { UnknownValueError } from './errors.js';
import { includeTree } from './includes.js';
import type { Layer } from './layer.js';
import { mergeTree } from './merge.js';
import { outputsVariable } from './outputs.js';
import {
  dependenciesSpec,
  dependencySpec,
  engineSpec,
  errorsSpec,
  excludeSpec,
  featureSpec,
  generateSpec,
  remoteStateSpec,
  settingsSpec,
  terraformSpec,
  type BlockSpec,
} from './schema.js';
import { globalsOf, globalVariable, localVariable } from './scope.js';
import { fieldValue, type Section } from './sections.js';
import type { Unit } from './unit.js';

type SectionsOf = (spec: BlockSpec) => readonly Section[];

const shownBlocks = new Map(
  [terraformSpec, remoteStateSpec, dependenciesSpec, dependencySpec, generateSpec, featureSpec, engineSpec, excludeSpec, errorsSpec].map(
    (spec) => [spec.type, spec],
  ),
);
const topNames = ['locals', ...shownBlocks.keys(), ...settingsSpec.fields.keys()];

/** With `outputs`, each dependency holds its outputs, as `read_terragrunt_config` gives them. */
export function unitValue(unit: Unit, outputs: boolean = false): Value {
  const { root } = unit;
  const config = materialize(unitNamespace(unit, outputs), root.file.body);
  if (globalsOf(unit).size === 0 || config.kind !== 'object') return config;
  return objectValue([...config.entries, ['globals', materialize(globalVariable(unit), root.file.body)]]);
}

export function unitNamespace(unit: Unit, outputs: boolean = false): Namespace {
  return configNamespace(unit.root, (spec) => unit.sections(spec), outputs);
}

/** What `include.LABEL` gives: the file merged with its own includes. */
export function exposedConfig(layer: Layer): Namespace {
  return configNamespace(layer, (spec) => mergeTree(includeTree(layer), spec), false);
}

function configNamespace(layer: Layer, sectionsOf: SectionsOf, outputs: boolean): Namespace {
  const get = (name: string): Value | Namespace | undefined => {
    if (name === 'locals') return layer.locals.size > 0 ? localVariable(layer) : NULL;
    const spec = shownBlocks.get(name);
    if (!spec) return settingsSpec.fields.has(name) ? shownField(sectionsOf(settingsSpec)[0]!, name) : undefined;
    try {
      return blocksValue(spec, sectionsOf(spec), outputs);
    } catch (error) {
      if (error instanceof UnknownValueError) return UNKNOWN;
      throw error;
    }
  };
  return { kind: 'namespace', get, names: () => topNames };
}

function blocksValue(spec: BlockSpec, sections: readonly Section[], outputs: boolean): Value | undefined {
  if (spec.labelled) return byName(sections, outputs);
  return sections[0] ? sectionValue(sections[0]) : spec === dependenciesSpec ? NULL : undefined;
}

function byName(sections: readonly Section[], outputs: boolean): Value {
  return sections.length === 0 ? EMPTY_OBJECT : objectValue(sections.map((section) => [section.name, sectionValue(section, outputs)]));
}

function sectionValue(section: Section, outputs: boolean = false): Value {
  const { spec } = section;
  const entries = new Map<string, Value>();
  for (const [name, { rendered = name }] of spec.fields) {
    const value = shownField(section, name);
    if (value) entries.set(rendered, value);
  }
  if (spec.labelled && spec !== generateSpec) entries.set('name', stringValue(section.name));
  if (spec === dependencySpec)
    entries.set('inputs', NULL).set('outputs', outputs ? materialize(outputsVariable(section), section.range) : NULL);
  for (const inner of spec.nested) {
    const nested = section.nested.filter((candidate) => candidate.spec === inner);
    entries.set(
      inner.type,
      spec === errorsSpec ? (nested.length > 0 ? tupleValue(nested.map((rule) => sectionValue(rule))) : NULL) : byName(nested, false),
    );
  }
  return objectValue(entries);
}

function shownField(section: Section, name: string): Value | undefined {
  const value = fieldValue(section, name);
  const { unset = NULL, choices } = section.spec.fields.get(name)!;
  const isUnset = value.kind === 'null' || (choices && value.kind === 'string' && value.value === '');
  return !isUnset ? value : unset === 'omit' ? undefined : unset;
}
