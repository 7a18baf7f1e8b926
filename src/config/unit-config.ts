// A unit's merged configuration as plain data. Settings keep their HCL names in camel case; paths are as written unless said otherwise.
import type { SourceRange, Value } from '../hcl/index.js';

/** What locates and guards a unit's state. */
export interface StateConfig {
  /** Absolute. */
  readonly configPath: string;
  /** The folder of `configPath`. */
  readonly dir: string;
  readonly terraform: TerraformConfig;
  readonly remoteState?: RemoteStateConfig;
  readonly generate: readonly GenerateConfig[];
  readonly iam: IamConfig;
  /** The attribute alone; `--download-dir` is not applied. */
  readonly downloadDir?: string;
  /** The attribute alone; `--tf-path` is not applied. */
  readonly terraformBinary?: string;
}

export interface UnitConfig extends StateConfig {
  /** The only place where a value may be unknown. Values may be sensitive. */
  readonly inputs: ReadonlyMap<string, Value>;
  readonly dependencies: readonly ResolvedDependency[];
  /** The dependency outputs that an evaluated expression referred to. */
  readonly usedOutputs: readonly UsedOutput[];
  readonly errors: ErrorsConfig;
  readonly exclude?: ExcludeConfig;
  readonly features: ReadonlyMap<string, Value>;
  readonly preventDestroy: boolean;
  readonly terraformVersionConstraint?: Located<string>;
  readonly terragruntVersionConstraint?: Located<string>;
  readonly catalog?: CatalogConfig;
  /** Where an `engine` block stands. tfo cannot honour one, so running the unit must fail. */
  readonly engine?: SourceRange;
  /** The retired `skip` attribute. */
  readonly skip: boolean;
  /** The retired `retryable_errors`, `retry_max_attempts` and `retry_sleep_interval_sec`. */
  readonly retryableErrors?: readonly string[];
  readonly retryMaxAttempts?: number;
  readonly retrySleepIntervalSec?: number;
  /** Everything that this evaluation read. */
  readonly reads: readonly Read[];
  /** The whole configuration in the layout of `render --json`. */
  toValue(): Value;
}

export interface Located<T> {
  readonly value: T;
  readonly range: SourceRange;
}

export interface TerraformConfig {
  /** As written: neither `--source` nor `--source-map` is applied. */
  readonly source?: string;
  readonly sourceRange?: SourceRange;
  /** A constraint for a `tfr://` source. */
  readonly version?: string;
  readonly includeInCopy: readonly string[];
  readonly excludeFromCopy: readonly string[];
  readonly copyTerraformLockFile: boolean;
  readonly extraArguments: readonly ExtraArguments[];
  readonly beforeHooks: readonly Hook[];
  readonly afterHooks: readonly Hook[];
  readonly errorHooks: readonly Hook[];
}

export interface ExtraArguments {
  readonly name: string;
  readonly range: SourceRange;
  readonly commands: readonly string[];
  readonly arguments: readonly string[];
  readonly requiredVarFiles: readonly string[];
  readonly optionalVarFiles: readonly string[];
  readonly envVars: Readonly<Record<string, string>>;
}

export interface Hook {
  readonly name: string;
  readonly range: SourceRange;
  readonly commands: readonly string[];
  /** Never empty. */
  readonly execute: readonly string[];
  readonly workingDir?: string;
  readonly runOnError: boolean;
  readonly suppressStdout: boolean;
  /** The `if` attribute; true without one. */
  readonly enabled: boolean;
  /** Patterns of an `error_hook`; empty for the others. */
  readonly onErrors: readonly string[];
}

export type IfExists = 'overwrite' | 'overwrite_terragrunt' | 'skip' | 'error';
export type IfDisabled = 'remove' | 'remove_terragrunt' | 'skip';

export interface GenerateConfig {
  readonly name: string;
  readonly range: SourceRange;
  readonly path: string;
  readonly contents: string;
  /** Whether the contents hold a sensitive value. */
  readonly sensitive: boolean;
  readonly ifExists: IfExists;
  readonly ifDisabled: IfDisabled;
  /** "# " unless set. */
  readonly commentPrefix: string;
  readonly disableSignature: boolean;
  readonly disable: boolean;
  readonly hclFmt: boolean;
}

export interface RemoteStateConfig {
  readonly range: SourceRange;
  readonly backend: string;
  /** Wholly known; may be sensitive. */
  readonly config: ReadonlyMap<string, Value>;
  readonly encryption?: ReadonlyMap<string, Value>;
  readonly generate?: { readonly path: string; readonly ifExists: IfExists };
  readonly disableInit: boolean;
  readonly disableDependencyOptimization: boolean;
}

/** The `iam_*` attributes alone; flags are not applied. */
export interface IamConfig {
  readonly role?: string;
  readonly duration?: number;
  readonly sessionName?: string;
  readonly webIdentityToken?: string;
}

export interface ErrorsConfig {
  readonly retry: readonly RetryRule[];
  readonly ignore: readonly IgnoreRule[];
}

export interface RetryRule {
  readonly name: string;
  readonly range: SourceRange;
  readonly retryableErrors: readonly string[];
  readonly maxAttempts: number;
  readonly sleepIntervalSec: number;
}

export interface IgnoreRule {
  readonly name: string;
  readonly range: SourceRange;
  readonly ignorableErrors: readonly string[];
  readonly message?: string;
  readonly signals: ReadonlyMap<string, Value>;
}

export interface ExcludeConfig {
  readonly if: boolean;
  readonly actions: readonly string[];
  readonly excludeDependencies: boolean;
  readonly noRun: boolean;
}

export interface CatalogConfig {
  /** The file that holds the block; relative URLs start from its folder. */
  readonly file: string;
  readonly urls: readonly string[];
  readonly defaultTemplate?: string;
  readonly noShell?: boolean;
  readonly noHooks?: boolean;
}

/** What a `dependency` block or an entry of `dependencies.paths` points at. */
export interface DependencyTarget {
  /** The block's label; none for an entry of `dependencies.paths`. */
  readonly label?: string;
  /** The path as written. */
  readonly path: string;
  /** Absolute: the unit's config file, the terragrunt.stack.hcl of a stack, or where a missing unit's config would be. */
  readonly configPath: string;
  readonly kind: 'unit' | 'stack' | 'missing';
  /** The expression that gave the path. */
  readonly range: SourceRange;
}

export interface ResolvedDependency extends DependencyTarget {
  /** `mock_outputs`, if this command may use them. */
  readonly allowedMocks?: ReadonlyMap<string, Value>;
  /** Whether outputs were asked for: false for `skip_outputs` and `dependencies.paths`. */
  readonly readsOutputs: boolean;
}

export interface UsedOutput {
  readonly label: string;
  /** The dependency's config file. */
  readonly configPath: string;
  /** "*" when the names themselves are unknown. */
  readonly name: string;
  readonly value: Value;
  /** Whether a mock stood in for all or part of it. Mocks under `skip_outputs` or `enabled = false` are constants, and are not listed. */
  readonly mocked: boolean;
}

export interface Read {
  /**
   * `include` and `config` (read_terragrunt_config, terragrunt.values.hcl), `file` (file, templatefile and their kin), `tfvars`
   * (read_tfvars_file), `var-file` (extra_arguments), `sops`, `command` (a file that run_cmd or a hook names),
   * `marked` (mark_as_read and the matches of mark_glob_as_read); `probe`: a path that was
   * looked for and whose appearing or going would change the result; `glob`: the files below `path` that match `pattern`.
   */
  readonly kind: 'include' | 'config' | 'file' | 'tfvars' | 'var-file' | 'sops' | 'marked' | 'command' | 'probe' | 'glob';
  /** Absolute. It need not exist. */
  readonly path: string;
  readonly pattern?: string;
}

/** What the graph needs to know of a unit. */
export interface UnitShape {
  readonly configPath: string;
  /** `dependency` blocks that are enabled, then `dependencies.paths`. A target may appear more than once. */
  readonly dependencies: readonly DependencyTarget[];
  /** Included files at any depth, in merge order. `label` is "" for a bare include; `direct` ones stand in the unit's own file. */
  readonly includes: readonly { readonly label: string; readonly path: string; readonly direct: boolean }[];
  readonly exclude?: ExcludeConfig;
  readonly skip: boolean;
}

export interface UnitReads {
  /** Without repeats, and without the unit's own config file. */
  readonly reads: readonly Read[];
  /** `terraform.source` as written, if it could be evaluated. */
  readonly source?: string;
  /** Why the list may lack something: an error, or a path that rests on an unknown value. Empty when it is complete. */
  readonly doubts: readonly string[];
}

export interface FileLocals {
  readonly path: string;
  readonly locals: ReadonlyMap<string, Value>;
}
