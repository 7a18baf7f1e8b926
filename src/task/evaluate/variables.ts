// Works out the variables and the environment of a task, in Task's order of precedence.
import { delimiter, dirname, resolve, sep } from 'node:path';
import type { Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { limits } from '../../host/limits.js';
import { toPosix } from '../../host/paths.js';
import { formatValue } from '../../template/format.js';
import { stringList, type TemplateValue } from '../../template/value.js';
import type { TaskContext } from '../context.js';
import { runShell } from '../shell/shell.js';
import { expandPath } from '../shell/words.js';
import { taskVersion } from '../taskfile/decode.js';
import type { FoundTask } from '../taskfile/lookup.js';
import { mentions } from '../taskfile/mentions.js';
import type { Folder, Task, Variable, Variables } from '../taskfile/model.js';
import { readDotenvFiles } from './dotenv.js';
import { Scope } from './scope.js';

export interface Call extends FoundTask {
  /** As the caller spelt it. */
  readonly name: string;
  readonly vars: Variables;
}

export class Evaluator {
  /** As in Task, a command runs once, whatever folder asks for it later. */
  private readonly outputs = new Map<string, Promise<string>>();
  private readonly globals: Variables;
  private globalEnv: Promise<Variables> | undefined;

  constructor(private readonly context: TaskContext) {
    this.globals = new Map([...context.taskfile.vars, ...context.assignments]);
  }

  /** A `preview` runs no command: each `sh` variable is empty. */
  async scopeOf(call: Call, preview: boolean): Promise<Scope> {
    const { task } = call;
    const scope = this.baseScope(call, preview);
    const taskDir = this.dirOf(task, scope.lenient());
    const layers = await this.layersOf(call);
    for (const [name, provide] of this.context.onDemand) {
      if ([task, ...layers].some((part) => mentions(part, name))) scope.set(name, await provide());
    }
    for (const [index, variables] of layers.entries()) {
      // Only the included file's variables and the task's own run their commands in the task's folder.
      await this.define(scope, variables, index === 3 || index === 5 ? taskDir : this.context.rootDir, preview);
    }
    if (!layers.some((variables) => variables.has('TASK_DIR'))) scope.set('TASK_DIR', toPosix(this.dirOf(task, scope.lenient())));
    return scope;
  }

  /** Weakest first. */
  async layersOf({ task, vars }: Call): Promise<Variables[]> {
    const { vars: includeVars = new Map(), fileVars = new Map() } = task.included ?? {};
    return [await this.taskfileEnv(), this.globals, includeVars, fileVars, vars, task.vars];
  }

  dirOf(task: Task, scope: Scope): string {
    const base = this.pathOf(task.included?.dir) ?? this.context.unitDir ?? this.context.rootDir;
    return resolve(base, expandPath(scope.render(task.dir, task.place), this.context.host.env));
  }

  /** The `env` and `dotenv` entries that apply to a task. */
  async envEntriesOf(task: Task, scope: Scope, dir: string): Promise<Variables> {
    const dotenv = readDotenvFiles(task.dotenv.map((path) => scope.render(path, task.place)), dir, this.context.host.env);
    return new Map([...(await this.taskfileEnv()), ...dotenv, ...task.env]);
  }

  async envOf(task: Task, scope: Scope, dir: string): Promise<Environment> {
    const entries = [...(await this.envEntriesOf(task, scope, dir))];
    const own = Scope.ofEnvironment({}, this.context.functions);
    if (this.context.unitDir) own.set('UNIT_WORKING_DIR', scope.values.get('UNIT_WORKING_DIR') ?? null);
    for (const [name, variable] of entries) if (variable.kind !== 'sh') own.set(name, scope.evaluate(variable), variable.secret);
    for (const [name, variable] of entries) {
      if (variable.kind === 'sh') own.set(name, await this.outputOf(name, variable, scope, own, dir), variable.secret);
    }
    return this.environmentWith(own);
  }

  private environmentWith(scope: Scope): Environment {
    const { host, settings } = this.context;
    return settings.envPrecedence ? { ...host.env, ...scope.exported() } : { ...scope.exported(), ...host.env };
  }

  /** The paths of the top-level `dotenv` see the Taskfile's variables, but not the command line's. */
  private taskfileEnv(): Promise<Variables> {
    const { taskfile, rootDir, host } = this.context;
    const read = async (): Promise<Variables> => {
      if (taskfile.dotenv.length === 0) return taskfile.env;
      const scope = this.baseScope(undefined, false);
      for (const variables of [taskfile.env, taskfile.vars]) await this.define(scope, variables, rootDir, false);
      const dotenv = readDotenvFiles(taskfile.dotenv.map((path) => scope.render(path, taskfile.path)), rootDir, host.env);
      return new Map([...taskfile.env, ...[...dotenv].filter(([name]) => !taskfile.env.has(name))]);
    };
    return (this.globalEnv ??= read());
  }

  private baseScope(call: Call | undefined, preview: boolean): Scope {
    const { host, functions, taskfile, rootDir, userDir, given } = this.context;
    const file = call?.task.location.taskfile;
    const base = Scope.ofEnvironment(host.env, functions);
    const special: Record<string, TemplateValue> = {
      ROOT_TASKFILE: toPosix(taskfile.path),
      ROOT_DIR: toPosix(rootDir),
      USER_WORKING_DIR: toPosix(userDir),
      TASK_VERSION: taskVersion,
      FILE_PATH_SEPARATOR: sep,
      PATH_LIST_SEPARATOR: delimiter,
      TASK: call?.task.name ?? '',
      ALIAS: call?.name ?? '',
      MATCH: stringList([...(call?.wildcards ?? [])]),
      TASKFILE: toPosix(file ?? ''),
      TASKFILE_DIR: file ? toPosix(dirname(file)) : '',
    };
    for (const [name, value] of [...Object.entries(special), ...given]) base.set(name, value);
    base.set('TASK_DIR', call ? toPosix(this.dirOf(call.task, base.lenient())) : '');
    return preview ? base.lenient() : base;
  }

  private async define(scope: Scope, variables: Variables, dir: string, preview: boolean): Promise<void> {
    for (const [name, variable] of variables) {
      const value = variable.kind !== 'sh' ? scope.evaluate(variable) : preview ? '' : await this.outputOf(name, variable, scope, scope, dir);
      scope.set(name, value, variable.secret);
    }
  }

  private pathOf(folder: Folder | undefined): string | undefined {
    return folder?.explicit || !this.context.unitDir ? folder?.path : undefined;
  }

  private outputOf(name: string, variable: Variable, scope: Scope, exported: Scope, dir: string): Promise<string> {
    const command = formatValue(scope.evaluate(variable));
    const { host, console } = this.context;
    const run = async (): Promise<string> => {
      const chunks: Buffer[] = [];
      let length = 0;
      const exitCode = await runShell(host, {
        command,
        dir: this.pathOf(variable.dir) ?? dir,
        env: this.environmentWith(exported),
        // Only the user stops it: other calls may be waiting for the same output.
        signal: new AbortController().signal,
        plumbing: 'separate',
        async onOutput(stream, chunk) {
          if (stream === 'stderr') await console.write(stream, chunk);
          else if ((length += chunk.length) <= limits.stringLength) chunks.push(chunk);
        },
      });
      if (exitCode !== 0) throw new TfoError(`${variable.place}: the command of the variable ${name} exited with code ${exitCode}.`);
      if (length > limits.stringLength) {
        throw new TfoError(`${variable.place}: the value of ${name} is longer than ${limits.stringLength} bytes, which is the limit.`);
      }
      return Buffer.concat(chunks).toString().replace(/\r?\n$/, '');
    };
    if (!this.outputs.has(command)) this.outputs.set(command, command === '' ? Promise.resolve('') : run());
    return this.outputs.get(command)!;
  }
}
