// The five kinds of sops file, chosen by a file's extension.
import { extname } from 'node:path';
import { TfoError } from '../../host/errors.js';
import { iniFormat } from './ini.js';
import { readYaml } from './read-yaml.js';
import type { Entry, Leaf, SopsFormat, Tree } from './tree.js';
import { writeYaml } from './write-yaml.js';

export type FormatName = 'yaml' | 'json' | 'dotenv' | 'ini' | 'binary';

const byExtension: Readonly<Record<string, FormatName>> = {
  '.yaml': 'yaml',
  '.yml': 'yaml',
  '.json': 'json',
  '.env': 'dotenv',
  '.ini': 'ini',
};

export function formatOf(path: string): FormatName {
  // The prefix gives a file named just ".env" an extension.
  return byExtension[extname(path.replace(/[^\\/]*$/, 'x$&'))] ?? 'binary';
}

export const formats: Readonly<Record<FormatName, SopsFormat>> = {
  yaml: { read: readYaml, write: writeYaml },
  json: { read: readYaml, write: (documents) => `${writeJson(documents[0]!, '')}\n` },
  binary: {
    read: readYaml,
    write: (documents) => (documents[0]!.entries.find(({ key }) => key === 'data')?.value as Leaf | undefined)?.text ?? '',
  },
  dotenv: { read: readDotenv, write: (documents) => documents[0]!.entries.map(dotenvLine).join('') },
  ini: iniFormat,
};

function writeJson(tree: Tree, margin: string): string {
  const inner = `${margin}\t`;
  const wrap = (open: string, rows: string[], close: string): string =>
    rows.length ? `${open}\n${inner}${rows.join(`,\n${inner}`)}\n${margin}${close}` : open + close;
  switch (tree.kind) {
    case 'mapping':
      return wrap(
        '{',
        tree.entries.flatMap(({ key, value }) => (key === undefined ? [] : `${jsonString(key)}: ${writeJson(value, inner)}`)),
        '}',
      );
    case 'sequence':
      return wrap(
        '[',
        tree.items.filter(({ kind }) => kind !== 'comment').map((item) => writeJson(item, inner)),
        ']',
      );
    case 'null':
      return 'null';
    case 'bool':
    case 'int':
      return tree.text.toLowerCase();
    case 'float':
      return String(Number(tree.text));
    default:
      return jsonString(tree.text);
  }
}

function jsonString(text: string): string {
  return JSON.stringify(text).replace(/[<>&\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function readDotenv(text: string, path: string): ReturnType<SopsFormat['read']> {
  const entries: Entry[] = [];
  const metadata = new Map<string, string>();
  for (const [index, line] of text.split(/\r?\n/).entries()) {
    const equals = line.indexOf('=');
    const [key, value] = [line.slice(0, equals), line.slice(equals + 1).replaceAll('\\n', '\n')];
    if (line === '') continue;
    if (line.startsWith('#')) entries.push({ value: { kind: 'comment', text: line.slice(1) } });
    else if (equals < 0) throw new TfoError(`${path}:${index + 1}: this line is neither NAME=VALUE nor a comment.`);
    else if (key.startsWith('sops_')) metadata.set(key.slice('sops_'.length), value);
    else entries.push({ key, value: { kind: 'str', text: value } });
  }
  return { documents: [{ kind: 'mapping', entries }], metadata };
}

function dotenvLine({ key, value }: Entry): string {
  const { kind, text } = value as Leaf;
  return key === undefined ? `#${text}\n` : `${key}=${kind === 'bool' ? text.toLowerCase() : text.replaceAll('\n', '\\n')}\n`;
}
