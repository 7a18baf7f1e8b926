import { limits } from '../../host/limits.js';
import { ArgumentError, type HclFunction } from '../eval/scope.js';
import {
  BOOL, checkCollectionSize, checkStringLength, DYNAMIC, listType, listValue, nullValue, objectType, objectValue, STRING, stringListValue,
  stringValue, tupleType, tupleValue, ValueError, type Type, type Value,
} from '../value/index.js';
import { defineFunction } from './define.js';
import { compileRegexp, expandReplacement, findMatches, type Match, type Regexp } from './go/regexp.js';
import { graphemes, toLower, toTitle, toUpper, trimSpace, trimWhile } from './go/unicode.js';
import { param } from './parameters.js';

/** A function from one string to another. */
export function stringTransform(transform: (text: string) => string): HclFunction {
  return defineFunction({ params: [param.string('str')], result: STRING, body: ([text]) => transform(text) });
}

function withAffix(name: string, result: Type, body: (text: string, affix: string) => string | boolean): HclFunction {
  return defineFunction({ params: [param.string('str'), param.string(name)], result, body: ([text, affix]) => body(text, affix) });
}

export const stringFunctions = {
  chomp: stringTransform(chomp),
  lower: stringTransform(toLower),
  upper: stringTransform(toUpper),
  title: stringTransform(toTitle),
  strrev: stringTransform((text) => graphemes(text).reverse().join('')),
  trimspace: stringTransform(trimSpace),
  trim: withAffix('cutset', STRING, (text, cutset) => trimWhile(text, (char) => cutset.includes(char))),
  trimprefix: withAffix('prefix', STRING, (text, prefix) => (text.startsWith(prefix) ? text.slice(prefix.length) : text)),
  trimsuffix: withAffix('suffix', STRING, (text, suffix) => (text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text)),
  startswith: withAffix('prefix', BOOL, (text, prefix) => text.startsWith(prefix)),
  endswith: withAffix('suffix', BOOL, (text, suffix) => text.endsWith(suffix)),
  strcontains: withAffix('substr', BOOL, (text, part) => text.includes(part)),

  substr: defineFunction({
    params: [param.string('str'), param.integer('offset'), param.integer('length')],
    result: STRING,
    body([text, offset, length]) {
      const rest = graphemes(text).slice(offset);
      // From the end, TF takes a length of 0 to mean all the rest.
      return (length < 0 || (length === 0 && offset < 0) ? rest : rest.slice(0, length)).join('');
    },
  }),

  indent: defineFunction({
    params: [param.integer('spaces'), param.string('str')],
    result: STRING,
    body([spaces, text]) {
      if (spaces < 0) throw new ArgumentError(0, 'it must not be negative');
      checkStringLength(spaces);
      return joinWithinLimit(text.split('\n'), `\n${' '.repeat(spaces)}`);
    },
  }),

  join: defineFunction({
    params: [param.string('separator'), param.strings('list'), param.variadic(param.strings('lists'))],
    result: STRING,
    body: ([separator, first, others]) => joinWithinLimit(first.concat(others.flat()), separator),
  }),

  split: defineFunction({
    params: [param.string('separator'), param.string('str')],
    result: listType(STRING),
    body([separator, text]) {
      const parts = splitText(text, separator);
      checkCollectionSize(parts.length);
      return stringListValue(parts);
    },
  }),

  replace: defineFunction({
    params: [param.string('str'), param.string('substr'), param.string('replace')],
    result: STRING,
    body([text, search, replacement]) {
      if (search.length > 1 && search.startsWith('/') && search.endsWith('/')) {
        return replaceMatches(compileRegexp(search.slice(1, -1)), text, replacement);
      }
      return joinWithinLimit(search === '' ? ['', ...text, ''] : text.split(search), replacement);
    },
  }),

  regex: defineFunction({
    params: [param.parsed('pattern', compileRegexp), param.string('string')],
    result: DYNAMIC,
    body([regexp, text]) {
      const type = matchType(regexp);
      const [match] = findMatches(regexp, text);
      if (!match) throw new ValueError('the pattern did not match any part of the given string');
      return matchValue(regexp, type, match);
    },
  }),

  regexall: defineFunction({
    params: [param.parsed('pattern', compileRegexp), param.string('string')],
    result: listType(DYNAMIC),
    body([regexp, text]) {
      const type = matchType(regexp);
      const matches: Value[] = [];
      for (const match of findMatches(regexp, text)) checkCollectionSize(matches.push(matchValue(regexp, type, match)));
      return listValue(matches, type);
    },
  }),
};

function chomp(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n' || text[end - 1] === '\r') end--;
  return text.slice(0, end);
}

function splitText(text: string, separator: string): string[] {
  if (separator !== '') return text.split(separator, limits.collectionSize + 1);
  return Array.from(text.slice(0, 2 * limits.collectionSize + 2));
}

function joinWithinLimit(parts: readonly string[], separator: string): string {
  checkStringLength(parts.reduce((length, part) => length + part.length + separator.length, -separator.length));
  return parts.join(separator);
}

function replaceMatches(regexp: Regexp, text: string, replacement: string): string {
  let [result, copied] = ['', 0];
  for (const match of findMatches(regexp, text)) {
    result += text.slice(copied, match.start) + expandReplacement(regexp, replacement, match);
    checkStringLength(result.length);
    copied = match.end;
  }
  return result + text.slice(copied);
}

/** A string without groups, a tuple of unnamed ones, an object of named ones. */
function matchType(regexp: Regexp): Type {
  const names = Object.keys(regexp.namedGroups());
  if (regexp.groupCount() === 0) return STRING;
  if (names.length === 0) return tupleType(Array<Type>(regexp.groupCount()).fill(STRING));
  if (names.length < regexp.groupCount()) throw new ArgumentError(0, 'named and unnamed groups cannot be mixed');
  return objectType(names.map((name) => [name, STRING]));
}

function matchValue(regexp: Regexp, type: Type, match: Match): Value {
  const groups = match.groups.map((text) => (text === undefined ? nullValue(STRING) : stringValue(text)));
  if (type.kind === 'object') return objectValue(Object.entries(regexp.namedGroups()).map(([name, index]) => [name, groups[index]!]));
  return type.kind === 'tuple' ? tupleValue(groups.slice(1)) : groups[0]!;
}
