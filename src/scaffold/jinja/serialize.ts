// JSON as Python writes it, and YAML as it reads it.
import { parseAllDocuments, type ScalarTag, type Tags } from 'yaml';
import { errorMessage, TfoError } from '../../host/errors.js';
import { limits } from '../../host/limits.js';
import { asNumber, compare, PyObject, repr, str, typeName, type Value } from './value.js';

export interface JsonOptions {
  readonly indent?: Value;
  readonly sortKeys?: boolean;
  readonly keepUnicode?: boolean;
}

export function dumpJson(value: Value, options: JsonOptions, margin = '\n'): string {
  if (typeof value === 'string' || value instanceof PyObject) {
    const text = JSON.stringify(str(value));
    return options.keepUnicode ? text : text.replace(/[^\x00-\x7f]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
  }
  if (value === undefined || typeof value === 'function') throw new Error(`${typeName(value)} cannot be written as JSON`);
  if (value === null || typeof value !== 'object') return typeof value === 'number' ? repr(value) : String(value);
  const flat = options.indent === undefined || options.indent === null;
  const inner = flat ? '' : margin + ' '.repeat(asNumber(options.indent));
  const member = ([key, item]: [Value, Value]): string =>
    `${dumpJson(typeof key === 'string' ? key : dumpJson(key, {}), options)}: ${dumpJson(item, options, inner)}`;
  const parts = Array.isArray(value)
    ? value.map((item) => dumpJson(item, options, inner))
    : (options.sortKeys ? [...value].sort(([a], [b]) => compare(a, b)) : [...value]).map(member);
  const body = flat || parts.length === 0 ? parts.join(', ') : inner + parts.join(`,${inner}`) + margin;
  return Array.isArray(value) ? `[${body}]` : `{${body}}`;
}

/** PyYAML follows YAML 1.1, but `y`, `n` and `1e3` are texts to it. Dates are left as texts too. */
function pythonTags(tags: Tags): Tags {
  return tags.flatMap((tag) => {
    if (typeof tag === 'string' || !('test' in tag) || !tag.test) return tag;
    if (tag.tag.endsWith(':timestamp')) return [];
    if (tag.tag.endsWith(':bool')) return { ...tag, test: new RegExp(`(?!.$)${tag.test.source}`) };
    if (tag.tag.endsWith(':int')) return { ...tag, test: new RegExp(String.raw`(?![-+]?0\d*[89:])(?![-+]?0[bx]?_+$)${tag.test.source}`) };
    if (!tag.tag.endsWith(':float') || tag.test.test('.inf')) return tag;
    return { ...tag, test: new RegExp(String.raw`(?=.*\d)(?=.*\.)(?!.*[eE]\d)${tag.test.source}`) };
  });
}

export interface LoadOptions {
  /** Gives the value of an `!include` tag. */
  readonly include?: (pattern: string) => Value;
  /** Leaves every scalar a text. */
  readonly rawScalars?: boolean;
}

export function loadYamlDocuments(text: string, name: string, { include, rawScalars }: LoadOptions = {}): Value[] {
  const extra: ScalarTag[] = include ? [{ tag: '!include', resolve: (pattern) => include(pattern) }] : [];
  const customTags = (tags: Tags): Tags => [...pythonTags(tags), ...extra];
  const schema = rawScalars ? { schema: 'failsafe' } : { customTags };
  return parseAllDocuments(text, { version: '1.1', intAsBigInt: true, uniqueKeys: false, ...schema }).map((document) => {
    const [fault] = document.errors;
    if (fault) throw new TfoError(`${name}:${fault.linePos?.[0].line ?? 1}: ${fault.message.replace(/ at line \d+, column[^]*/, '')}`);
    try {
      return document.toJS({ mapAsMap: true, maxAliasCount: limits.yamlAliases }) as Value;
    } catch (error) {
      throw new TfoError(`${name}: ${errorMessage(error)}`);
    }
  });
}

export function loadYaml(text: string, name: string, options?: LoadOptions): Value {
  return loadYamlDocuments(text, name, options)[0] ?? null;
}
