// The Ansible filters that Copier always loads, and the filters of the extensions that templates ask for most.
import { createHash, randomBytes, randomInt } from 'node:crypto';
import { posix, resolve } from 'node:path';
import { uuidV5 } from '../../host/uuid.js';
import { strftime } from './format.js';
import { getItem } from './operators.js';
import { expand, pythonRegex, regexOptions, regexReplace } from './regex.js';
import { dumpJson, loadYaml, loadYamlDocuments } from './serialize.js';
import { asDict, asNumber, def, dict, items, str, truthy, tuple, typeName, type Callable, type Value } from './value.js';
import { dumpYaml } from './yaml-writer.js';

const ansibleNamespace = Buffer.from('361E6D51FAEC444A9079341386DA8E2E', 'hex');

const digest = (algorithm: string, value: Value): string => createHash(algorithm).update(str(value)).digest('hex');

const toJson =
  (nice: boolean): Callable =>
  ([value, indent = nice ? 4n : null], keywords) =>
    dumpJson(value, {
      indent: keywords.get('indent') ?? indent,
      sortKeys: truthy(keywords.get('sort_keys') ?? nice),
      keepUnicode: keywords.get('ensure_ascii') === false,
    });

const toYaml =
  (nice: boolean): Callable =>
  ([value, indent = nice ? 4n : 2n], keywords) =>
    dumpYaml(value, {
      indent: asNumber(keywords.get('indent') ?? indent),
      width: asNumber(keywords.get('width') ?? 80n),
      sortKeys: keywords.get('sort_keys') !== false,
      flowLeaves: !nice && keywords.get('default_flow_style') !== false,
    });

const slugify: Callable = ([value], keywords) => {
  const words =
    str(value)
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  return words.join(str(keywords.get('separator') ?? '-'));
};

export const ansibleFilters: Readonly<Record<string, Callable>> = {
  to_json: toJson(false),
  to_nice_json: toJson(true),
  jsonify: toJson(true),
  to_yaml: toYaml(false),
  to_nice_yaml: toYaml(true),
  from_json: ([text]) => parseJsonValue(str(text)),
  from_yaml: ([text]) => (typeof text === 'string' ? loadYaml(text, 'from_yaml') : text),
  from_yaml_all: ([text]) => loadYamlDocuments(str(text), 'from_yaml_all'),
  b64encode: ([text]) => Buffer.from(str(text)).toString('base64'),
  b64decode: ([text]) => Buffer.from(str(text), 'base64').toString(),
  md5: ([text]) => digest('md5', text),
  sha1: ([text]) => digest('sha1', text),
  checksum: ([text]) => digest('sha1', text),
  hash: def('data hashtype', (text, algorithm = 'sha1') => digest(str(algorithm), text)),
  to_uuid: ([text]) => uuidV5(ansibleNamespace, str(text)),
  basename: ([path]) => str(path).replace(/.*\//s, ''),
  dirname: ([path]) =>
    str(path)
      .replace(/[^/]*$/, '')
      .replace(/(?<=[^/])\/+$/, ''),
  splitext: ([path]) => tuple([str(path).slice(0, str(path).length - posix.extname(str(path)).length), posix.extname(str(path))]),
  realpath: ([path]) => resolve(str(path)),
  relpath: ([path, start = '.']) => posix.relative(str(start), str(path)) || '.',
  quote: ([value]) => (/^[\w@%+=:,./-]+$/.test(str(value)) ? str(value) : `'${str(value).replaceAll("'", `'"'"'`)}'`),
  bool: ([value]) => (value === null ? null : ['yes', 'on', '1', 'true'].includes(str(value).toLowerCase())),
  type_debug: ([value]) => typeName(value),
  ternary: def('value true_val false_val none_val', (value, yes, no, none) =>
    value === null && none !== undefined ? none : truthy(value) ? yes : no,
  ),
  mandatory: def('value msg', (value, message = 'a mandatory variable is undefined') => {
    if (value === undefined) throw new Error(str(message));
    return value;
  }),
  strftime: def('string_format second', (pattern, second = null) =>
    strftime(str(pattern), second === null ? new Date() : new Date(Number(str(second)) * 1000), false),
  ),
  comment: ([text, style = 'plain'], keywords) => {
    const styles: Record<string, string[]> = { plain: ['# '], erlang: ['% '], c: ['// '], cblock: [' * ', '/*', ' */'], xml: [' - ', '<!--', '-->'] };
    const [usual = '# ', ...ends] = styles[str(style)] ?? [];
    const mark = str(keywords.get('decoration') ?? usual);
    const lines = ['', ...str(text).split('\n'), ''].map((line) => (line ? mark + line : mark.trimEnd()));
    return [...ends.slice(0, 1), ...lines, ...ends.slice(1)].join('\n');
  },
  regex_escape: ([text]) => str(text).replace(/[()[\]{}?*+\-|^$\\.&~#\s]/g, '\\$&'),
  regex_replace: def('value pattern replacement ignorecase multiline', (text, pattern, replacement, ignoreCase, multiline) =>
    regexReplace(str(text), pythonRegex(pattern, { ignoreCase, multiline }), str(replacement)),
  ),
  regex_findall: def('value regex multiline ignorecase', (text, pattern, multiline, ignoreCase) =>
    [...str(text).matchAll(pythonRegex(pattern, { ignoreCase, multiline }))].map(([whole, ...groups]) =>
      groups.length > 1 ? tuple(groups.map(str)) : groups.length === 1 ? str(groups[0]) : whole,
    ),
  ),
  regex_search: ([text, pattern, ...groups], keywords) => {
    const match = pythonRegex(pattern, regexOptions(keywords)).exec(str(text));
    return match && (groups.length > 0 ? groups.map((group) => expand(str(group), match)) : match[0]);
  },
  ans_random: def('end start step', (end, start = 0n, step = 1n) => {
    if (typeof end !== 'bigint') return items(end)[randomInt(items(end).length)];
    const [first, stride] = [BigInt(str(start)), BigInt(str(step))];
    const noise = BigInt(`0x${randomBytes(String(end).length + 8).toString('hex')}`);
    return first + (noise % ((end - first + stride - 1n) / stride)) * stride;
  }),
  shuffle: ([value]) => {
    const rest = items(value);
    return Array.from({ length: rest.length }, () => rest.splice(randomInt(rest.length), 1)[0]);
  },
  flatten: def('mylist levels', (value, levels = null) => flatten(items(value), levels === null ? Infinity : asNumber(levels))),
  extract: ([key, container, more = []]) => [key, ...[more].flat()].reduce(getItem, container),
  combine: (maps, keywords) => maps.flat().reduce((left, right) => combine(left, right, truthy(keywords.get('recursive')))),
  dict2items: ([map]) => [...asDict(map)].map(([key, value]) => dict({ key, value })),
  items2dict: ([list]) => new Map(items(list).map((item) => [getItem(item, 'key'), getItem(item, 'value')])),
  slugify,
  slug: slugify,
};

/** JSON's grammar is checked strictly; the YAML reader then keeps ints exact and apart from floats. */
export function parseJsonValue(text: string): Value {
  JSON.parse(text);
  return loadYaml(
    text.replace(/"(?:[^"\\]|\\.)*"|(-?\d+)(\.\d+)?[eE]([-+]?)(\d+)/g, (whole, int?: string, fraction = '.0', sign?: string, power?: string) =>
      int === undefined ? whole : `${int}${fraction}e${sign || '+'}${power}`,
    ),
    'JSON',
  );
}

function flatten(list: readonly Value[], levels: number): Value[] {
  return list.flatMap((item) => (item === null ? [] : Array.isArray(item) && levels > 0 ? flatten(item, levels - 1) : [item]));
}

function combine(left: Value, right: Value, recursive: boolean): Value {
  const result = new Map(asDict(left));
  for (const [key, value] of asDict(right)) {
    const old = result.get(key);
    result.set(key, recursive && old instanceof Map && value instanceof Map ? combine(old, value, true) : value);
  }
  return result;
}
