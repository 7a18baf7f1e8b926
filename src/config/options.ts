// What config/ needs from its caller.
import type { Value } from '../hcl/index.js';
import type { Environment } from '../host/environment.js';
import type { Logger } from '../host/logger.js';
import type { Instance } from './instance/instance.js';
import type { IamConfig, ResolvedDependency, StateConfig } from './unit-config.js';

export interface LoaderOptions {
  readonly env: Environment;
  readonly host: ConfigHost;
  readonly logger: Logger;
  /** The name of a unit's file, when it is not terragrunt.hcl or terragrunt.hcl.json. */
  readonly configName?: string;
  /** `--feature` values, as text. */
  readonly features?: ReadonlyMap<string, string>;
  /** The TF command and the arguments after it, unless an evaluation gives its own. */
  readonly command?: string;
  readonly args?: readonly string[];
  /** Only shapes will be asked for, so a unit's own file is not kept once its shape is known. */
  readonly shapesOnly?: boolean;
  /** `--source`. */
  readonly source?: string;
  /** Whether many units run, so that `--source` replaces only the part before `//`. */
  readonly manyUnits?: boolean;
  /** `--source-map`. */
  readonly sourceMap?: ReadonlyMap<string, string>;
  /** `--download-dir`, absolute. */
  readonly downloadDir?: string;
  /** The context and edition, behind the variables `context`, `edition` and `handle`. */
  readonly instance?: Instance;
}

/** The outside world, as Terragrunt's functions need it. A failure is a TfoError, which `try()` can catch. */
export interface ConfigHost {
  /** Returns the command's standard output. Caching is the loader's job. */
  runCommand(request: { program: string; args: readonly string[]; cwd: string; env: Environment; quiet: boolean }): Promise<string>;
  decryptSops(path: string, request: { unitDir: string; env: Environment }): Promise<string>;
  awsIdentity(field: AwsIdentityField, request: { unitDir: string; env: Environment; iam: IamConfig }): Promise<string>;
}

export type AwsIdentityField = 'account' | 'alias' | 'arn' | 'userId';

/**
 * A dependency's outputs by name, which may be unknown or sensitive. Undefined or an empty map: it has no state yet.
 * `'unknown'`: not even the names are known. It is asked only about units that exist (a stack is asked about unit by unit), and may be
 * asked about one that is no edge of the graph (a `dependency` block in a file read by read_terragrunt_config).
 */
export type OutputsSource = (dependency: ResolvedDependency) => Promise<ReadonlyMap<string, Value> | 'unknown' | undefined>;

export interface EvaluateOptions {
  /** Without a source, every output is unknown. */
  readonly outputs?: OutputsSource;
  /** These three replace the loader's. */
  readonly env?: Environment;
  readonly command?: string;
  readonly args?: readonly string[];
  /**
   * What a dependency without outputs gives. `error` (the default): its mocks if this command may use them, else a MissingOutputsError.
   * `mock-or-unknown`: its mocks whatever the command, with unknowns for the rest.
   * `show`, for looking without running: likewise, but `try` and `can` see an output that no mock gives as absent.
   */
  readonly missingOutputs?: 'error' | 'mock-or-unknown' | 'show';
  /** The command that `mock_outputs_allowed_terraform_commands` is checked against, if not `command`. */
  readonly mocksFor?: string;
  /**
   * Where TF runs, for `get_working_dir()`. The config lacks hooks, extra arguments and generated files, which may call that.
   * By default: the source's place in the cache, or the unit's folder if it has no source.
   */
  readonly workingDirOf?: (config: StateConfig) => Promise<string>;
  /** Further read-only root variables. They replace the instance's, but never hide `local`, `dependency` and the like. */
  readonly variables?: ReadonlyMap<string, Value>;
}
