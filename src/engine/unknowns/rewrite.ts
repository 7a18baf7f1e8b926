// Rewrites a root module so that some of its variables are locals, which, unlike variables, can be unknown.
import { join, relative } from 'node:path';
import {
  convert, fromJson, isCollectionType, isMapping, isSequence, objectValue, quoteString, references, sourceText, STRING, stringValue, toJson,
  tupleValue, unknownValue, unmarkDeep, ValueError, walkExpression, withoutOptional,
  type NativeBody, type SourceRange, type Type, type Value,
} from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { toPosix } from '../../host/paths.js';
import { takesText } from '../inputs.js';
import { mapLeaves } from '../map-leaves.js';
import type { ModuleFile, ModuleVariable, TfModule } from '../module.js';
import { expressionFor } from './expression.js';
import { expressionsIn } from './reach.js';
import type { Mirror } from './stand-in-dir.js';

const prefix = 'tfo_planned_';
const pathRepairStart = 'replace(/*tfo*/';

/**
 * The new text of each file that changes, by its path from the root module, and one more file.
 * Lines keep their numbers, so TF's errors point at the right ones.
 */
export function rewriteModule(module: TfModule, called: readonly TfModule[], unknowns: ReadonlyMap<string, Value>, mirror: Mirror): Map<string, string> {
  const files = new Map<string, string>();
  for (const file of module.files) {
    const text = file.body?.kind === 'native' ? rewriteNative(file, file.body, unknowns, mirror) : file.body ? rewriteJson(file, unknowns) : file.text;
    if (text !== file.text) files.set(file.name, text);
  }
  for (const { dir, files: inner } of called.filter((other) => other.dir !== module.dir)) {
    for (const file of inner) {
      if (file.body?.kind === 'native' && file.text.includes('abspath')) files.set(relative(module.dir, join(dir, file.name)), rewriteNative(file, file.body, new Map(), mirror));
    }
  }
  const locals = [...unknowns].map(([name, value]) => {
    const variable = module.variables.get(name)!;
    const expression = expressionFor(asDeclared(value, variable));
    return `  ${prefix}${name} = ${variable.sensitive ? `sensitive(${expression})` : expression}\n`;
  });
  return files.set('tfo-planned-values.tf', `locals {\n${locals.join('')}}\n`);
}

/** Puts the user's own names back into what TF printed. */
export function restoreNames(text: string, mirror: Mirror): string {
  return text.replaceAll(pathRepairStart, '').replaceAll(pathRepairEnd(mirror), '').replace(new RegExp(String.raw`local\.((?:\x1b\[\d+m)*)${prefix}`, 'g'), 'var.$1');
}

/** The value that the variable would have, with its type's conversions and optional attributes. */
export function asDeclared(value: Value, variable: ModuleVariable): Value {
  const type = variable.type ?? STRING;
  // TF reads a variable from text, so an unknown string may turn out to spell a value of any type.
  if (takesText(variable) || value.kind === 'unknown') return unknownValue(withoutOptional(type));
  try {
    // Text carries no list, set or map types.
    return convert(withLikelyTypes(mapLeaves(unmarkDeep(value), (leaf) => leaf), type), type);
  } catch (error) {
    if (error instanceof ValueError) throw new TfoError(`The input "${variable.name}" does not fit the type of its variable: ${error.message}.`);
    throw error;
  }
}

/** The elements of a `map(any)` or `list(any)` get one type. An unknown among primitives is nearly always a string, which makes them all strings. */
function withLikelyTypes(value: Value, type: Type): Value {
  if (!isSequence(value) && !isMapping(value)) return value;
  const parts = isSequence(value) ? value.items : [...value.entries.values()];
  const unifies = isCollectionType(type) && type.element.kind === 'dynamic' && parts.some(({ kind }) => kind === 'string' || kind === 'number' || kind === 'bool');
  const visit = (part: Value, key: string | number): Value => {
    if (unifies && part.kind === 'unknown' && part.type.kind === 'dynamic') return unknownValue(STRING);
    const inner = isCollectionType(type) ? type.element : type.kind === 'object' ? type.attributes.get(String(key)) : type.kind === 'tuple' ? type.elements[Number(key)] : undefined;
    return inner ? withLikelyTypes(part, inner) : part;
  };
  return isSequence(value) ? tupleValue(value.items.map(visit)) : objectValue([...value.entries].map(([key, part]) => [key, visit(part, key)]));
}

/** `abspath` would name the stand-in folder, and every resource that holds such a path would seem to change. */
function pathRepairEnd({ real, standIn }: Mirror): string {
  return `, ${quoteString(toPosix(standIn))}, ${quoteString(toPosix(real).replace(/\/$/, ''))})`;
}

function rewriteNative({ text }: ModuleFile, body: NativeBody, unknowns: ReadonlyMap<string, Value>, mirror: Mirror): string {
  const edits: (Pick<SourceRange, 'start' | 'end'> & { text: string })[] = [];
  for (const block of body.blocks) {
    if (block.type === 'variable' && unknowns.has(block.labels[0] ?? '')) {
      edits.push({ start: block.start, end: block.body.end, text: text.slice(block.start, block.body.end).replace(/[^\n]/g, '') });
      continue;
    }
    for (const expression of text.includes('abspath') ? expressionsIn(block.body) : []) {
      walkExpression(expression, (node) => {
        if (node.kind !== 'call' || !/^(core::)?abspath$/.test(node.name)) return;
        edits.push({ start: node.start, end: node.start, text: pathRepairStart }, { start: node.end, end: node.end, text: pathRepairEnd(mirror) });
      });
    }
    for (const { path: [root, name], range } of expressionsIn(block.body).flatMap(references)) {
      if (root !== 'var' || name === undefined || !unknowns.has(name)) continue;
      const head = /^var\s*(?:\.\s*[^\s.[]+|\[[^\]]*\])/.exec(sourceText(range))?.[0];
      if (head) edits.push({ start: range.start, end: range.start + head.length, text: `local.${prefix}${name}` });
    }
  }
  let [rewritten, position] = ['', 0];
  for (const edit of edits.sort((a, b) => a.start - b.start)) [rewritten, position] = [rewritten + text.slice(position, edit.start) + edit.text, edit.end];
  return rewritten + text.slice(position);
}

function rewriteJson({ text }: ModuleFile, unknowns: ReadonlyMap<string, Value>): string {
  const redirect = (template: string): string =>
    template.replace(/(?<![$%])[$%]\{.*\}/s, (part) => part.replace(/(?<![\w.-])var\.([\w-]+)/g, (all, name: string) => (unknowns.has(name) ? `local.${prefix}${name}` : all)));
  const visit = (value: Value, path: string): Value => {
    if (value.kind === 'string') return stringValue(redirect(value.value));
    if (isSequence(value)) return tupleValue(value.items.map((item) => visit(item, path)));
    if (!isMapping(value)) return value;
    const kept = [...value.entries].filter(([key]) => !(path === '/variable' && unknowns.has(key)));
    const visited = kept.map(([key, item]) => [redirect(key), visit(item, `${path}/${key}`)] as const);
    // TF refuses a "variable" object that declares nothing.
    return objectValue(visited.filter(([key, item]) => !(path === '' && key === 'variable' && isMapping(item) && item.entries.size === 0)));
  };
  const original = fromJson(text);
  const rewritten = toJson(visit(original, ''), { indent: '  ' });
  return rewritten === toJson(original, { indent: '  ' }) ? text : rewritten;
}
