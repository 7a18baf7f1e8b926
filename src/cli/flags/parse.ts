// Takes tfo's flags out of a command line and leaves everything else untouched and in order.
import type { Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { didYouMean } from '../../host/suggest.js';
import { variablesOf, type FlagGroup, type FlagSpec, type FlagValues } from './spec.js';

export interface ParsedArguments<Group extends FlagGroup> {
  readonly flags: FlagValues<Group>;
  /** What is no flag of tfo's, up to `--`. */
  readonly args: readonly string[];
  /** What follows `--`. */
  readonly rest: readonly string[];
}

export interface ParseOptions {
  readonly env: Environment;
  /** Unknown flags belong to TF, and so do those with one dash that both have. */
  readonly passThrough?: boolean | undefined;
  /** Other commands' flags, which are passed over in their `--terragrunt-` spellings. */
  readonly tolerated?: FlagGroup | undefined;
}

const alsoTfFlags = new Set(['config', 'filter', 'help', 'json', 'no-color', 'out', 'parallelism', 'plan', 'raw', 'version']);

type Given = Map<string, { spelling: string; texts: string[] }>;

export function parseArguments<Group extends FlagGroup>(argv: readonly string[], group: Group, options: ParseOptions): ParsedArguments<Group> {
  const spellings = spellingsOf(group, options.passThrough ?? false);
  const tolerated = spellingsOf(options.tolerated ?? {}, false);
  const given: Given = new Map();
  const args: string[] = [];
  const queue = [...argv];
  for (let word = queue.shift(); word !== undefined && word !== '--'; word = queue.shift()) {
    const [spelling, attached] = splitFlag(word);
    const name = spellings.get(spelling);
    if (name !== undefined) {
      const text = attached ?? takeValue(group[name]!, spelling, queue);
      given.set(name, { spelling, texts: [...(given.get(name)?.texts ?? []), text] });
    } else if (spelling.includes('-terragrunt-') && tolerated.has(spelling)) {
      if (attached === undefined) takeValue(options.tolerated![tolerated.get(spelling)!]!, spelling, queue);
    } else if (!/^-./.test(word) || (options.passThrough && !word.startsWith('--terragrunt-'))) {
      args.push(word);
    } else if (/^-[a-zA-Z]{2,}$/.test(word) && word.slice(1).split('').every((letter) => spellings.has(`-${letter}`))) {
      queue.unshift(...word.slice(1).split('').map((letter) => `-${letter}`));
    } else {
      throw new TfoError(`Unknown flag ${spelling}.${didYouMean(spelling, spellings.keys())}`);
    }
  }
  const entries = Object.entries(group).map(([name, spec]) => [name, decode(spec, given.get(name) ?? (spec.inert ? undefined : fromVariables(name, spec, options.env)))]);
  return { flags: Object.fromEntries(entries) as FlagValues<Group>, args, rest: queue };
}

/** Maps each way to write a flag to its name. */
export function spellingsOf(group: FlagGroup, passThrough: boolean): Map<string, string> {
  const spellings = new Map<string, string>();
  for (const [name, spec] of Object.entries(group)) {
    for (const alias of [name, ...(spec.aliases ?? [])]) {
      spellings.set(`--${alias}`, name);
      // Go programs take long flags with one dash too.
      if (!passThrough || !alsoTfFlags.has(alias)) spellings.set(`-${alias}`, name);
    }
    if (spec.short) spellings.set(`-${spec.short}`, name);
  }
  return spellings;
}

export function takesSeparateValue(spec: FlagSpec): boolean {
  return spec.type !== 'boolean' && spec.type !== 'optional';
}

function splitFlag(word: string): [spelling: string, attached: string | undefined] {
  const equals = word.indexOf('=');
  return equals < 0 ? [word, undefined] : [word.slice(0, equals), word.slice(equals + 1)];
}

function takeValue(spec: FlagSpec, spelling: string, queue: string[]): string {
  if (!takesSeparateValue(spec)) return spec.type === 'boolean' ? 'true' : '';
  const text = queue.shift();
  if (text === undefined || text === '--') throw new TfoError(`${spelling} needs a value.`);
  return text;
}

function fromVariables(name: string, spec: FlagSpec, env: Environment): { spelling: string; texts: string[] } | undefined {
  for (const variable of variablesOf(name, spec)) {
    const text = env[variable];
    if (text) return { spelling: variable, texts: spec.type === 'list' ? text.split(spec.separator ?? ',').map((item) => item.trim()) : [text] };
  }
  return undefined;
}

function decode(spec: FlagSpec, given: { spelling: string; texts: string[] } | undefined): unknown {
  if (spec.type === 'list') return given?.texts ?? [];
  if (!given) return undefined;
  const text = given.texts.at(-1)!;
  const refuse = (expected: string): never => {
    throw new TfoError(`${given.spelling} must be ${expected}, not "${text}".`);
  };
  if (spec.type === 'boolean') return /^(1|t|true)$/i.test(text) || (/^(0|f|false)$/i.test(text) ? false : refuse('true or false'));
  if (spec.type === 'number') return /^\d+$/.test(text) ? Number(text) : refuse('a whole number');
  if (!spec.choices) return text;
  return spec.choices.find((choice) => choice === text.toLowerCase()) ?? refuse(`one of ${spec.choices.join(', ')}`);
}
