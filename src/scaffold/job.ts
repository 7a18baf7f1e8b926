import type { Answers } from './answers.js';
import type { Fetched } from './fetch.js';
import type { Output } from './output.js';
import type { Session, Settings } from './session.js';

/** What a folder is made from: a template; a module, with a template or without; or the built-in project. */
export interface Blueprint {
  readonly module?: Fetched | undefined;
  readonly template?: Fetched | undefined;
}

/** One rendering. */
export interface Job {
  readonly session: Session;
  readonly settings: Settings;
  readonly answers: Answers;
  readonly output: Output;
  readonly operation: 'copy' | 'update';
}

export interface Rendered {
  /** The file in which a Copier template recorded its own answers, from the output folder. */
  readonly answersFile?: string | undefined;
  /** Whether an update must leave the file at this path as it is. */
  readonly leavesAlone?: (path: string) => boolean;
  /** For the user, once everything is written. */
  readonly message?: string | undefined;
}
