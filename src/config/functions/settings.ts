// Functions that give the environment, the command line and fixed lists.
import { isVersion, satisfies } from '../../engine/version-constraint.js';
import { defineFunction, param } from '../../hcl/functions/index.js';
import {
  ArgumentError,
  BOOL,
  DYNAMIC,
  EMPTY_OBJECT,
  isMapping,
  listType,
  STRING,
  stringListValue,
  ValueError,
  type CallContext,
  type HclFunction,
  type Value,
} from '../../hcl/index.js';
import { errorMessage } from '../../host/errors.js';
import { deepMerge } from '../combine.js';
import { defaultRetryableErrors } from '../retryable-errors.js';
import { runOf } from './caller.js';

export function settingFunctions(): Record<string, HclFunction> {
  const text = (body: (context: CallContext) => string): HclFunction =>
    defineFunction({ params: [], result: STRING, body: (_, context) => body(context) });
  const list = (body: (context: CallContext) => readonly string[]): HclFunction =>
    defineFunction({ params: [], result: listType(STRING), body: (_, context) => stringListValue(body(context)) });
  return {
    get_env: defineFunction({
      params: [param.string('name'), param.optional(param.string('default'))],
      result: STRING,
      body: ([name, fallback], context) => getEnv(name, fallback, context),
    }),
    get_platform: text(() => (process.platform === 'win32' ? 'windows' : process.platform)),
    get_terraform_command: text((context) => runOf(context).command),
    get_terraform_cli_args: list((context) => (runOf(context).command ? [runOf(context).command, ...runOf(context).args] : [])),
    get_terragrunt_source_cli_flag: text((context) => runOf(context).workspace.options.source ?? ''),
    get_terraform_commands_that_need_vars: list(() => ['apply', 'console', 'destroy', 'import', 'plan', 'push', 'refresh']),
    get_terraform_commands_that_need_input: list(() => ['apply', 'import', 'init', 'plan', 'refresh']),
    get_terraform_commands_that_need_locking: list(() => ['apply', 'destroy', 'import', 'plan', 'refresh', 'taint', 'untaint']),
    get_terraform_commands_that_need_parallelism: list(() => ['apply', 'plan', 'destroy']),
    get_default_retryable_errors: list(() => defaultRetryableErrors),
    constraint_check: defineFunction({
      params: [param.string('version'), param.string('constraint')],
      result: BOOL,
      body: ([version, constraint]) => checkConstraint(version, constraint),
    }),
    deep_merge: defineFunction({
      params: [param.variadic(param.value('maps', DYNAMIC, { allowNull: true, unknowns: 'inside', marks: 'all' }))],
      result: DYNAMIC,
      body: ([maps]) => maps.reduce(mergeArgument, EMPTY_OBJECT),
    }),
  };
}

function getEnv(name: string, fallback: string | undefined, context: CallContext): string {
  if (name === '') throw new ArgumentError(0, 'it must not be empty');
  const { env, machine } = runOf(context);
  (machine.current.variables ??= []).push(name);
  const value = (Object.hasOwn(env, name) ? env[name] : undefined) ?? fallback;
  if (value === undefined) throw new ValueError(`the environment variable ${name} is not set, and no default is given`);
  return value;
}

function checkConstraint(version: string, constraint: string): boolean {
  try {
    return satisfies(version, constraint);
  } catch (error) {
    throw new ArgumentError(isVersion(version) ? 1 : 0, errorMessage(error).replace(/\.$/, ''));
  }
}

function mergeArgument(merged: Value, map: Value, index: number): Value {
  if (map.kind === 'null') return merged;
  if (!isMapping(map)) throw new ArgumentError(index, 'a map or object is required');
  return deepMerge(merged, map, 'join');
}
