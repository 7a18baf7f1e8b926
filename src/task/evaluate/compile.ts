// Renders a task's templates for one call.
import { relative } from 'node:path';
import type { Environment } from '../../host/environment.js';
import { toPosix } from '../../host/paths.js';
import { formatValue } from '../../template/format.js';
import type { TaskContext } from '../context.js';
import type { Glob, Step, Task, Variable } from '../taskfile/model.js';
import { fingerprintVariables } from './fingerprint.js';
import { matchFiles, type GlobContext } from './globs.js';
import { roundsOf } from './loops.js';
import type { Scope } from './scope.js';
import type { Call, Evaluator } from './variables.js';

export interface CompiledStep extends Step {
  /** The command as it may be shown. */
  readonly shown: string;
  /** A deferred step is still unrendered, since it may read `EXIT_CODE`; this is what it is to be rendered with. */
  readonly scope: Scope;
}

export interface CompiledTask extends Task {
  /** The name with its wildcards filled in. */
  readonly fullName: string;
  /** What the user sees: the label, or else the full name. */
  readonly title: string;
  readonly scope: Scope;
  readonly environment: Environment;
  readonly globContext: GlobContext;
  readonly cmds: readonly CompiledStep[];
  readonly deps: readonly CompiledStep[];
}

export type CompiledHead = Omit<CompiledTask, 'cmds' | 'deps' | 'status' | 'preconditions'>;

export async function compileTask(context: TaskContext, evaluator: Evaluator, call: Call, scope: Scope): Promise<CompiledTask> {
  const { task } = call;
  const head = compileHead(context, evaluator, call, scope);
  return compileBody(task, { ...head, environment: await evaluator.envOf(task, scope, head.dir) });
}

/** Runs no command and reads no source, so it has tfo's own environment. */
export function compileHead(context: TaskContext, evaluator: Evaluator, { task, wildcards }: Call, scope: Scope): CompiledHead {
  const { taskfile, rootDir, tempDir, host } = context;
  const render = (text: string): string => scope.render(text, task.place);
  const renderGlob = (glob: Glob): Glob => ({ ...glob, pattern: render(glob.pattern) });
  const fullName = task.name.split('*').map((part, index) => (index === 0 ? '' : (wildcards[index - 1] ?? '*')) + part).join('');
  const dir = evaluator.dirOf(task, scope);
  return {
    ...task,
    fullName,
    title: render(task.label) || fullName,
    desc: scope.renderMasked(task.desc, task.place),
    summary: scope.renderMasked(task.summary, task.place),
    prefix: render(task.prefix) || task.name,
    dir,
    if: render(task.if),
    method: render(task.method) || taskfile.method || 'checksum',
    run: render(task.run) || taskfile.run || 'always',
    sources: task.sources.map(renderGlob),
    generates: task.generates.map(renderGlob),
    prompts: task.prompts.map(render),
    scope,
    environment: host.env,
    globContext: { dir, rootDir, tempDir, env: host.env, useGitignore: task.useGitignore ?? taskfile.useGitignore ?? false },
  };
}

export async function compileBody(task: Task, head: CompiledHead): Promise<CompiledTask> {
  const scope = head.scope.with(await fingerprintVariables(head, task));
  const render = (text: string): string => scope.render(text, task.place);
  const files = (kind: 'sources' | 'generates'): string[] =>
    matchFiles(head[kind], head.globContext).map((file) => toPosix(relative(head.dir, file)));
  const expand = (step: Step): CompiledStep[] =>
    roundsOf(step, scope, files).map((round) => {
      const inner = round.size > 0 ? scope.with(round) : scope;
      return step.deferred ? { ...step, shown: step.cmd, scope: inner } : compileStep(step, inner);
    });
  return {
    ...head,
    cmds: task.cmds.flatMap(expand),
    deps: task.deps.flatMap(expand),
    status: task.status.map(render),
    preconditions: task.preconditions.map(({ sh, msg }) => ({ sh: render(sh), msg: scope.renderMasked(msg, task.place) })),
  };
}

export function compileStep(step: Step, scope: Scope): CompiledStep {
  const { place } = step;
  const cmd = scope.render(step.cmd, place);
  const pass = (variable: Variable): Variable => {
    const value = scope.evaluate(variable);
    if (variable.kind === 'sh') return { ...variable, text: formatValue(value) };
    return { place: variable.place, secret: variable.secret, kind: variable.kind === 'ref' ? 'literal' : 'template', value };
  };
  return {
    ...step,
    cmd,
    shown: scope.secrets.size > 0 ? scope.renderMasked(step.cmd, place) : cmd,
    task: scope.render(step.task, place),
    if: scope.render(step.if, place),
    vars: new Map([...step.vars].map(([name, variable]) => [name, pass(variable)])),
    scope,
  };
}

/** Equal for two steps that call the same task with the same values. */
export function describeCall({ task, vars }: CompiledStep): string {
  return JSON.stringify([task, [...vars].map(([name, variable]) => [name, 'text' in variable ? variable.text : formatValue(variable.value)])]);
}
