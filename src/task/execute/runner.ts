import { mkdirSync } from 'node:fs';
import { errorMessage, TfoError } from '../../host/errors.js';
import type { TaskContext } from '../context.js';
import { CommandExit, commandExitCode, refuse, TaskFailure } from '../errors.js';
import { compileStep, compileTask, describeCall, type CompiledStep, type CompiledTask } from '../evaluate/compile.js';
import { markUnfinished } from '../evaluate/fingerprint.js';
import { Evaluator, type Call } from '../evaluate/variables.js';
import { runsHere } from '../platform.js';
import { runShell } from '../shell/shell.js';
import { getTask } from '../taskfile/lookup.js';
import type { Task, Variable, Variables } from '../taskfile/model.js';
import { runTogether, SharedRun, Slots, withTimeout } from './concurrency.js';
import { askForVariables, checkAllowedValues, checkPreconditions, checkUpToDate, confirmPrompts, holds, missingVariables } from './guards.js';
import { announce, openOutput } from './output.js';

/** How a call came about. */
interface Frame {
  readonly signal: AbortSignal;
  /** The tasks that led here; empty for one on the command line. */
  readonly callers: readonly Task[];
  readonly shared: SharedRun | undefined;
  readonly silent: boolean;
}

const mostRecursiveCalls = 1000;

/** One run of tasks. It remembers the output of `sh` variables and which tasks have run. */
export class Runner {
  /** Whether any command has run, or would have but for `--dry`. */
  ranCommands = false;
  private readonly evaluator: Evaluator;
  private readonly slots: Slots;
  private readonly sharedRuns = new Map<string, SharedRun>();
  private readonly answers = new Map<string, Variable>();
  private recursiveCalls = 0;

  constructor(
    private readonly context: TaskContext,
    private readonly signal: AbortSignal,
  ) {
    this.evaluator = new Evaluator(context);
    this.slots = new Slots(context.settings.concurrency || Infinity);
  }

  async run(names: readonly string[]): Promise<void> {
    const { parallel, failfast = false } = this.context.settings;
    const jobs =
      names.map((name) => (signal: AbortSignal) => this.call(name, new Map(), { signal, callers: [], shared: undefined, silent: false }));
    if (parallel) return runTogether(jobs, this.signal, failfast);
    for (const job of jobs) await job(this.signal);
  }

  private async call(name: string, passed: Variables, frame: Frame): Promise<void> {
    frame.signal.throwIfAborted();
    const found = getTask(this.context.taskfile, name);
    if (!runsHere(found.task.platforms)) return this.note(`"${name}" is not for this platform`);
    const recursive = Number(frame.callers.includes(found.task));
    if ((this.recursiveCalls += recursive) >= mostRecursiveCalls && recursive) {
      refuse('callsItself', `Task "${name}" was called ${mostRecursiveCalls} times from within itself; its deps or calls form a cycle.`);
    }
    const task = await this.prepare({ ...found, name, vars: new Map([...this.answers, ...passed]) }, frame.signal);
    if (!task) return this.note(`"${name}" is skipped: its condition is not met`);
    const inner = { ...frame, callers: [...frame.callers, found.task] };
    try {
      const shared = this.sharedRunOf(task);
      const work = (): Promise<void> => this.slots.holding(() => this.execute(task, { ...inner, shared: shared ?? frame.shared }));
      await (shared ? shared.enter(frame.shared, frame.signal, work) : work());
      this.recursiveCalls -= recursive;
    } catch (error) {
      throw new TaskFailure(task.title, error);
    }
  }

  /** Undefined when the task's `if` does not hold. */
  private async prepare(call: Call, signal: AbortSignal): Promise<CompiledTask | undefined> {
    const { context, evaluator } = this;
    const { task } = call;
    // Checked before any `sh` variable runs, since those tend to need what is required.
    const preview = task.requires.length > 0 ? await evaluator.scopeOf(call, true) : undefined;
    if (preview && missingVariables(task, preview).length > 0) {
      if (task.if !== '' && !(await this.conditionHolds(call, signal))) return undefined;
      for (const [name, answer] of await askForVariables(context, task, preview)) this.answers.set(name, answer);
      return this.prepare({ ...call, vars: new Map([...this.answers, ...call.vars]) }, signal);
    }
    const scope = await evaluator.scopeOf(call, false);
    const compiled = await compileTask(context, evaluator, call, scope);
    if (!(await holds(context, compiled, compiled.if, signal))) return undefined;
    checkAllowedValues(task, scope);
    return compiled;
  }

  private async conditionHolds(call: Call, signal: AbortSignal): Promise<boolean> {
    const { task } = call;
    const scope = await this.evaluator.scopeOf(call, false);
    const dir = this.evaluator.dirOf(task, scope);
    return holds(this.context, { dir, environment: await this.evaluator.envOf(task, scope, dir) }, scope.render(task.if, task.place), signal);
  }

  private sharedRunOf(task: CompiledTask): SharedRun | undefined {
    if (task.run === 'always') return undefined;
    if (task.run !== 'once' && task.run !== 'when_changed') {
      throw new TfoError(`${task.place}: "${task.run}" is no value for run. Use always, once or when_changed.`);
    }
    // A file that is included twice still has each task once.
    const identity: unknown[] = [task.location.taskfile, task.localName, task.scope.values.get('MATCH')];
    if (task.run === 'when_changed') {
      const steps = [...task.deps, ...task.cmds].map((step) => [step.cmd, step.if, describeCall(step)]);
      identity.push(task.label && task.title, task.dir, task.environment, task.sources, task.generates, task.status, task.preconditions, steps);
    }
    const key = JSON.stringify(identity);
    if (!this.sharedRuns.has(key)) this.sharedRuns.set(key, new SharedRun(task.title));
    return this.sharedRuns.get(key);
  }

  private async execute(task: CompiledTask, frame: Frame): Promise<void> {
    const { context } = this;
    const { settings } = context;
    await this.note(`"${task.title}" started`);
    if (task.deps.length > 0) {
      const jobs =
        task.deps.map((dep) => (outer: AbortSignal) => withTimeout(dep.timeout, outer, (signal) => this.callStep(dep, { ...frame, signal })));
      await this.slots.yielding(() => runTogether(jobs, frame.signal, task.failfast || (settings.failfast ?? false)));
    }
    const forced = settings.force === 'all' || (settings.force === 'named' && frame.callers.length === 1);
    if (!forced) await checkPreconditions(context, task, frame.signal);
    const fingerprint = forced ? undefined : await checkUpToDate(context, task, frame.signal);
    if (fingerprint?.unchanged) {
      const name = (settings.output ?? context.taskfile.output)?.name === 'prefixed' ? task.prefix : task.title;
      return this.isQuiet(task, frame) ? undefined : announce(context, 'note', `Task "${name}" is up to date`);
    }
    await confirmPrompts(context, task);
    if (settings.dry) return this.runCommands(task, frame);
    mkdirSync(task.dir, { recursive: true });
    const restore = markUnfinished(task);
    await this.runCommands(task, frame);
    if (fingerprint) fingerprint.save();
    else restore();
    await this.note(`"${task.title}" finished`);
  }

  private async runCommands(task: CompiledTask, frame: Frame): Promise<void> {
    const deferred: CompiledStep[] = [];
    let exitCode: number | undefined;
    try {
      for (const step of task.cmds) {
        if (step.deferred) deferred.unshift(step);
        else await this.runStep(task, step, frame, step.ignoreError || task.ignoreError);
      }
    } catch (error) {
      exitCode = commandExitCode(error);
      throw error;
    } finally {
      for (const step of deferred) await this.runDeferred(task, step, frame, exitCode);
    }
  }

  /** Cleaning up goes ahead after a failure, a timeout or an interrupt, and its own failure changes nothing. */
  private async runDeferred(task: CompiledTask, step: CompiledStep, frame: Frame, exitCode: number | undefined): Promise<void> {
    try {
      const rendered = compileStep(step, step.scope.with(exitCode === undefined ? [] : [['EXIT_CODE', String(exitCode)]]));
      await this.runStep(task, rendered, { ...frame, signal: new AbortController().signal }, true);
    } catch (error) {
      this.context.console.log.warn(`A deferred command of "${task.title}" could not run: ${errorMessage(error)}`);
    }
  }

  private async runStep(task: CompiledTask, step: CompiledStep, frame: Frame, ignoreError: boolean): Promise<void> {
    if (!runsHere(step.platforms)) return;
    try {
      await withTimeout(step.timeout, frame.signal, async (signal) => {
        if (!(await holds(this.context, task, step.if, signal))) {
          await this.note(`[${task.title}] a command is skipped: its condition is not met`);
        }
        else if (step.task !== '') await this.slots.yielding(() => this.callStep(step, { ...frame, signal }));
        else if (step.cmd !== '') await this.runCommand(task, step, { ...frame, signal });
      });
    } catch (error) {
      if (!ignoreError || frame.signal.aborted || commandExitCode(error) === undefined) throw error;
      await this.note(`[${task.title}] error ignored: ${errorMessage(error)}`);
    }
  }

  private callStep(step: CompiledStep, frame: Frame): Promise<void> {
    return this.call(step.task, step.vars, { ...frame, silent: step.silent });
  }

  private async runCommand(task: CompiledTask, step: CompiledStep, frame: Frame): Promise<void> {
    const { context } = this;
    const { signal } = frame;
    signal.throwIfAborted();
    this.ranCommands = true;
    if (!this.isQuiet(task, { silent: frame.silent || step.silent })) await announce(context, 'command', `[${task.title}] ${step.shown}`);
    if (context.settings.dry) return;
    const levels = [context.taskfile, task, step];
    const options = { set: levels.flatMap(({ set }) => set), shopt: levels.flatMap(({ shopt }) => shopt) };
    const { close, ...output } = openOutput(context, task, step.cmd);
    let exitCode: number | undefined;
    try {
      exitCode = await runShell(context.host, { ...output, command: step.cmd, dir: task.dir, env: task.environment, options, signal, main: true });
    } finally {
      await close(exitCode !== 0);
    }
    if (exitCode !== 0) throw new CommandExit(`exit status ${exitCode} (${step.place})`, { exitCode });
  }

  private isQuiet(task: CompiledTask, { silent }: Pick<Frame, 'silent'>): boolean {
    const { settings, taskfile } = this.context;
    return !settings.verbose && (silent || settings.silent || task.silent || taskfile.silent);
  }

  private async note(text: string): Promise<void> {
    if (this.context.settings.verbose) await announce(this.context, 'note', text);
  }
}
