// Finds the places that set one part of a value, by following the expressions that pass it along.
import { resolve } from 'node:path';
import {
  bodyAttributes,
  evaluate,
  formatNum,
  inheritMark,
  isMapping,
  isRecoverable,
  isSequence,
  type Call,
  type Expression,
  type SourceRange,
  type Value,
} from '../../hcl/index.js';
import { hierarchyOf } from '../functions/hierarchy.js';
import { includeTree } from '../includes.js';
import type { Layer } from '../layer.js';
import { mergeTree } from '../merge.js';
import { blockSpecs, settingsSpec, type BlockSpec } from '../schema.js';
import type { Field, Section } from '../sections.js';
import { Unit } from '../unit.js';
import { placeInData } from './data-position.js';

export type Path = readonly string[];

export interface Definition {
  readonly range: SourceRange;
  readonly value: Value;
  /** The expression that gives the value, unless it stands in a data file. */
  readonly source?: { readonly layer: Layer; readonly expression: Expression };
  /** The locals and globals that carried it, outermost first. */
  readonly through: readonly { readonly name: string; readonly range: SourceRange }[];
}

/** The definitions of a setting such as `inputs.tags.Owner` or `local.env`, weakest first. */
export function definitionsIn(layer: Layer, sectionsOf: (spec: BlockSpec) => readonly Section[], [first, ...rest]: Path): Definition[] {
  if (first === 'local' || first === 'locals') return named('local', [layer], rest);
  if (first === 'global' || first === 'globals') return named('global', layer.unit.layers(), rest);
  const found = findField(sectionsOf, [first!, ...rest]);
  return found?.field.origins.flatMap((origin) => follow(origin.layer, origin.attribute.expression, [...origin.path, ...found.rest])) ?? [];
}

/** The field that a path leads into, and what is left of the path. */
export function findField(sectionsOf: (spec: BlockSpec) => readonly Section[], path: Path): { field: Field; rest: Path } | undefined {
  const spec = blockSpecs.find(({ type }) => type === path[0]);
  let rest = path.slice(!spec ? 0 : spec.labelled ? 2 : 1);
  let section = sectionsOf(spec ?? settingsSpec).find(({ name }) => !spec?.labelled || name === path[1]);
  const nested = section?.nested.findLast((inner) => inner.spec.type === rest[0] && inner.name === rest[1]);
  if (nested) [section, rest] = [nested, rest.slice(2)];
  const field = section?.fields.get(rest[0] ?? '');
  return field && { field, rest: rest.slice(1) };
}

export function partOf(value: Value | undefined, [step, ...rest]: Path): Value | undefined {
  if (!value || step === undefined || value.kind === 'unknown') return value;
  const part = isMapping(value) ? value.entries.get(step) : isSequence(value) && /^\d+$/.test(step) ? value.items[Number(step)] : undefined;
  return part && partOf(inheritMark(part, value), rest);
}

function named(kind: 'local' | 'global', layers: readonly Layer[], [name, ...rest]: Path): Definition[] {
  return layers.flatMap((layer) => {
    const attribute = layer.file.definitions(`${kind}s`).get(name ?? '');
    const hop = attribute && { name: `${kind}.${name}`, range: attribute };
    return hop ? follow(layer, attribute.expression, rest).map((found) => ({ ...found, through: [hop, ...found.through] })) : [];
  });
}

function follow(layer: Layer, expression: Expression, path: Path): Definition[] {
  const value = partOf(tryEvaluate(expression, layer), path);
  const isMerge = expression.kind === 'call' && /^(deep_)?merge(_from_parent_folders)?$/.test(expression.name);
  const inner = path.length > 0 || isMerge ? followInto(layer, expression, path) : [];
  if (inner.length > 0) return value?.sensitive ? inner.map((found) => ({ ...found, value: inheritMark(found.value, value) })) : inner;
  return value ? [{ range: expression, value, source: { layer, expression }, through: [] }] : [];
}

// A long chain of locals that only hand a value on is cut short: the place reached is still a true one.
let depth = 0;
const maxDepth = 200;

function followInto(layer: Layer, node: Expression, path: Path): Definition[] {
  if (depth >= maxDepth) return [];
  depth++;
  try {
    return followNode(layer, node, path);
  } finally {
    depth--;
  }
}

function followNode(layer: Layer, node: Expression, path: Path): Definition[] {
  switch (node.kind) {
    case 'parentheses':
      return follow(layer, node.inner, path);
    case 'conditional': {
      const condition = textOf(node.condition, layer);
      return condition === undefined ? [] : follow(layer, condition === 'true' ? node.whenTrue : node.whenFalse, path);
    }
    case 'object':
      return node.items.filter(({ key }) => textOf(key, layer) === path[0]).flatMap(({ value }) => follow(layer, value, path.slice(1)));
    case 'tuple':
      return node.items.filter((_, index) => String(index) === path[0]).flatMap((item) => follow(layer, item, path.slice(1)));
    case 'attribute':
      return followInto(layer, node.target, [node.name, ...path]);
    case 'index':
      return followInto(layer, node.target, [textOf(node.key, layer) ?? '', ...path]);
    case 'variable':
      return followVariable(layer, node.name, path);
    case 'call':
      return node.expand ? [] : followCall(layer, node, path);
    default:
      return [];
  }
}

function followVariable(layer: Layer, name: string, path: Path): Definition[] {
  if (name === 'local' || name === 'global') return definitionsIn(layer, () => [], [name, ...path]);
  if (name !== 'include') return [];
  const includes = layer.includes();
  const labelled = includes.findLast(({ label }) => label === path[0]);
  const parent = (labelled ?? includes.find(({ label }) => label === ''))?.layer;
  return parent ? definitionsIn(parent, (spec) => mergeTree(includeTree(parent), spec), labelled ? path.slice(1) : path) : [];
}

function followCall(layer: Layer, { name, args }: Call, path: Path): Definition[] {
  const { unit, evaluation } = layer;
  const [first] = args;
  const isFile = (file: string): boolean => evaluation.workspace.disk.kind(file) === 'file';
  const fileAt = (file: string): Unit => unit.remember(`explain ${file}`, () => new Unit(evaluation, file));
  if (name === 'merge' || name === 'deep_merge') return args.flatMap((arg) => follow(layer, arg, path));
  if (name === 'try')
    return args
      .filter((arg) => tryEvaluate(arg, layer))
      .slice(0, 1)
      .flatMap((arg) => follow(layer, arg, path));
  if (name === 'read_terragrunt_config' && first) {
    const file = resolve(unit.dir, textOf(first, layer) ?? '');
    return isFile(file) ? definitionsIn(fileAt(file).root, (spec) => fileAt(file).sections(spec), path) : [];
  }
  if (name === 'merge_from_parent_folders') {
    return hierarchyOf(
      unit,
      args.map((arg) => textOf(arg, layer) ?? ''),
    ).flatMap(({ path: file, value }) => {
      if (path.length === 0) return [{ range: { file: { path: file, text: '' }, start: 0, end: 0 }, value, through: [] }];
      if (/\.hcl(\.json)?$/.test(file)) return named('local', [fileAt(file).root], path);
      if (!file.endsWith('.tfvars')) return inData(file, value, path);
      const attribute = bodyAttributes(fileAt(file).root.file.body).get(path[0]!);
      return attribute ? follow(fileAt(file).root, attribute.expression, path.slice(1)) : [];
    });
  }
  if ((name === 'yamldecode' || name === 'jsondecode') && first?.kind === 'call' && first.name === 'file' && first.args[0]) {
    const file = resolve(layer.file.dir, textOf(first.args[0], layer) ?? '');
    return isFile(file) ? inData(file, tryEvaluate({ ...first, name, args }, layer), path) : [];
  }
  return [];
}

function inData(file: string, whole: Value | undefined, path: Path): Definition[] {
  const value = partOf(whole, path);
  return value ? [{ range: placeInData(file, path), value, through: [] }] : [];
}

function tryEvaluate(expression: Expression, layer: Layer): Value | undefined {
  try {
    return evaluate(expression, layer.scope);
  } catch (error) {
    if (isRecoverable(error)) return undefined;
    throw error;
  }
}

function textOf(expression: Expression, layer: Layer): string | undefined {
  const value = tryEvaluate(expression, layer);
  return value?.kind === 'number'
    ? formatNum(value.value)
    : value?.kind === 'string' || value?.kind === 'bool'
      ? String(value.value)
      : undefined;
}
