// The parts of shell syntax that are needed without starting a shell.
import { braceExpand } from 'minimatch';
import { homeDir, type Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { quote } from '../../template/format.js';

const keywords = new Set('! [[ ]] case coproc do done elif else esac fi for function if in select then time until while { }'.split(' '));

/** One word for bash, quoted only if it needs to be. */
export function shellQuote(text: string): string {
  if (text.includes('\0')) throw new TfoError('a shell word cannot hold a null character');
  if (/[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/u.test(text)) return `$${quote(text, "'")}`;
  if (text !== '' && !/[;"'()$|&><` \\#{~*?[=]/.test(text) && !keywords.has(text)) return text;
  return text.includes("'") ? `"${text.replace(/["\\`$]/g, '\\$&')}"` : `'${text}'`;
}

const variablePattern = /\$(?:\{(\w+)(?::?-([^{}]*))?\}|([A-Za-z_]\w*))/g;

function expandVariables(text: string, env: Environment): string {
  return text.replace(variablePattern, (_, braced?: string, fallback = '', bare?: string) => env[braced ?? bare!] || fallback);
}

/** A leading `~`, `$NAME` and `${NAME:-default}`. */
export function expandPath(path: string, env: Environment): string {
  const home = /^~($|[\\/])/.test(path);
  return (home ? homeDir(env) : '') + expandVariables(path.slice(Number(home)), env);
}

/** The words that a shell would make of a text, without globbing. */
export function splitFields(text: string, env: Environment): string[] {
  const piece = /'[^']*'|"(?:\\[^]|[^"\\])*"|\\[^]/g;
  const blanked = text.replace(piece, (found) => '_'.repeat(found.length));
  if (/["']/.test(blanked)) throw new TfoError('a quote is never closed');
  return [...blanked.matchAll(/\S+/g)].flatMap(({ index, 0: { length } }) => {
    const word = text.slice(index, index + length);
    if (!/["'\\]/.test(word)) return braceExpand(word).flatMap((plain) => expandPath(plain, env).split(/\s+/).filter(Boolean));
    return word.replace(/'([^']*)'|"((?:\\[^]|[^"\\])*)"|\\([^])|[^"'\\]+/g, (plain, single?: string, double?: string, escaped?: string) => {
      const unescape = (part: string, at: number): string => (at % 2 ? part : expandVariables(part, env));
      return single ?? escaped ?? (double ?? plain).split(/\\(["\\$`])/).map(unescape).join('');
    });
  });
}
