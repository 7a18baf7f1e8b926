import type { Environment } from '../host/environment.js';
import type { Interrupts } from '../host/interrupts.js';
import type { Logger } from '../host/logger.js';
import type { SourceStore } from '../source/store.js';

/** The person at the terminal. */
export interface User {
  ask(question: string, options?: { readonly secret?: boolean }): Promise<string>;
  say(text: string): void;
}

/** What one call of a scaffolding command is given and allowed. */
export interface Session {
  readonly workingDir: string;
  readonly env: Environment;
  readonly log: Logger;
  readonly store: SourceStore;
  /** Absent without a terminal. */
  readonly user?: User | undefined;
  /** From the first call on, a signal no longer ends tfo at once. */
  interrupts(): Interrupts;
  readonly dryRun?: boolean | undefined;
  /** Whether templates may run commands. The user may grant it along the way. */
  trust?: boolean | undefined;
  /** Whether existing files may be replaced. The user may grant it along the way. */
  overwrite?: boolean | undefined;
  /** Take each default instead of asking. */
  readonly defaults?: boolean | undefined;
  readonly noDependencyPrompt?: boolean | undefined;
  /** Ask for a module's required inputs instead of leaving them to be filled in. */
  readonly askInputs?: boolean | undefined;
  /** Let a prerelease be the latest version. */
  readonly prereleases?: boolean | undefined;
}

/** Choices that shape the result, so an update repeats them. */
export interface Settings {
  readonly noHooks?: boolean | undefined;
  readonly noShell?: boolean | undefined;
  readonly missingKey?: 'error' | 'zero' | 'invalid' | undefined;
  readonly missingConfig?: 'exit' | 'ignore' | undefined;
  readonly answersFile?: string | undefined;
  readonly exclude?: readonly string[] | undefined;
  readonly skip?: readonly string[] | undefined;
}

/** One line of what a command did, or would do. */
export interface Action {
  readonly verb: 'create' | 'overwrite' | 'identical' | 'keep' | 'update' | 'merge' | 'remove' | 'conflict' | 'run';
  /** A path from the output folder, or a command line. */
  readonly subject: string;
  readonly note?: string | undefined;
}
