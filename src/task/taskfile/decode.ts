import { YamlSource } from '../../template/yaml.js';
import { refuse, refusing } from '../errors.js';
import { decodeShellOptions } from './decode-step.js';
import { decodeTask } from './decode-task.js';
import { decodeVariables } from './decode-variables.js';
import { Field } from './fields.js';
import type { Include, OutputStyle, Taskfile } from './model.js';

/** The release of Task whose schema and behaviour are followed. */
export const taskVersion = '3.53.1';

const rootKeys =
  ['version', 'output', 'method', 'includes', 'vars', 'env', 'tasks', 'silent', 'dotenv', 'run', 'interval', 'set', 'shopt', 'use_gitignore'] as const;

/** One file, without what it includes. `name` is how errors spell its path. */
export function decodeTaskfile(text: string, path: string, name: string): Taskfile {
  const source = refusing('invalidTaskfile', () => new YamlSource(text, name));
  const root = new Field(source, source.root, name);
  const version = decodeVersion(refusing('badSchema', () => root.entries()).find((entry) => entry.name === 'version') ?? root.emptied());
  return refusing('badSchema', () => {
    const keys = root.keys(rootKeys);
    return {
      ...decodeShellOptions(keys),
      path,
      version,
      output: decodeOutput(keys.output),
      method: keys.method.text(),
      run: keys.run.text(),
      silent: keys.silent.flag() ?? false,
      useGitignore: keys.use_gitignore.flag(),
      interval: keys.interval.duration(),
      dotenv: keys.dotenv.texts(),
      vars: decodeVariables(keys.vars),
      env: decodeVariables(keys.env),
      includes: keys.includes.entries().filter((entry) => entry.kind !== 'null').map(decodeInclude),
      tasks: new Map(keys.tasks.entries().map((entry) => [entry.name, decodeTask(entry, path)])),
    };
  });
}

function decodeVersion(field: Field): string {
  if (field.kind === 'null') refuse('badVersion', `${field.place}: the Taskfile names no schema version. Start it with: version: '3'`);
  const text = refusing('badSchema', () => field.text());
  const match =
    /^v?(\d+)(?:\.(\d+))?(?:\.(\d+))?$/.exec(text) ?? refuse('badSchema', `${field.place}: "${text}" is no version, such as '3' or '3.53'.`);
  const version = [1, 2, 3].map((group) => Number(match[group] ?? 0)).join('.');
  if (!version.startsWith('3.') || version.localeCompare(taskVersion, 'en', { numeric: true }) > 0) {
    refuse('badVersion', `${field.place}: schema version ${text} is not supported; tfo reads versions 3 to ${taskVersion}.`);
  }
  return version;
}

function decodeOutput(field: Field): OutputStyle | undefined {
  if (field.kind !== 'map') return field.text() === '' ? undefined : { name: field.choice(['interleaved', 'group', 'prefixed']) };
  const keys = field.keys(['group']).group.keys(['begin', 'end', 'error_only']);
  return { name: 'group', begin: keys.begin.text(), end: keys.end.text(), errorOnly: keys.error_only.flag() };
}

function decodeInclude(field: Field): Include {
  const longForm = field.kind === 'map';
  const keys =
    (longForm ? field : field.emptied()).keys(['taskfile', 'dir', 'optional', 'internal', 'flatten', 'aliases', 'excludes', 'vars', 'checksum']);
  const taskfile = (longForm ? keys.taskfile : field).text();
  if (taskfile === '') field.fail(`the include "${field.name}" needs a taskfile.`);
  return {
    namespace: field.name,
    place: field.place,
    taskfile,
    longForm,
    dir: keys.dir.text(),
    optional: keys.optional.flag() ?? false,
    internal: keys.internal.flag() ?? false,
    flatten: keys.flatten.flag() ?? false,
    aliases: keys.aliases.texts(),
    excludes: keys.excludes.texts(),
    vars: decodeVariables(keys.vars),
    checksum: keys.checksum.text(),
  };
}
