// Go's regular expressions, which take time linear in the text whatever the pattern.
import { createRequire } from 'node:module';
import type { RE2JS as Regexp } from 're2js';
import { errorMessage } from '../../../host/errors.js';
import { ValueError } from '../../value/index.js';

export type { Regexp };

export interface Match {
  readonly start: number;
  readonly end: number;
  /** The whole match first; undefined for a group that took no part. */
  readonly groups: readonly (string | undefined)[];
}

const compiled = new Map<string, Regexp>();
const mostCompiled = 1000;

export function compileRegexp(pattern: string): Regexp {
  let regexp = compiled.get(pattern);
  if (regexp) return regexp;
  const library = createRequire(import.meta.url)('re2js') as typeof import('re2js');
  try {
    regexp = library.RE2JS.compile(pattern);
  } catch (error) {
    // The library ends its message with the faulty part in backquotes.
    const [, cause, part] = /^(?:error parsing regexp: )?(.*?)(?:: `(.*)`)?$/s.exec(errorMessage(error)) ?? [];
    throw new ValueError(`invalid regular expression: ${cause} in ${JSON.stringify(part ?? pattern)}`);
  }
  if (compiled.size >= mostCompiled) compiled.clear();
  compiled.set(pattern, regexp);
  return regexp;
}

/** Matches that do not overlap. As in Go, an empty match right after another match does not count. */
export function* findMatches(regexp: Regexp, text: string): Generator<Match> {
  const matcher = regexp.matcher(text);
  for (let from = 0, previousEnd = -1; from <= text.length && matcher.find(from); ) {
    const [start, end] = [matcher.start(), matcher.end()];
    if (end > previousEnd) {
      yield { start, end, groups: Array.from({ length: regexp.groupCount() + 1 }, (_, index) => matcher.group(index) ?? undefined) };
    }
    previousEnd = end;
    from = end > start ? end : end + ((text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1);
  }
}

/** The replacement for one match: `$1`, `${1}`, `$name` and `${name}` are groups, and `$$` is a dollar sign. */
export function expandReplacement(regexp: Regexp, template: string, match: Match): string {
  return template.replace(/\$(?:\$|([\p{L}\p{Nd}_]+)|\{([\p{L}\p{Nd}_]+)\})/gu, (_, bare?: string, braced?: string) => {
    const name = bare ?? braced;
    if (name === undefined) return '$';
    const names = regexp.namedGroups();
    const index = /^(0|[1-9]\d*)$/.test(name) ? Number(name) : Object.hasOwn(names, name) ? names[name] : undefined;
    return match.groups[index ?? -1] ?? '';
  });
}
