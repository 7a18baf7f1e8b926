// copier.yml: its documents and includes, split into settings and questions.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { minimatch } from 'minimatch';
import { TfoError } from '../../host/errors.js';
import { isFile } from '../../host/files.js';
import { limits } from '../../host/limits.js';
import { readTextFile } from '../../host/text.js';
import { checkInTemplate, listTree } from '../entries.js';
import { copierFileIn } from '../fetch.js';
import { Jinja } from '../jinja/jinja.js';
import { loadYamlDocuments } from '../jinja/serialize.js';
import { defaultSyntax, type Syntax } from '../jinja/tokens.js';
import { dict, str, truthy, type Dict, type Value } from '../jinja/value.js';
import { compareVersions, parseVersion } from '../versions.js';

/** The release of Copier whose documentation tfo follows. */
const copierVersion = '9.17.2';

export interface CopierConfig {
  readonly dir: string;
  /** The name of the configuration file, for messages. */
  readonly file: string;
  /** By name, without the underscore. */
  readonly settings: ReadonlyMap<string, Value>;
  readonly questions: ReadonlyMap<string, Dict>;
  readonly suffix: string;
  readonly jinja: Jinja;
}

const joinedSettings = new Set(['exclude', 'skip_if_exists', 'jinja_extensions', 'secret_questions']);
const builtInExtensions =
  /^(jinja2\.ext\.(do|loopcontrols|with_|autoescape)|jinja2_(ansible_filters|time|slug)\.\w+|cookiecutter\.extensions\.(Jsonify|Slugify|Time)Extension)$/;

export function readCopierConfig(dir: string): CopierConfig {
  const path = copierFileIn(dir)!;
  const file = path.slice(dir.length + 1);
  const settings = new Map<string, Value>();
  const questions = new Map<string, Dict>();
  for (const document of readDocuments(file, dir, 0)) {
    if (!(document instanceof Map)) throw new TfoError(`${file}: each document must map names to questions and settings.`);
    for (const [key, value] of document) {
      const name = str(key).replace(/^_/, '');
      if (name === str(key)) questions.set(name, value instanceof Map ? value : dict({ default: value }));
      else settings.set(name, joinedSettings.has(name) ? [...listOf(settings.get(name)), ...listOf(value)] : value);
    }
  }
  checkSupported(settings, file);
  const legacy = hasLegacyDefaults(settings, dir);
  const options = settings.get('envops') instanceof Map ? (settings.get('envops') as Dict) : new Map<Value, Value>();
  const jinja = new Jinja({
    syntax: syntaxOf(options, legacy, file),
    strict: str(options.get('undefined')).endsWith('StrictUndefined'),
    read: (name) => readInside(dir, name),
  });
  return { dir, file, settings, questions, jinja, suffix: str(settings.get('templates_suffix') ?? (legacy ? '.tmpl' : '.jinja')) };
}

export function listOf(value: Value): Value[] {
  return value === undefined || value === null ? [] : Array.isArray(value) ? value : [value];
}

function readInside(dir: string, name: string): string | undefined {
  const path = join(dir, name);
  if (!isFile(path)) return undefined;
  checkInTemplate(dir, path);
  return readTextFile(path);
}

function readDocuments(name: string, dir: string, depth: number): Value[] {
  if (depth > limits.includeDepth) throw new TfoError(`${name} includes itself.`);
  const include = (pattern: string): Value => {
    const matches = listTree(dir, { followLinks: true }).filter(
      (path) => minimatch(path, pattern.replace(/^\.\//, ''), { dot: true }) && isFile(resolve(dir, path)),
    );
    if (matches.length === 0 && !/[*?[]/.test(pattern)) throw new TfoError(`the template has no file ${pattern} to include.`);
    const documents = matches.flatMap((path) => readDocuments(path, dir, depth + 1));
    return documents.length === 1 ? documents[0] : documents;
  };
  const documents = loadYamlDocuments(readInside(dir, name)!, name, { include });
  return (depth === 0 ? (documents as unknown[]).flat(limits.includeDepth) : documents).filter((document) => document !== null) as Value[];
}

function checkSupported(settings: ReadonlyMap<string, Value>, file: string): void {
  const needed = parseVersion(str(settings.get('min_copier_version')));
  if (needed && compareVersions(needed, parseVersion(copierVersion)!) > 0) {
    throw new TfoError(`${file}: the template needs Copier ${needed.text}, and tfo follows Copier ${copierVersion}.`);
  }
  const foreign = listOf(settings.get('jinja_extensions'))
    .map(str)
    .filter((name) => !builtInExtensions.test(name));
  if (foreign.length > 0)
    throw new TfoError(`${file}: the template needs Jinja extensions written in Python, which tfo cannot run: ${foreign.join(', ')}.`);
}

/** Up to Copier 5, templates ended in .tmpl and used [[ ]] without saying so. */
function hasLegacyDefaults(settings: ReadonlyMap<string, Value>, dir: string): boolean {
  const major = parseVersion(str(settings.get('min_copier_version')))?.release[0];
  if (major !== undefined && major >= 6) return false;
  const paths = listTree(dir, { followLinks: false });
  if (paths.some((path) => path.endsWith('.jinja'))) return false;
  const bracketed = (path: string): boolean => isFile(join(dir, path)) && /\[[[%]/.test(path + readFileSync(join(dir, path), 'latin1'));
  return paths.some((path) => path.endsWith('.tmpl') && (major !== undefined || bracketed(path))) && !settings.has('templates_suffix');
}

function syntaxOf(options: Dict, legacy: boolean, file: string): Syntax {
  const unsupported = ['line_statement_prefix', 'line_comment_prefix', 'autoescape'].find((name) => truthy(options.get(name)));
  if (unsupported) throw new TfoError(`${file}: _envops.${unsupported} is not supported.`);
  const brackets = { block: ['[%', '%]'], variable: ['[[', ']]'], comment: ['[#', '#]'] } as const;
  const pair = (kind: keyof typeof brackets): [string, string] => {
    const [start, end] = (legacy ? brackets : defaultSyntax)[kind];
    return [str(options.get(`${kind}_start_string`)) || start, str(options.get(`${kind}_end_string`)) || end];
  };
  return {
    block: pair('block'),
    variable: pair('variable'),
    comment: pair('comment'),
    trimBlocks: truthy(options.get('trim_blocks')),
    lstripBlocks: truthy(options.get('lstrip_blocks')),
    keepTrailingNewline: truthy(options.get('keep_trailing_newline') ?? true),
    newline: str(options.get('newline_sequence') ?? '\n'),
  };
}
