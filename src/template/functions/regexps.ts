import { compileRegexp, expandReplacement, findMatches, type Match } from '../../hcl/functions/go/regexp.js';
import { escapeRegExp } from '../../host/regexp.js';
import { fn, type TemplateFunctions } from '../function.js';
import { checkLength, spend } from '../limits.js';
import { stringList } from '../value.js';
import { withMustForms } from './variants.js';

export const regexpFunctions: TemplateFunctions = {
  ...withMustForms(
    {
      regexMatch: fn(['string', 'string'], (pattern, text) => matches(pattern, text, 1n).length > 0),
      regexFind: fn(['string', 'string'], (pattern, text) => matches(pattern, text, 1n)[0]?.groups[0] ?? ''),
      regexFindAll: fn(['string', 'string', 'int'], (pattern, text, most) =>
        stringList(matches(pattern, text, most).map((match) => match.groups[0]!)),
      ),
      regexReplaceAll: fn(['string', 'string', 'string'], (pattern, text, replacement) =>
        replaceAll(pattern, text, (match) => expandReplacement(compileRegexp(pattern), replacement, match)),
      ),
      regexReplaceAllLiteral: fn(['string', 'string', 'string'], (pattern, text, replacement) => replaceAll(pattern, text, () => replacement)),
      regexSplit: fn(['string', 'string', 'int'], (pattern, text, most) => stringList(split(pattern, text, most))),
    },
    { regexMatch: () => false },
  ),
  regexQuoteMeta: fn(['string'], escapeRegExp),
};

/** A negative limit is none. */
function matches(pattern: string, text: string, most: bigint): Match[] {
  spend(text.length + pattern.length);
  const found: Match[] = [];
  for (const match of findMatches(compileRegexp(pattern), text)) {
    spend(20);
    if (most === 0n || found.push(match) === Number(most)) break;
  }
  return found;
}

function replaceAll(pattern: string, text: string, replacement: (match: Match) => string): string {
  let [result, at] = ['', 0];
  for (const match of matches(pattern, text, -1n)) {
    result += text.slice(at, match.start) + replacement(match);
    checkLength(result.length);
    at = match.end;
  }
  return result + text.slice(at);
}

function split(pattern: string, text: string, most: bigint): string[] {
  if (most === 0n || (text === '' && pattern === '')) return [];
  // An empty match at either end cuts nothing off.
  const all = matches(pattern, text, -1n).filter((match) => match.end > 0 && match.start < text.length);
  const cuts = most > 0n ? all.slice(0, Number(most) - 1) : all;
  return [...cuts, undefined].map((cut, index) => text.slice(cuts[index - 1]?.end ?? 0, cut?.start));
}
