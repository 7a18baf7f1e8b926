// Blocks as lazily evaluated fields, the form in which includes merge them.
import {
  convert,
  diagnosticError,
  inheritMark,
  isMapping,
  NULL,
  typeName,
  typeOf,
  ValueError,
  type Attribute,
  type Block,
  type SourceRange,
  type Value,
} from '../hcl/index.js';
import { didYouMean } from '../host/suggest.js';
import { contentOf, labelOf } from './config-file.js';
import type { Layer } from './layer.js';
import { attributeForms, settingsSpec, type BlockSpec, type FieldSpec } from './schema.js';
import { requireKnown } from './unknowns.js';

export interface Field {
  /** The expression that sets it, or the strongest of several. */
  readonly range: SourceRange;
  /** The attributes that go into it, weakest first. */
  readonly origins: readonly Origin[];
  /** Null when it is not set. */
  value(): Value;
}

export interface Origin {
  readonly layer: Layer;
  readonly attribute: Attribute;
  /** Where the field lies inside the attribute's value, for a block written as an attribute. */
  readonly path: readonly string[];
  value(): Value;
}

export interface Section {
  readonly spec: BlockSpec;
  /** The label, or "". */
  readonly name: string;
  readonly range: SourceRange;
  readonly layer: Layer;
  readonly fields: ReadonlyMap<string, Field>;
  readonly nested: readonly Section[];
}

export function readSections(layer: Layer, spec: BlockSpec): readonly Section[] {
  const { file } = layer;
  if (spec === settingsSpec)
    return [{ spec, name: '', range: file.body, layer, fields: fieldsOf(file.content.attributes, spec, '', layer), nested: [] }];
  const sections = file.blocks(spec.type).map((block) => blockSection(block, spec, layer));
  const attribute = attributeForms.includes(spec) ? file.content.attributes.get(spec.type) : undefined;
  if (attribute) sections.unshift(...attributeSections(attribute, spec, layer));
  return sections.length < 2 ? sections : [...new Map(sections.map((section) => [section.name, section])).values()];
}

/** How messages name a block: `terraform`, `dependency.vpc`. */
export function sectionName({ spec, name }: Pick<Section, 'spec' | 'name'>): string {
  return name ? `${spec.type}.${name}` : spec.type;
}

export function fieldValue(section: Section | undefined, name: string): Value {
  return section?.fields.get(name)?.value() ?? NULL;
}

/** The value as the field's type, or a diagnostic. */
export function conform(value: Value, spec: FieldSpec, name: string, range: SourceRange): Value {
  if (spec.type === 'mapping') {
    if (isMapping(value) || value.kind === 'null' || value.kind === 'unknown') return value;
    throw diagnosticError('Unsuitable value type', `${name} must be an object, not a ${typeName(typeOf(value))}.`, range);
  }
  try {
    const converted = spec.type.kind === 'dynamic' ? value : convert(value, spec.type);
    if (spec.required && converted.kind === 'null' && spec.type.kind !== 'list') throw new ValueError('it must not be null');
    if (
      spec.choices &&
      converted.kind === 'string' &&
      !spec.choices.includes(converted.value) &&
      (spec.required || converted.value !== '')
    ) {
      throw new ValueError(`"${converted.value}" is not one of ${spec.choices.join(', ')}`);
    }
    return converted;
  } catch (error) {
    throw error instanceof ValueError ? diagnosticError('Unsuitable value', `Invalid value for ${name}: ${error.message}.`, range) : error;
  }
}

/** A block given as an object, whose attributes are the fields. */
export function objectSection(object: Origin, spec: BlockSpec, name: string): Section {
  const { layer, attribute } = object;
  const [owner, range] = [sectionName({ spec, name }), attribute.expression];
  const whole = requireKnown(layer.evaluation, owner, range, () => object.value(), 'outermost');
  if (!isMapping(whole))
    throw diagnosticError('Unsuitable value type', `${owner} must be an object, not a ${typeName(typeOf(whole))}.`, range);
  const fields = new Map<string, Field>();
  for (const [key, fieldSpec] of spec.fields) {
    if (!whole.entries.has(key)) {
      if (!fieldSpec.required || fieldSpec.type === 'mapping') continue;
      throw diagnosticError('Missing required argument', `${owner} needs "${key}".${misspelling(key, whole.entries.keys())}`, range);
    }
    const member = memberOrigin(object, key);
    const value = (): Value => conform(member.value(), fieldSpec, `${owner}.${key}`, range);
    fields.set(key, { range, origins: [member], value });
  }
  return { spec, name, range, layer, fields, nested: [] };
}

function misspelling(wanted: string, given: Iterable<string>): string {
  const near = [...given].find((name) => didYouMean(name, [wanted]));
  return near ? ` Is "${near}" a misspelling of it?` : '';
}

function memberOrigin(object: Origin, key: string): Origin {
  const value = (): Value => {
    const whole = object.value();
    return inheritMark((isMapping(whole) && whole.entries.get(key)) || NULL, whole);
  };
  return { layer: object.layer, attribute: object.attribute, path: [...object.path, key], value };
}

function attributeSections(attribute: Attribute, spec: BlockSpec, layer: Layer): Section[] {
  const origin: Origin = { layer, attribute, path: [], value: () => layer.value(attribute, '', { type: 'mapping' }) };
  const whole = requireKnown(layer.evaluation, spec.type, attribute.expression, origin.value, 'outermost');
  if (!isMapping(whole)) return [];
  return spec.labelled
    ? [...whole.entries.keys()].map((name) => objectSection(memberOrigin(origin, name), spec, name))
    : [objectSection(origin, spec, '')];
}

function blockSection(block: Block, spec: BlockSpec, layer: Layer): Section {
  const { attributes, blocks } = contentOf(block, spec);
  const name = labelOf(block);
  const nested = blocks.map((inner) =>
    blockSection(
      inner,
      spec.nested.find(({ type }) => type === inner.type)!,
      layer,
    ),
  );
  return { spec, name, range: block, layer, fields: fieldsOf(attributes, spec, sectionName({ spec, name }), layer), nested };
}

function fieldsOf(attributes: ReadonlyMap<string, Attribute>, spec: BlockSpec, owner: string, layer: Layer): Map<string, Field> {
  const fields = new Map<string, Field>();
  for (const attribute of attributes.values()) {
    const fieldSpec = spec.fields.get(attribute.name);
    if (fieldSpec) fields.set(attribute.name, new AttributeField(layer, attribute, owner, fieldSpec));
  }
  return fields;
}

class AttributeField implements Field, Origin {
  constructor(
    readonly layer: Layer,
    readonly attribute: Attribute,
    readonly owner: string,
    readonly spec: FieldSpec,
  ) {}

  get range(): SourceRange {
    return this.attribute.expression;
  }

  get origins(): readonly Origin[] {
    return [this];
  }

  get path(): readonly string[] {
    return [];
  }

  value(): Value {
    return this.layer.value(this.attribute, this.owner, this.spec);
  }
}
