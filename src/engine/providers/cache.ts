import type { Environment } from '../../host/environment.js';
import type { Logger } from '../../host/logger.js';
import { readLockFile } from './lock-file.js';
import { providerNeeds } from './needs.js';

export { providersIntact } from './folders.js';

export interface ProviderCacheOptions {
  readonly logger: Logger;
  /** `--provider-cache-dir`, absolute. */
  readonly dir?: string | undefined;
  /** `--no-auto-provider-cache-dir` */
  readonly disabled?: boolean | undefined;
}

export interface InitRequest {
  readonly workingDir: string;
  /** The whole environment that TF would get. */
  readonly env: Environment;
  /** All of TF's arguments. */
  readonly args: readonly string[];
  /** Ends a wait for another init. */
  readonly signal?: AbortSignal | undefined;
}

/** Make one for each run. Commands other than `init` need nothing from it. */
export interface ProviderCache {
  /**
   * Wrap every `init` process in this (not its hooks), and give TF the environment that `run` receives.
   * Copy the lock file back only afterwards.
   */
  init<Result>(request: InitRequest, run: (env: Environment) => Promise<Result>): Promise<Result>;
}

export function createProviderCache(options: ProviderCacheOptions): ProviderCache {
  const settled = new Set<string>();
  return {
    async init(request, run) {
      const needs = providerNeeds(request.workingDir);
      if (needs.types.length === 0 && !needs.mayNeedMore && readLockFile(request.workingDir).length === 0) return run(request.env);
      const { sharedInit } = await import('./shared-init.js');
      return sharedInit({ ...options, ...request, needs, settled }, run);
    },
  };
}
