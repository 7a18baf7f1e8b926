// `render --with-metadata`: each setting beside the file that it was found in.
import { isMapping, isSequence, NULL, objectValue, stringValue, tupleValue, valuesEqual, type Value } from '../../hcl/index.js';
import { blockSpecs, dependenciesSpec, settingsSpec } from '../schema.js';
import { globalsOf } from '../scope.js';
import type { Field } from '../sections.js';
import type { Unit } from '../unit.js';

export function withMetadata(unit: Unit, config: Value): Value {
  const settings = unit.sections(settingsSpec)[0]!.fields;
  const annotate = (name: string, value: Value): Value | undefined => {
    if (name === 'locals') return eachEntry(value, () => unit.configPath);
    if (name === 'globals') return eachEntry(value, (key) => globalsOf(unit).get(key)?.layer.file.path);
    if (name === 'inputs') return eachEntry(value, (key) => fileOf(settings.get(name), (own) => isMapping(own) && own.entries.has(key)));
    const spec = blockSpecs.find(({ type }) => type === name);
    if (!spec)
      return found(
        value,
        fileOf(settings.get(name), (own) => valuesEqual(own, value)),
      );
    const sections = unit.sections(spec);
    if (spec.labelled) return eachEntry(value, (key) => sections.find((section) => section.name === key)?.layer.file.path);
    if (spec !== dependenciesSpec) return found(value, sections[0]?.layer.file.path);
    const field = sections[0]?.fields.get('paths');
    const paths = field?.value();
    if (!paths || !isSequence(paths)) return undefined;
    return tupleValue(
      paths.items.map((path) =>
        found(
          path,
          fileOf(field, (own) => isSequence(own) && own.items.some((item) => valuesEqual(item, path))),
        ),
      ),
    );
  };
  const entries = [...(isMapping(config) ? config.entries : [])].map(([name, value]) => [name, annotate(name, value)] as const);
  return objectValue(entries.filter((entry): entry is [string, Value] => entry[1] !== undefined));
}

/** The strongest file whose own value passes the test. */
function fileOf(field: Field | undefined, test: (own: Value) => boolean): string | undefined {
  return field?.origins.findLast((origin) => test(origin.value()))?.layer.file.path;
}

function eachEntry(value: Value, fileFor: (key: string) => string | undefined): Value | undefined {
  if (!isMapping(value) || value.entries.size === 0) return undefined;
  return objectValue([...value.entries].map(([key, item]) => [key, found(item, fileFor(key))]));
}

function found(value: Value, file: string | undefined): Value {
  return objectValue([
    ['metadata', file === undefined ? NULL : objectValue([['found_in_file', stringValue(file)]])],
    ['value', value],
  ]);
}
