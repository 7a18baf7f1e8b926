import { isPlatform } from '../platform.js';
import { decodeVariable, decodeVariables } from './decode-variables.js';
import type { Field } from './fields.js';
import type { Loop, ShellOptions, Step } from './model.js';

const sharedKeys = ['task', 'vars', 'silent', 'for', 'timeout'] as const;
const commandKeys = [...sharedKeys, 'cmd', 'defer', 'if', 'ignore_error', 'platforms', 'set', 'shopt'] as const;

export function decodeCommand(field: Field): Step {
  if (field.kind !== 'map') return { ...plainStep(field), cmd: field.text() };
  if (!field.entries().some(({ name }) => name === 'cmd' || name === 'task' || name === 'defer')) {
    field.fail('a command needs one of the keys cmd, task and defer. A shell command that holds ": " needs quotes.');
  }
  const keys = field.keys(commandKeys);
  const step: Step = {
    ...decodeCall(field, keys),
    ...decodeShellOptions(keys),
    cmd: keys.cmd.text(),
    if: keys.if.text(),
    ignoreError: keys.ignore_error.flag() ?? false,
    platforms: decodePlatforms(keys.platforms),
  };
  if (keys.defer.kind === 'null') return step;
  const { cmd, task, vars, silent } = decodeCommand(keys.defer);
  return { ...step, deferred: true, cmd, task, vars, silent: silent || step.silent };
}

export function decodeDependency(field: Field): Step {
  const step = field.kind === 'map' ? decodeCall(field, field.keys(sharedKeys)) : { ...plainStep(field), task: field.text() };
  return step.task === '' ? field.fail('a dependency needs a task.') : step;
}

const setOptions = ['allexport', 'a', 'errexit', 'e', 'noexec', 'n', 'noglob', 'f', 'nounset', 'u', 'xtrace', 'x', 'pipefail'];
const shoptOptions = ['expand_aliases', 'globstar', 'nullglob', 'dotglob', 'extglob', 'nocaseglob'];

export function decodeShellOptions({ set, shopt }: Record<'set' | 'shopt', Field>): ShellOptions {
  return { set: set.items().map((item) => item.choice(setOptions)), shopt: shopt.items().map((item) => item.choice(shoptOptions)) };
}

export function decodePlatforms(field: Field): string[] {
  return field.items().map((item) => {
    return isPlatform(item.text()) ? item.text() : item.fail(`"${item.text()}" is no platform, such as linux, arm64 or darwin/arm64.`);
  });
}

function plainStep({ place }: Field): Step {
  const unset = { loop: undefined, timeout: undefined, deferred: false, silent: false, ignoreError: false };
  return { ...unset, place, cmd: '', task: '', if: '', vars: new Map(), platforms: [], set: [], shopt: [] };
}

function decodeCall(field: Field, keys: Record<(typeof sharedKeys)[number], Field>): Step {
  return {
    ...plainStep(field),
    task: keys.task.text(),
    vars: decodeVariables(keys.vars),
    silent: keys.silent.flag() ?? false,
    loop: keys.for.kind === 'null' ? undefined : decodeLoop(keys.for),
    timeout: keys.timeout.duration(),
  };
}

function decodeLoop(field: Field): Loop {
  if (field.kind === 'scalar') return { as: 'ITEM', kind: field.choice(['sources', 'generates']) };
  if (field.kind === 'list') return { as: 'ITEM', kind: 'list', items: decodeVariable(field) };
  const keys = field.keys(['var', 'split', 'as', 'matrix']);
  const [as, name, rows] = [keys.as.text() || 'ITEM', keys.var.text(), decodeVariables(keys.matrix)];
  if ((name === '') === (rows.size === 0)) field.fail('"for" needs either var or matrix.');
  return name === '' ? { as, kind: 'matrix', rows } : { as, kind: 'variable', name, split: keys.split.text() };
}
