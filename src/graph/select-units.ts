import type { Environment } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import type { Logger } from '../host/logger.js';
import type { Selection, SelectionOptions } from './selection.js';

export interface SelectionRequest {
  /** The config loader that the caller goes on to use, so that no file is parsed twice. */
  readonly loader: unknown;
  readonly workingDir: string;
  readonly env: Environment;
  readonly log: Logger;
  /** The TF command, for `exclude` blocks. Without one they leave nothing out. */
  readonly command?: string | undefined;
  readonly options?: SelectionOptions;
  /** A broken config, a missing dependency or a cycle drops edges instead of failing; for commands that report faults unit by unit. */
  readonly tolerant?: boolean;
}

/** Finds the units that the options choose and the order to run them in. A cycle or a missing dependency is an error. */
export async function selectUnits(request: SelectionRequest): Promise<Selection> {
  throw new TfoError(`Cannot select units in ${request.workingDir} yet.`);
}
