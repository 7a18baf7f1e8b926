// Python's regular expressions on JavaScript's engine. RE2 would not do: validators rely on look-ahead.
import { checkSize } from './limits.js';
import { str, truthy, type Keywords, type Value } from './value.js';

/** A global expression. */
export function pythonRegex(pattern: Value, options: { readonly ignoreCase?: Value; readonly multiline?: Value } = {}): RegExp {
  const inline = /^\(\?([imsx]+)\)/.exec(str(pattern));
  const flags = new Set(`g${inline?.[1] ?? ''}${truthy(options.ignoreCase) ? 'i' : ''}${truthy(options.multiline) ? 'm' : ''}`);
  const verbose = flags.delete('x');
  const spellings: Record<string, string> = { '\\A': '(?<![^])', '\\Z': '(?![^])', '(?P<': '(?<', $: flags.has('m') ? '$' : '(?=\\n?$)' };
  const source = str(pattern)
    .slice(inline?.[0].length ?? 0)
    .replace(/\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?P<|\(\?P=(\w+)\)|\$|\s|#/gs, (part, group?: string) => {
      if (group) return `\\k<${group}>`;
      if (part.startsWith('[')) return part.replace(/^(\[\^?)\]/, '$1\\]');
      return spellings[part] ?? (verbose && /^\s$/.test(part) ? '' : part);
    });
  return new RegExp(source, [...flags].join(''));
}

export function regexReplace(text: string, regex: RegExp, replacement: string): string {
  let [result, end] = ['', 0];
  for (const match of text.matchAll(regex)) {
    result = checkSize(result + text.slice(end, match.index) + expand(replacement, match));
    end = match.index + match[0].length;
  }
  return result + text.slice(end);
}

/** Puts groups in the place of `\1` and `\g<name>`. */
export function expand(replacement: string, match: RegExpExecArray): string {
  return replacement.replace(/\\(?:(\d{1,2})|g<(\w+)>|([nt\\]))/g, (_, number?: string, name?: string, letter?: string) => {
    if (letter) return { n: '\n', t: '\t' }[letter] ?? letter;
    const key = number ?? name!;
    return (/^\d+$/.test(key) ? match[Number(key)] : match.groups?.[key]) ?? '';
  });
}

export function regexOptions(keywords: Keywords): Parameters<typeof pythonRegex>[1] {
  return { ignoreCase: keywords.get('ignorecase'), multiline: keywords.get('multiline') };
}
