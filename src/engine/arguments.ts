// What a TF command line means. A line that TF accepts keeps its spelling and order.
import type { Environment } from '../host/environment.js';
import { quoteWord, splitWords } from '../host/words.js';

export interface TfCommand {
  readonly name: string;
  readonly args: readonly string[];
}

export interface TfArgument {
  /** A flag's name without dashes; undefined for a positional argument. */
  readonly flag: string | undefined;
  readonly value: string | undefined;
  /** The one or two words that spell it. */
  readonly words: readonly string[];
}

const flagsWithValue = new Set([
  'backend-config', 'backup', 'config', 'exclude', 'exclude-file', 'filter', 'from-module', 'generate-config-out', 'id', 'json-into',
  'lock-timeout', 'lockfile', 'out', 'parallelism', 'platform', 'plugin-dir', 'provider', 'replace', 'state', 'state-out', 'target', 'target-file',
  'test-directory', 'var', 'var-file',
]);
const commandsWithSubcommand = new Set(['state', 'workspace', 'providers', 'metadata', 'env']);
const commandsWithOperands = new Set(['apply', 'force-unlock', 'import', 'output', 'show', 'state', 'taint', 'untaint', 'workspace']);

/** They shape a plan, and TF refuses them beside a saved one. */
export const planningFlags: readonly string[] = ['var', 'var-file', 'target', 'target-file', 'exclude', 'exclude-file', 'replace', 'destroy', 'refresh', 'refresh-only'];

/** What `apply` takes and `plan` does not. */
export const applyOnlyFlags: readonly string[] = ['auto-approve', 'backup', 'state-out'];

export function parseTfArguments(args: readonly string[]): TfArgument[] {
  const parsed: TfArgument[] = [];
  for (let index = 0; index < args.length; index++) {
    const word = args[index]!;
    const [, flag, attached] = /^--?([^=-][^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    if (flag === undefined) parsed.push({ flag, value: word, words: [word] });
    else if (attached !== undefined || !flagsWithValue.has(flag) || index + 1 === args.length) parsed.push({ flag, value: attached, words: [word] });
    else parsed.push({ flag, value: args[++index], words: [word, args[index]!] });
  }
  return parsed;
}

export function flagValues(args: readonly string[], flag: string): string[] {
  return parseTfArguments(args).flatMap((argument) => (argument.flag === flag && argument.value !== undefined ? [argument.value] : []));
}

export function hasFlag(args: readonly string[], flag: string): boolean {
  return parseTfArguments(args).some((argument) => argument.flag === flag);
}

/** Whether a boolean flag is on: its last mention decides. */
export function isOn(args: readonly string[], flag: string): boolean {
  const last = parseTfArguments(args).findLast((argument) => argument.flag === flag);
  return last !== undefined && !/^(false|f|0)$/i.test(last.value ?? '');
}

export function withoutFlags(args: readonly string[], flags: readonly string[]): string[] {
  return parseTfArguments(args).flatMap(({ flag, words }) => (flag !== undefined && flags.includes(flag) ? [] : words));
}

/** The command with `extra` where TF takes flags: after any subcommand, and before the user's arguments so that those win. */
export function withLeadingArguments({ name, args }: TfCommand, extra: readonly string[]): TfCommand {
  const skip = commandsWithSubcommand.has(name) && args[0] !== undefined && !args[0].startsWith('-') ? 1 : 0;
  return { name, args: [...args.slice(0, skip), ...extra, ...args.slice(skip)] };
}

/** TF refuses a flag after a plan file, a name or an address. Terragrunt moves it in front, and pipelines rely on that. */
export function withFlagsFirst(command: TfCommand): TfCommand {
  const { name, args } = command;
  if (!commandsWithOperands.has(name) || args.includes('--')) return command;
  const parsed = parseTfArguments(args);
  const operands = parsed.filter(({ flag }) => flag === undefined);
  // An id may itself start with a dash.
  if (name === 'import' && operands.length < 2) return command;
  const flags = parsed.flatMap(({ flag, words }) => (flag === undefined ? [] : words));
  return withLeadingArguments({ name, args: operands.flatMap(({ words }) => words) }, flags);
}

/** `apply -destroy` is `destroy` by another name, so it must meet the same hooks and extra arguments. */
export function withDestroyNamed(command: TfCommand): TfCommand {
  const isAlias = command.name === 'apply' && isDestroy(command) && planFileOf(command) === undefined;
  return isAlias ? { name: 'destroy', args: withoutFlags(command.args, ['destroy']) } : command;
}

/** The saved plan that an `apply` or `destroy` names. */
export function planFileOf({ name, args }: TfCommand): string | undefined {
  if (name !== 'apply' && name !== 'destroy') return undefined;
  return parseTfArguments(args).find(({ flag }) => flag === undefined)?.value;
}

/** Whether it destroys everything, or plans to. */
export function isDestroy({ name, args }: TfCommand): boolean {
  return name === 'destroy' || ((name === 'apply' || name === 'plan') && isOn(args, 'destroy'));
}

export function changesState({ name, args }: TfCommand): boolean {
  if (name === 'state') return !['list', 'show', 'pull'].includes(args[0] ?? '');
  if (name === 'workspace') return !['list', 'show'].includes(args[0] ?? '');
  if (name === 'init') return isOn(args, 'migrate-state') || isOn(args, 'force-copy');
  return ['apply', 'destroy', 'import', 'refresh', 'taint', 'untaint', 'test'].includes(name);
}

/** Whether its standard output is data for the user or another program, not a log. */
export function printsResult({ name, args }: TfCommand): boolean {
  if (name === 'state' || name === 'workspace') return !changesState({ name, args });
  if (name === 'plan' || name === 'apply' || name === 'destroy' || name === 'refresh' || name === 'init') return false;
  return isOn(args, 'json') || ['output', 'show', 'graph', 'console', 'providers', 'version', 'metadata'].includes(name);
}

export function takesVariables(command: TfCommand): boolean {
  return ['plan', 'apply', 'destroy', 'import', 'refresh', 'console', 'test'].includes(command.name) && planFileOf(command) === undefined;
}

export function takesNoColorFlag({ name }: TfCommand): boolean {
  return ['init', 'plan', 'apply', 'destroy', 'import', 'refresh', 'validate', 'output', 'show', 'test', 'taint', 'untaint', 'get'].includes(name);
}

export function takesInputFlag({ name }: TfCommand): boolean {
  return ['init', 'plan', 'apply', 'destroy', 'import', 'refresh'].includes(name);
}

export function needsInit({ name, args }: TfCommand): boolean {
  return !['init', 'version', 'fmt', 'login', 'logout', 'metadata', 'get'].includes(name) && !hasFlag(args, 'help');
}

/** What TF puts before a command's own arguments. Quotes group words, as in a shell. */
export function argumentsFromEnvironment(command: string, env: Environment): string[] {
  return splitWords(`${env[`TF_CLI_ARGS_${command}`] ?? ''} ${env['TF_CLI_ARGS'] ?? ''}`);
}

/** Shares the arguments that the environment gives `apply` between a `plan` and the `apply` of its file. */
export function splitApplyArguments(env: Environment): Environment {
  const words = splitWords(env['TF_CLI_ARGS_apply'] ?? '');
  const without = (flags: readonly string[]): string => withoutFlags(words, flags).map(quoteWord).join(' ');
  return { ...env, TF_CLI_ARGS_plan: without(applyOnlyFlags), TF_CLI_ARGS_apply: without(planningFlags) };
}
