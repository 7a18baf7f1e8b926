import type { Credentials } from '../auth/credentials.js';
import type { BootstrapPolicy } from '../backend/types.js';
import type { ConfigLoader } from '../config/index.js';
import type { Instance } from '../config/instance/instance.js';
import type { Environment } from '../host/environment.js';
import type { Interrupts } from '../host/interrupts.js';
import type { Logger } from '../host/logger.js';
import type { RunListener } from './events.js';

/** How each unit is run. Every switch is off unless given. */
export interface RunSettings {
  /** The TF binary, overriding `terraform_binary`. */
  readonly tfPath?: string | undefined;
  /** Lets TF colour its output. */
  readonly color?: boolean | undefined;
  readonly noAutoInit?: boolean | undefined;
  readonly noAutoRetry?: boolean | undefined;
  readonly noHooks?: boolean | undefined;
  /** Every dependency counts as having no outputs, so that mocks stand in. */
  readonly noDependencyOutputs?: boolean | undefined;
  /** Outputs always come from `output -json`. */
  readonly noStateReads?: boolean | undefined;
  readonly inputsDebug?: boolean | undefined;
  readonly sourceUpdate?: boolean | undefined;
  readonly providerCacheDir?: string | undefined;
  readonly noProviderCache?: boolean | undefined;
  readonly bootstrap?: BootstrapPolicy | undefined;
}

export interface SessionOptions extends RunSettings {
  /** Absolute. Units are named from here. */
  readonly workingDir: string;
  readonly env: Environment;
  readonly loader: ConfigLoader;
  /** In place of the loader's. */
  readonly instance?: Instance | undefined;
  readonly credentials: Credentials;
  readonly logger: Logger & { forUnit?(dir: string): Logger };
  readonly listener?: RunListener | undefined;
  readonly interrupts?: Interrupts | undefined;
  /** Asks the user. Give it only if there is one. */
  readonly confirm?: ((question: string) => Promise<boolean>) | undefined;
  /** The run covers many units, so `--source` replaces only the part of each source before `//`. */
  readonly manyUnits?: boolean | undefined;
}
