// Rewrites a root module so that some of its variables are locals, which, unlike variables, can be unknown.
import {
  convert, fromJson, isMapping, isSequence, objectValue, references, sourceText, STRING, stringValue, toJson, tupleValue, unknownValue,
  unmarkDeep, ValueError, withoutOptional,
  type NativeBody, type SourceRange, type Value,
} from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { takesText } from '../inputs.js';
import { mapLeaves } from '../map-leaves.js';
import type { ModuleFile, ModuleVariable, TfModule } from '../module.js';
import { expressionFor } from './expression.js';
import { expressionsIn } from './reach.js';

const prefix = 'tfo_planned_';

/** The new text of each file that changes, and one more file. Lines keep their numbers, so TF's errors point at the right ones. */
export function rewriteModule(module: TfModule, unknowns: ReadonlyMap<string, Value>): Map<string, string> {
  const files = new Map<string, string>();
  for (const file of module.files) {
    const text = file.body?.kind === 'native' ? rewriteNative(file, file.body, unknowns) : file.body ? rewriteJson(file, unknowns) : file.text;
    if (text !== file.text) files.set(file.name, text);
  }
  const locals = [...unknowns].map(([name, value]) => {
    const variable = module.variables.get(name)!;
    const expression = expressionFor(asDeclared(value, variable));
    return `  ${prefix}${name} = ${variable.sensitive ? `sensitive(${expression})` : expression}\n`;
  });
  return files.set('tfo-planned-values.tf', `locals {\n${locals.join('')}}\n`);
}

/** Puts the user's own names back into what TF printed. */
export function restoreNames(text: string): string {
  return text.replace(new RegExp(String.raw`local\.((?:\x1b\[\d+m)*)${prefix}`, 'g'), 'var.$1');
}

/** The value that the variable would have, with its type's conversions and optional attributes. */
export function asDeclared(value: Value, variable: ModuleVariable): Value {
  const type = variable.type ?? STRING;
  // TF reads a variable from text, so an unknown string may turn out to spell a value of any type.
  if (takesText(variable) || value.kind === 'unknown') return unknownValue(withoutOptional(type));
  try {
    // Text carries no list, set or map types.
    return convert(mapLeaves(unmarkDeep(value), (leaf) => leaf), type);
  } catch (error) {
    if (error instanceof ValueError) throw new TfoError(`The input "${variable.name}" does not fit the type of its variable: ${error.message}.`);
    throw error;
  }
}

function rewriteNative({ text }: ModuleFile, body: NativeBody, unknowns: ReadonlyMap<string, Value>): string {
  const edits: (Pick<SourceRange, 'start' | 'end'> & { text: string })[] = [];
  for (const block of body.blocks) {
    if (block.type === 'variable' && unknowns.has(block.labels[0] ?? '')) {
      edits.push({ start: block.start, end: block.body.end, text: text.slice(block.start, block.body.end).replace(/[^\n]/g, '') });
      continue;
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
