// Boilerplate's template functions that need no file or command: its own, and sprig's under the names it gives them.
import { relative } from 'node:path';
import type { Environment } from '../../host/environment.js';
import { formatValue } from '../../template/format.js';
import { fn, type TemplateFunction, type TemplateFunctions } from '../../template/function.js';
import { sprigFunctions } from '../../template/functions/sprig.js';
import { checkCount } from '../../template/limits.js';
import { sortedEntries, stringList, type TemplateValue } from '../../template/value.js';
import { formatYaml, parseYaml } from '../../template/yaml.js';

/** Where Boilerplate has its own function of a name, sprig's goes by another. */
const sprigNames = {
  listSlice: 'slice',
  sliceList: 'slice',
  replaceAll: 'replace',
  keysUnordered: 'keys',
  readEnv: 'env',
  roundFloat: 'round',
  ceilFloat: 'ceil',
  floorFloat: 'floor',
  trimPrefixSprig: 'trimPrefix',
  trimSuffixSprig: 'trimSuffix',
  downcase: 'lower',
  upcase: 'upper',
};

const olderNames = {
  round: 'roundInt',
  ceil: 'ceilInt',
  floor: 'floorInt',
  env: 'envWithDefault',
  keys: 'keysSorted',
  replace: 'replaceOne',
  slice: 'numRange',
  trimPrefix: 'trimPrefixBoilerplate',
  trimSuffix: 'trimSuffixBoilerplate',
};

export function plainHelpers(env: Environment): TemplateFunctions {
  const sprig = sprigFunctions(env);
  const own: TemplateFunctions = {
    plus: arithmetic((a, b) => a + b),
    minus: arithmetic((a, b) => a - b),
    times: arithmetic((a, b) => a * b),
    divide: arithmetic((a, b) => a / b),
    roundInt: rounding((number) => Math.sign(number) * Math.round(Math.abs(number))),
    ceilInt: rounding(Math.ceil),
    floorInt: rounding(Math.floor),
    numRange: fn(['any', 'any', 'any'], (...bounds) => {
      const [start = 0, end = 0, step = 1] = bounds.map((bound) => Math.trunc(toNumber(bound)));
      if (step <= 0 && start < end) throw new Error('the increment must be positive');
      const length = start < end ? Math.ceil((end - start) / step) : 0;
      checkCount(length);
      return Array.from({ length }, (_, index) => BigInt(start + index * step));
    }),
    dasherize: fn(['string'], (text) => lowerWords(text).join('-')),
    snakeCase: fn(['string'], (text) => lowerWords(text).join('_')),
    camelCase: fn(['string'], camelCase),
    camelCaseLower: fn(['string'], (text) => camelCase(text).replace(/^./u, (letter) => letter.toLowerCase())),
    capitalize: fn(['string'], (text) => text.toLowerCase().replace(/(?<![\p{L}_]|\p{L}['.:’])\p{L}/gu, (letter) => letter.toUpperCase())),
    replaceOne: fn(['string', 'string', 'string'], (old, fresh, text) => text.replace(old, () => fresh)),
    trimPrefixBoilerplate: fn(['string', 'string'], (text, prefix) => (text.startsWith(prefix) ? text.slice(prefix.length) : text)),
    trimSuffixBoilerplate: fn(['string', 'string'], (text, suffix) => (text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text)),
    keysSorted: fn(['map'], (map) => stringList(sortedEntries(map).map(([key]) => key))),
    toYaml: fn(['any'], (value) => formatYaml(value, { indent: 4 })),
    fromYaml: fn(['string'], (text) => parseYaml(text, 'fromYaml')),
    envWithDefault: fn(['string', 'string'], (name, fallback) => env[name] || fallback),
    relPath: fn(['string', 'string'], (from, to) => relative(from, to) || '.'),
  };
  return { ...sprig, ...renamed(sprig, sprigNames), ...own, ...renamed(own, olderNames) };
}

function renamed(functions: TemplateFunctions, names: Readonly<Record<string, string>>): TemplateFunctions {
  return Object.fromEntries(Object.entries(names).map(([name, original]) => [name, functions[original]!]));
}

function arithmetic(calculate: (a: number, b: number) => number): TemplateFunction {
  return fn(['any', 'any'], (a, b) => calculate(toNumber(a), toNumber(b)));
}

function rounding(round: (number: number) => number): TemplateFunction {
  return fn(['any'], (value) => BigInt(round(toNumber(value))));
}

function toNumber(value: TemplateValue): number {
  const number = typeof value === 'number' ? value : Number(formatValue(value).trim() || NaN);
  if (Number.isNaN(number)) throw new Error(`${formatValue(value)} is not a number`);
  return number;
}

function words(text: string): string[] {
  return text.split(/[\s!-/:-@[-`{-~]+/).filter(Boolean);
}

/** A run of capitals stays with the word that it starts. */
function lowerWords(text: string): string[] {
  return words(text)
    .flatMap((word) => word.split(/(?<=[\p{Ll}\d])(?=\p{Lu})/u))
    .map((word) => word.toLowerCase());
}

function camelCase(text: string): string {
  return words(text)
    .map((word) => word.replace(/^./u, (letter) => letter.toUpperCase()))
    .join('');
}
