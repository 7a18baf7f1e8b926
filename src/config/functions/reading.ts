// Functions that read other files, or say that something else does.
import { isAbsolute, posix, resolve } from 'node:path';
import { defineFunction, globFiles, param } from '../../hcl/functions/index.js';
import {
  ArgumentError,
  DiagnosticError,
  DYNAMIC,
  listType,
  STRING,
  stringListValue,
  toJson,
  ValueError,
  type CallContext,
  type HclFunction,
  type Value,
} from '../../hcl/index.js';
import { isInside, toPosix } from '../../host/paths.js';
import { readConfig, readValuesFile } from '../read-config.js';
import { stackFileName } from '../stack/names.js';
import { defaultConfigNames } from '../workspace.js';
import { scopeOf, unitOf } from './caller.js';
import { repositoryRoot } from './locations.js';

export function readingFunctions(): Record<string, HclFunction> {
  return {
    read_terragrunt_config: defineFunction({
      params: [param.string('path'), param.optional(param.value('default', DYNAMIC, { allowNull: true, unknowns: 'all', marks: 'all' }))],
      result: DYNAMIC,
      body: ([path, fallback], context) => readTerragruntConfig(path, fallback, context),
    }),
    read_tfvars_file: defineFunction({
      params: [param.string('path')],
      result: STRING,
      body: ([path], context) => readTfvars(path, context),
    }),
    mark_as_read: defineFunction({
      params: [param.string('path')],
      result: STRING,
      body([path], context) {
        scopeOf(context).layer.evaluation.record({ kind: 'marked', path: fromUnit(path, context) });
        return path;
      },
    }),
    mark_glob_as_read: defineFunction({
      params: [param.string('pattern'), param.optional(param.string('pattern'))],
      result: listType(STRING),
      body: ([first, second], context) =>
        stringListValue(second === undefined ? markGlob(first, undefined, context) : markGlob(second, first, context)),
    }),
  };
}

/** Terragrunt's own functions take a relative path from the unit, even in an included file. */
export function fromUnit(path: string, context: CallContext): string {
  return isAbsolute(path) ? resolve(path) : resolve(unitOf(context).dir, path);
}

/** Adds the call to the chain of a fault in the file that it reads. */
export function reachedBy<T>(context: CallContext, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof DiagnosticError && error.constructor === DiagnosticError ? error.via('read by', context.range) : error;
  }
}

function readTerragruntConfig(given: string, fallback: Value | undefined, context: CallContext): Value {
  const { evaluation } = scopeOf(context).layer;
  const { workspace } = evaluation;
  const place = fromUnit(given, context);
  const kind = workspace.disk.kind(place);
  const path = kind === 'file' ? place : kind === 'folder' ? workspace.configIn(place, [...defaultConfigNames, stackFileName]) : undefined;
  if (path) {
    evaluation.record({ kind: 'config', path });
    return reachedBy(context, () => readConfig(evaluation, path));
  }
  const wanted = kind === 'folder' ? resolve(place, 'terragrunt.hcl') : place;
  evaluation.record({ kind: 'probe', path: wanted });
  if (!fallback) throw new ValueError(`${wanted} does not exist`);
  return fallback;
}

function readTfvars(given: string, context: CallContext): string {
  const { evaluation } = scopeOf(context).layer;
  const path = fromUnit(given, context);
  evaluation.record({ kind: 'tfvars', path });
  if (evaluation.workspace.disk.kind(path) !== 'file') throw new ValueError(`${path} does not exist`);
  return toJson(
    reachedBy(context, () => readValuesFile(evaluation, path)),
    { escapeHtml: true },
  );
}

function markGlob(given: string, option: string | undefined, context: CallContext): string[] {
  const unit = unitOf(context);
  const chosen = option === undefined ? undefined : /^--terragrunt-boundary=(.+)$/s.exec(option)?.[1];
  if (option !== undefined && chosen === undefined)
    throw new ArgumentError(0, 'only --terragrunt-boundary=DIR may come before the pattern');
  // The unit's own folder may hold characters that are special in a pattern.
  const ownDir = `${toPosix(unit.dir)}/`;
  const whole = posix.normalize(given.startsWith(ownDir) ? `./${given.slice(ownDir.length)}` : given);
  const fixed = /^(?:[^*?[{\\]*\/)?/.exec(whole)![0];
  const [dir, pattern] = [resolve(unit.dir, fixed), whole.slice(fixed.length)];
  const boundary = chosen === undefined ? repositoryRoot(unit) : resolve(unit.dir, chosen);
  const { disk } = unit.evaluation.workspace;
  if (boundary && !isInside(boundary, dir) && !(disk.kind(dir) === 'folder' && isInside(boundary, disk.realPath(dir)))) {
    throw new ValueError(`the pattern starts in ${dir}, outside ${boundary}; pass "--terragrunt-boundary=DIR" first to allow that`);
  }
  // Here `**` spans folders wherever it stands, and `**/` before a wildcard means one folder or more.
  const spanning = pattern.replace(/\*\*\/(?=[^/,}]*[*?[{])/g, '*/**/').replace(/(?<=^|[/{,])\*\*(?=[^/,}])/g, '**/*');
  unit.evaluation.record({ kind: 'glob', path: dir, pattern: spanning });
  const paths = globFiles(dir, spanning)
    .sort()
    .map((name) => resolve(dir, name));
  for (const path of paths) unit.evaluation.record({ kind: 'marked', path });
  return paths.map(toPosix);
}
