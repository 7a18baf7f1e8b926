import { writeBody, type BodyItem, type Value } from '../../hcl/index.js';
import { blockSpecs, settingsSpec } from '../schema.js';
import { globalsOf } from '../scope.js';
import { fieldValue, type Section } from '../sections.js';
import type { Unit } from '../unit.js';

/** One file without includes or expressions that means the same as the unit. `shown` makes a value fit to be written. */
export function unitAsHcl(unit: Unit, shown: (value: Value) => Value): string {
  const attributesOf = (section: Section): BodyItem[] =>
    [...section.spec.fields.keys()]
      .map((name) => ({ name, value: shown(fieldValue(section, name)) }))
      .filter(({ value }) => value.kind !== 'null');
  const blockOf = (section: Section): BodyItem => ({
    type: section.spec.type,
    labels: section.spec.labelled ? [section.name] : [],
    body: [
      ...attributesOf(section),
      ...section.spec.nested.flatMap((spec) => section.nested.filter((inner) => inner.spec === spec).map(blockOf)),
    ],
  });
  const { root } = unit;
  const definitions = {
    locals: [...root.locals.keys()].sort().map((name) => ({ name, value: shown(root.local(name)!) })),
    globals: [...globalsOf(unit)]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, { layer, attribute }]) => ({ name, value: shown(layer.value(attribute, 'global')) })),
  };
  return writeBody([
    ...Object.entries(definitions)
      .filter(([, body]) => body.length > 0)
      .map(([type, body]) => ({ type, body })),
    ...blockSpecs.flatMap((spec) => unit.sections(spec).map(blockOf)),
    ...attributesOf(unit.sections(settingsSpec)[0]!),
  ]);
}
