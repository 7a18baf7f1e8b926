import type { Logger } from '../host/logger.js';
import type { TemplateFunctions } from '../template/function.js';
import type { TemplateMap, TemplateValue } from '../template/value.js';
import type { Plumbing } from './shell/script.js';
import type { OutputHandler, ShellHost } from './shell/shell.js';
import type { OutputStyle, Taskfile, Variables } from './taskfile/model.js';

/** What flags, `TASK_*` variables and .taskrc files ask for. */
export interface TaskSettings {
  readonly dry?: boolean | undefined;
  /** `named` forces only the tasks on the command line; `all` also those that they call. */
  readonly force?: 'named' | 'all' | undefined;
  readonly silent?: boolean | undefined;
  readonly verbose?: boolean | undefined;
  readonly yes?: boolean | undefined;
  readonly failfast?: boolean | undefined;
  /** A failed command's exit code becomes tfo's. */
  readonly exitCode?: boolean | undefined;
  readonly parallel?: boolean | undefined;
  /** Missing required variables are asked for. */
  readonly interactive?: boolean | undefined;
  readonly concurrency?: number | undefined;
  readonly output?: OutputStyle | undefined;
  readonly tempDir?: string | undefined;
  /** The Taskfile's `env` wins over the process's. */
  readonly envPrecedence?: boolean | undefined;
}

export interface TaskConsole {
  readonly write: OutputHandler;
  /** How this command reaches the user: `inherit` lets it write to tfo's own streams instead. */
  readonly plumbingFor: (command: string) => Exclude<Plumbing, 'discard'>;
  readonly color: boolean;
  readonly log: Logger;
  /** Absent when there is no user to ask. */
  readonly ask?: ((question: string) => Promise<string>) | undefined;
}

/** Everything that one run of tasks needs. With `--all`, each unit has its own. */
export interface TaskContext {
  readonly taskfile: Taskfile;
  readonly rootDir: string;
  /** Where up-to-date records are kept. */
  readonly tempDir: string;
  readonly userDir: string;
  readonly functions: TemplateFunctions;
  /** `VAR=value` arguments. */
  readonly assignments: Variables;
  /** `CLI_ARGS`, a unit's path and the like. */
  readonly given: TemplateMap;
  /** Variables that are costly or may fail, and so are worked out only for a task that names them. */
  readonly onDemand: ReadonlyMap<string, () => TemplateValue | Promise<TemplateValue>>;
  /** Replaces the Taskfile's folder as the place where tasks run. */
  readonly unitDir?: string;
  readonly settings: TaskSettings;
  readonly host: ShellHost;
  readonly console: TaskConsole;
}
