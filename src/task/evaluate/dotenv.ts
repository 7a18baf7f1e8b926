import { resolve } from 'node:path';
import type { Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { isFile } from '../../host/files.js';
import { readTextFile } from '../../host/text.js';
import type { Variable } from '../taskfile/model.js';

/** The first file that sets a name wins. Files that do not exist are passed over. */
export function readDotenvFiles(paths: readonly string[], dir: string, env: Environment): Map<string, Variable> {
  const variables = new Map<string, Variable>();
  for (const path of paths.map((name) => resolve(dir, name)).filter(isFile)) {
    for (const [name, value] of parseDotenv(readTextFile(path), path, env)) {
      if (!variables.has(name)) variables.set(name, { place: path, kind: 'template', value });
    }
  }
  return variables;
}

/** Errors never quote the text, which is likely to hold secrets. */
export function parseDotenv(source: string, path: string, env: Environment): Map<string, string> {
  const text = source.replaceAll('\r\n', '\n');
  const values = new Map<string, string>();
  const expand = (value: string): string =>
    value.replace(/\\\$|\$\{([A-Z\d_]+)\}|\$([A-Z\d_]+)/g, (_, braced?: string, bare?: string) => {
      const name = braced ?? bare;
      return name === undefined ? '$' : (values.get(name) ?? env[name] ?? '');
    });
  const [gap, start] = [/\s+|#.*/y, /(?:export[ \t]+)?([\p{L}\p{N}_.-]+)[ \t]*[=:][ \t]*/uy];
  const fail = (at: number, reason: string): never => {
    throw new TfoError(`${path}:${text.slice(0, at).split('\n').length}: ${reason}`);
  };
  for (let at = 0; at < text.length; ) {
    gap.lastIndex = start.lastIndex = at;
    if (gap.test(text)) {
      at = gap.lastIndex;
      continue;
    }
    const name = start.exec(text)?.[1] ?? fail(at, 'expected NAME=value.');
    const from = start.lastIndex;
    const quote = text[from] === '"' || text[from] === "'" ? text[from] : undefined;
    const end =
      quote ? (closingQuote(text, from) ?? fail(from, `the value of ${name} has a ${quote} that is never closed.`)) : endOfLine(text, from);
    const raw = text.slice(quote ? from + 1 : from, end);
    const unescaped = (): string => raw.replace(/\\([^$])/g, (_, letter: string) => (letter === 'n' ? '\n' : letter === 'r' ? '\r' : letter));
    values.set(name, quote === "'" ? raw : expand(quote ? unescaped() : text.slice(from - 1, end).replace(/\s#.*/, '').slice(1).trim()));
    at = end + 1;
  }
  return values;
}

function closingQuote(text: string, open: number): number | undefined {
  for (let at = open + 1; at < text.length; at++) {
    if (text[at] === text[open]) return at;
    if (text[at] === '\\' && (text[open] === '"' || text[at + 1] === "'")) at++;
  }
  return undefined;
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}
