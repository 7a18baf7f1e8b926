import { builtins, type FileAccess } from '../../../src/hcl/functions/index.js';
import { evaluate, fixedScope, parseExpression, STRING, toJson, UNKNOWN, unknownValue, type Value } from '../../../src/hcl/index.js';

/** `later` is an unknown string, and `anything` an unknown of unknown type. */
export function run(source: string, dir = process.cwd()) {
  const accesses: FileAccess[] = [];
  const asked = new Set<string>();
  const folder = (name: string) => () => (asked.add(name), dir);
  const functionHost = {
    baseDir: folder('baseDir'),
    currentDir: folder('currentDir'),
    homeDir: folder('homeDir'),
    record: (access: FileAccess) => void accesses.push(access),
    impure: () => void asked.add('impure'),
  };
  const variables = new Map<string, Value>([['later', unknownValue(STRING)], ['anything', UNKNOWN]]);
  const scope = { ...fixedScope(variables, builtins), functionHost };
  return { value: evaluate(parseExpression(source, 'test.hcl'), scope), accesses, asked: [...asked] };
}

export const json = (source: string, dir?: string) => toJson(run(source, dir).value);

/** JSON without spaces, with ? for an unknown and ! before a sensitive value. */
export function show(value: Value): string {
  const mark = value.sensitive ? '!' : '';
  if ('items' in value) return `${mark}[${value.items.map(show).join(',')}]`;
  if ('entries' in value) return `${mark}{${[...value.entries].map(([key, item]) => `${key}:${show(item)}`).join(',')}}`;
  return mark + (value.kind === 'unknown' ? '?' : toJson(value));
}
