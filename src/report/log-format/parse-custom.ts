// The syntax of --log-custom-format: text and %name(option=value, ...).
import { TfoError } from '../../host/errors.js';

// A name that starts with another comes first.
const placeholderNames = ['time', 'interval', 'level', 'prefix', 'msg', 'tf-path', 'tf-command-args', 'tf-command'] as const;
export type PlaceholderName = (typeof placeholderNames)[number];

export interface Placeholder {
  /** Empty for text. */
  readonly name: PlaceholderName | '';
  readonly options: ReadonlyMap<string, string>;
}

const escapes = new Map([['%', '%'], ['t', '\t'], ['n', '\n'], [' ', '% ']]);

export function parseCustomFormat(format: string): Placeholder[] {
  const parts: Placeholder[] = [];
  const addText = (text: string): void => void parts.push({ name: '', options: new Map([['content', text]]) });
  let at = 0;
  for (let mark = format.indexOf('%'); mark >= 0; mark = format.indexOf('%', at)) {
    if (mark > at) addText(format.slice(at, mark));
    at = mark + 1;
    const name = format[at] === '(' ? '' : placeholderNames.find((candidate) => format.startsWith(candidate, at));
    if (name === undefined) {
      const word = /^[\w-]*/.exec(format.slice(at))?.[0] ?? '';
      const text = word.startsWith('tf-') ? undefined : escapes.get(format.charAt(at++));
      if (text === undefined) {
        throw formatError(`invalid placeholder name "${word}"; the names are ${placeholderNames.join(', ')}, and %% is a percent sign`);
      }
      addText(text);
      continue;
    }
    const options = new Map<string, string>();
    at += name.length;
    if (format[at] === '(') at = readOptions(format, at + 1, name, options);
    parts.push({ name, options });
  }
  if (at < format.length) addText(format.slice(at));
  return parts;
}

export function formatError(cause: string): TfoError {
  return new TfoError(`--log-custom-format: ${cause}.`);
}

/** Returns the position after the closing parenthesis. */
function readOptions(format: string, start: number, placeholder: string, options: Map<string, string>): number {
  const option = /[\s,]*(?:(\))|([^\s=,)]+)\s*(?:=\s*(?:'((?:\\.|[^'\\])*)'|"((?:\\.|[^"\\])*)"|([^,)]*)))?)/sy;
  option.lastIndex = start;
  for (;;) {
    const match = option.exec(format);
    if (!match) throw formatError(`the options of placeholder "${placeholder}" have no closing parenthesis`);
    const [, closing, name = '', single, double, plain] = match;
    if (closing) return option.lastIndex;
    const value = (single ?? double)?.replace(/\\(['"\\])/g, '$1') ?? plain?.trim();
    if (value === undefined) {
      throw formatError(`invalid option name "${name}" for placeholder "${placeholder}"; write () before a parenthesis that is text`);
    }
    options.set(name, value);
  }
}
