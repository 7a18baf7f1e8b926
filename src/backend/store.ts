// What bootstrapping, moving and deleting need from a place that keeps state.
import type { Logger } from '../host/logger.js';
import { Options } from './options.js';
import { tfBackendConfig } from './tf-config.js';
import type { RemoteState, StateContext } from './types.js';

export interface StateStore {
  /** Those that have a state. */
  workspaces(): Promise<string[]>;
  read(workspace: string): Promise<Buffer | undefined>;
  /** Where the server can, it refuses to replace a state. */
  create(workspace: string, state: Buffer): Promise<void>;
  remove(workspace: string): Promise<void>;
  isLocked(workspace: string): Promise<boolean>;
  /** Whether a removed state can be brought back. */
  isVersioned(): Promise<boolean>;
  /** What must exist before TF can keep state here. */
  readonly resources: readonly Resource[];
}

/** A bucket or a lock table. */
export interface Resource {
  /** For messages, such as "the S3 bucket acme-state". */
  readonly name: string;
  /** The same for all units that share it. */
  readonly id: string;
  /** False only when the server says that it is missing. */
  exists(): Promise<boolean>;
  create(logger: Logger): Promise<void>;
  /** Turns on the safeguards that it lacks. */
  update(logger: Logger): Promise<void>;
}

/** Undefined for a backend that only TF can change. */
export async function openStore({ backend, config }: RemoteState, { env, workingDir }: StateContext): Promise<StateStore | undefined> {
  const options = new Options(new Map([...config, ...tfBackendConfig(backend, config)]), env);
  if (backend === 's3') return new (await import('./s3/store.js')).S3Store(options, workingDir);
  if (backend === 'gcs') return new (await import('./gcs.js')).GcsStore(options, workingDir);
  return backend === 'local' ? new (await import('./local.js')).LocalStore(options, workingDir) : undefined;
}
