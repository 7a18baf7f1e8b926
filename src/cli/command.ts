import type { Environment } from '../host/environment.js';
import type { Log } from '../report/log.js';
import type { globalFlags } from './flags/global.js';
import type { ParsedArguments } from './flags/parse.js';
import type { FlagGroup } from './flags/spec.js';

/** One call of a command. */
export interface Invocation<Group extends FlagGroup> extends ParsedArguments<Group & typeof globalFlags> {
  /** The words that named the command, such as "hcl fmt". */
  readonly name: string;
  /** Absolute, with `--working-dir` applied. */
  readonly workingDir: string;
  readonly env: Environment;
  /** Messages; they go to standard error. */
  readonly log: Log;
  /** Whether there is a user to ask: a terminal, and no `--non-interactive`. */
  readonly interactive: boolean;
  /** Whether standard output may be coloured. */
  readonly color: boolean;
  /** Writes the command's result to standard output, as it is. */
  print(text: string): void;
}

export interface Command<Group extends FlagGroup = FlagGroup> {
  /** What follows the command's name in help, such as "[FILE...]". */
  readonly usage?: string;
  readonly examples?: readonly (readonly [commandLine: string, meaning: string])[];
  /** The command's flags beyond the global ones. */
  readonly flags: Group;
  /** Unknown flags stay in `args`, for the program that the command starts. */
  readonly passThrough?: boolean;
  /** Returns the exit code; nothing means 0. */
  run(invocation: Invocation<Group>): Promise<number | void> | number | void;
}

export function defineCommand<Group extends FlagGroup>(command: Command<Group>): Command {
  return command as unknown as Command;
}

/** A command as the dispatcher knows it before loading it. */
export interface CommandEntry {
  /** One or more words. */
  readonly name: string;
  /** Other names, older ones among them. */
  readonly aliases?: readonly string[];
  readonly summary: string;
  load(): Promise<{ command: Command }>;
}
