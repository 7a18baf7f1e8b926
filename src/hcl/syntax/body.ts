// Reads a body by a schema, alike for native syntax and JSON.
import { didYouMean } from '../../host/suggest.js';
import { diagnosticError, formatRange, sourceText, type SourceRange } from '../diagnostics.js';
import type { Attribute, Block, Body, Expression, JsonBody, NativeBody, ObjectItem } from './tree.js';

export interface BodySchema {
  /** Optional attributes. */
  readonly attributes?: readonly string[];
  /** Attributes that must be there. */
  readonly required?: readonly string[];
  /** Each block type with its number of labels; `'optional'` is none or one, as for `include`. */
  readonly blocks?: Readonly<Record<string, number | 'optional'>>;
  /** Passes over what the schema does not name, instead of refusing it. */
  readonly partial?: boolean;
}

/** Both are in source order. */
export interface BodyContent {
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly blocks: readonly Block[];
}

/** Throws a DiagnosticError for the first unknown name, missing attribute or wrong number of labels. */
export function bodyContent(body: Body, schema: BodySchema): BodyContent {
  const content = body.kind === 'native' ? nativeContent(body, schema) : jsonContent(body, schema);
  for (const name of schema.required ?? []) {
    if (!content.attributes.has(name)) throw diagnosticError('Missing required argument', `The argument "${name}" is required.`, body);
  }
  return content;
}

/** The attributes of a body that may have any names but no blocks, such as `locals` or a var file. */
export function bodyAttributes(body: Body): ReadonlyMap<string, Attribute> {
  if (body.kind === 'json') {
    const attributes = new Map<string, Attribute>();
    for (const item of jsonProperties(body.content)) addJsonAttribute(attributes, item);
    return attributes;
  }
  const [block] = body.blocks;
  if (block) throw diagnosticError(`Unexpected "${block.type}" block`, `Blocks are not allowed here. To set a value, write ${block.type} = { ... }.`, block);
  return body.attributes;
}

export function redefinedError(name: string, first: SourceRange, second: SourceRange): Error {
  return diagnosticError('Attribute redefined', `The argument "${name}" was already set at ${formatRange(first)}. Each argument may be set only once.`, second);
}

function nativeContent(body: NativeBody, schema: BodySchema): BodyContent {
  const blocks = schema.partial ? body.blocks.filter((block) => labelCount(schema, block.type) !== undefined) : body.blocks;
  const attributes = schema.partial ? new Map([...body.attributes].filter(([name]) => isAttribute(schema, name))) : body.attributes;
  for (const attribute of attributes.values()) if (!isAttribute(schema, attribute.name)) throw unsupportedAttribute(attribute, schema);
  for (const block of blocks) checkBlock(block, schema);
  return { attributes, blocks };
}

function isAttribute(schema: BodySchema, name: string): boolean {
  return Boolean(schema.attributes?.includes(name) || schema.required?.includes(name));
}

function labelCount({ blocks }: BodySchema, type: string): number | 'optional' | undefined {
  return blocks && Object.hasOwn(blocks, type) ? blocks[type] : undefined;
}

function unsupportedAttribute({ name, file, start }: Attribute, schema: BodySchema): Error {
  const hint = labelCount(schema, name) === undefined
    ? didYouMean(name, [...(schema.attributes ?? []), ...(schema.required ?? [])])
    : ` Did you mean to define a block of type "${name}"? If so, remove the equals sign.`;
  return diagnosticError('Unsupported argument', `An argument named "${name}" is not expected here.${hint}`, { file, start, end: start + name.length });
}

function checkBlock(block: Block, schema: BodySchema): void {
  const { type, labels } = block;
  const count = labelCount(schema, type);
  if (count === undefined) {
    const hint = isAttribute(schema, type)
      ? ` Did you mean to define argument "${type}"? If so, use the equals sign: ${type} = { ... }.`
      : didYouMean(type, Object.keys(schema.blocks ?? {}));
    throw diagnosticError('Unsupported block type', `Blocks of type "${type}" are not expected here.${hint}`, block);
  }
  const [least, most] = count === 'optional' ? [0, 1] : [count, count];
  const expected = `${most === 0 ? 'no' : most} label${most === 1 ? '' : 's'}`;
  if (labels.length > most) throw diagnosticError(`Extraneous label for ${type}`, `A ${type} block takes ${expected}.`, block);
  if (labels.length < least) throw diagnosticError(`Missing name for ${type}`, `A ${type} block needs ${expected}.`, block);
}

function jsonContent(body: JsonBody, schema: BodySchema): BodyContent {
  const attributes = new Map<string, Attribute>();
  const blocks: Block[] = [];
  for (const item of jsonProperties(body.content)) {
    const name = jsonName(item);
    const count = labelCount(schema, name);
    // A name that may be either, such as `remote_state`, reads as a block.
    if (count !== undefined) collectJsonBlocks(item.value, { type: name, labels: [], header: item.key }, count, blocks);
    else if (isAttribute(schema, name)) addJsonAttribute(attributes, item);
    else if (!schema.partial) {
      const hint = didYouMean(name, [...(schema.attributes ?? []), ...(schema.required ?? []), ...Object.keys(schema.blocks ?? {})]);
      throw diagnosticError('Extraneous JSON object property', `No argument or block type is named "${name}".${hint}`, item.key);
    }
  }
  return { attributes, blocks };
}

function addJsonAttribute(attributes: Map<string, Attribute>, item: ObjectItem): void {
  const name = jsonName(item);
  const first = attributes.get(name);
  if (first) throw redefinedError(name, first, item.key);
  attributes.set(name, { name, expression: item.value, file: item.key.file, start: item.key.start, end: item.value.end });
}

interface JsonHeader {
  readonly type: string;
  readonly labels: readonly string[];
  readonly header: SourceRange;
}

function collectJsonBlocks(node: Expression, { type, labels, header }: JsonHeader, count: number | 'optional', blocks: Block[]): void {
  if (node.kind === 'literal' && node.value.kind === 'null') return;
  for (const content of jsonObjects(node)) {
    const properties = jsonProperties(content);
    // An optional label is there if every property could be a body of its own.
    const labelled = count === 'optional'
      ? properties.length > 0 && properties.every(({ value }) => value.kind === 'object' || value.kind === 'tuple')
      : count > 0;
    if (labelled) {
      const rest = count === 'optional' ? 0 : count - 1;
      for (const item of properties) collectJsonBlocks(item.value, { type, labels: [...labels, jsonName(item)], header: item.key }, rest, blocks);
    } else {
      const body: JsonBody = { kind: 'json', content, file: content.file, start: content.start, end: content.end };
      blocks.push({ type, labels, body, file: header.file, start: header.start, end: header.end });
    }
  }
}

function jsonObjects(node: Expression): readonly Expression[] {
  return node.kind === 'tuple' ? node.items : [node];
}

/** A property named `//` is a comment. */
function jsonProperties(node: Expression): ObjectItem[] {
  return jsonObjects(node).flatMap((object) => {
    if (object.kind !== 'object') throw diagnosticError('Incorrect JSON value type', 'A JSON object, or an array of objects, is required here.', object);
    return object.items.filter((item) => jsonName(item) !== '//');
  });
}

/** Names and labels are taken literally, not as templates. */
function jsonName({ key }: ObjectItem): string {
  return JSON.parse(sourceText(key)) as string;
}
