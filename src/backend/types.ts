import type { Value } from '../hcl/index.js';
import type { Environment } from '../host/environment.js';

/** `remote_state.config`, wholly known. */
export type BackendConfig = ReadonlyMap<string, Value>;

/** The part of a `remote_state` block that says where state is kept. */
export interface RemoteState {
  readonly backend: string;
  readonly config: BackendConfig;
  readonly disableInit?: boolean;
}

export interface StateContext {
  /** Where TF runs, or would run. Relative paths in the config start here. It need not exist. */
  readonly workingDir: string;
  /** All that the unit's TF would get, its credentials included. */
  readonly env: Environment;
  /** By default the one that TF would use: TF_WORKSPACE, else the one selected in `workingDir`. */
  readonly workspace?: string | undefined;
}

export type StateRead = FoundState | { readonly kind: 'absent' } | DoubtfulState;

export interface FoundState {
  readonly kind: 'found';
  /** Typed; the sensitive ones are marked, and registered as secrets. */
  readonly outputs: ReadonlyMap<string, Value>;
  readonly serial: number;
  readonly lineage: string;
  /** Instances of managed resources. */
  readonly resourceCount: number;
}

/** Only TF can tell. Every failed read ends here, so that TF gives the answer or the error. */
export interface DoubtfulState {
  readonly kind: 'doubt';
  /** For the debug log. */
  readonly reason: string;
}

export interface BootstrapPolicy {
  /** `--backend-bootstrap`: create and update without asking. */
  readonly bootstrap?: boolean | undefined;
  /** `--backend-require-bootstrap`: a missing bucket is an error. */
  readonly forbidCreate?: boolean | undefined;
  /** `--disable-bucket-update`: a bucket that exists is left as it is. */
  readonly forbidUpdate?: boolean | undefined;
}
