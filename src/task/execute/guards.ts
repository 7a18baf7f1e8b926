// What must hold before a task's commands run.
import { TfoError } from '../../host/errors.js';
import { formatValue } from '../../template/format.js';
import type { TaskContext } from '../context.js';
import { refuse } from '../errors.js';
import type { CompiledTask } from '../evaluate/compile.js';
import { takeFingerprint, type Fingerprint } from '../evaluate/fingerprint.js';
import { mask, type Scope } from '../evaluate/scope.js';
import { runShell } from '../shell/shell.js';
import type { Requirement, Task, Variable } from '../taskfile/model.js';
import { announce } from './output.js';

/** Runs a test in the task's folder and environment, and drops its output. */
export async function holds(
  { host }: TaskContext,
  task: Pick<CompiledTask, 'dir' | 'environment'>,
  command: string,
  signal: AbortSignal,
): Promise<boolean> {
  return command.trim() === '' || (await runShell(host, { command, dir: task.dir, env: task.environment, signal, plumbing: 'discard' })) === 0;
}

export async function checkPreconditions(context: TaskContext, task: CompiledTask, signal: AbortSignal): Promise<void> {
  for (const { sh, msg } of task.preconditions) {
    if (!(await holds(context, task, sh, signal))) throw new TfoError(`precondition not met: ${msg}`);
  }
}

/** A task with both `status` and `sources` is up to date only if both say so. */
export async function checkUpToDate(context: TaskContext, task: CompiledTask, signal: AbortSignal): Promise<Fingerprint> {
  const fingerprint = takeFingerprint(task);
  const unchanged = task.sources.length > 0 ? fingerprint.unchanged : task.status.length > 0;
  for (const command of task.status) if (!(await holds(context, task, command, signal))) return { ...fingerprint, unchanged: false };
  return { ...fingerprint, unchanged };
}

export function missingVariables(task: Task, scope: Scope): Requirement[] {
  return task.requires.filter(({ name }) => !scope.values.has(name));
}

/** Asks for the variables, or refuses if it may not. */
export async function askForVariables({ settings, console }: TaskContext, task: Task, scope: Scope): Promise<Map<string, Variable>> {
  const missing = missingVariables(task, scope);
  const described = (requirement: Requirement): string => {
    const allowed = allowedValues(requirement, scope.lenient());
    return allowed.length > 0 ? `${requirement.name} (one of ${allowed.join(', ')})` : requirement.name;
  };
  if (!settings.interactive || !console.ask) {
    refuse('missingVariable', `Task "${task.name}" is missing required variables: ${missing.map(described).join(', ')}.`);
  }
  const answers = new Map<string, Variable>();
  for (const requirement of missing) {
    answers.set(requirement.name, { place: task.place, kind: 'literal', value: await console.ask(`task: Value for ${described(requirement)}: `) });
  }
  return answers;
}

export function checkAllowedValues(task: Task, scope: Scope): void {
  const faults = task.requires.flatMap((requirement) => {
    const [{ name }, allowed] = [requirement, allowedValues(requirement, scope)];
    const value = scope.values.get(name);
    if (typeof value !== 'string' || !requirement.allowed || allowed.includes(value)) return [];
    return [`${name} is "${scope.secrets.has(name) ? mask : value}", but must be one of ${allowed.join(', ')}`];
  });
  if (faults.length > 0) refuse('wrongVariable', `Task "${task.name}" cannot run: ${faults.join('; ')}.`);
}

function allowedValues({ name, allowed }: Requirement, scope: Scope): string[] {
  const values = allowed ? scope.evaluate(allowed) : [];
  if (Array.isArray(values)) return values.map(formatValue);
  if (scope.forgiving) return [];
  throw new TfoError(`${allowed?.place}: the enum of ${name} must be a list.`);
}

export async function confirmPrompts(context: TaskContext, task: CompiledTask): Promise<void> {
  const { settings, console } = context;
  for (const prompt of settings.dry ? [] : task.prompts.filter(Boolean)) {
    if (settings.yes) await announce(context, 'warning', `${prompt} [assuming yes]`);
    else if (!console.ask) refuse('cancelled', `it asks "${prompt}", and there is no terminal. --yes answers for you.`);
    else if (!/^y(es)?$/i.test((await console.ask(`task: ${prompt} [y/N] `)).trim())) refuse('cancelled', 'it was cancelled by the user.');
  }
}
