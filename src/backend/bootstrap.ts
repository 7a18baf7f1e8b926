import { errorMessage, TfoError } from '../host/errors.js';
import type { Logger } from '../host/logger.js';
import { remembered } from '../host/remembered.js';
import { quoteWord } from '../host/words.js';
import { hasOutsideSettings } from './location.js';
import type { Resource } from './store.js';
import type { BootstrapPolicy, RemoteState, StateContext } from './types.js';

export interface BootstrapperOptions extends BootstrapPolicy {
  readonly logger: Logger;
  /** Give it only when there is a user to ask. It must put its questions one at a time. */
  readonly confirm?: ((question: string) => Promise<boolean>) | undefined;
}

/** One run's care of state buckets and lock tables. Each is looked at once, however many units share it. */
export class Bootstrapper {
  readonly #options: BootstrapperOptions;
  readonly #settled = new Map<string, Promise<void>>();

  constructor(options: BootstrapperOptions) {
    this.#options = options;
  }

  /**
   * Call it before each `init` that uses the backend; `unitDir` is for the command that an error suggests. Free for all but
   * S3 and GCS. Without `bootstrap` it fails only on what is certainly missing, and leaves any other fault for TF to report.
   */
  async ensureBackend(remote: RemoteState, context: StateContext & { readonly unitDir: string }): Promise<void> {
    if (remote.disableInit || (remote.backend !== 's3' && remote.backend !== 'gcs')) return;
    if (!this.#options.bootstrap && hasOutsideSettings(context)) return;
    const { openStore } = await import('./store.js');
    const store = await openStore(remote, context).catch((error: unknown) => this.#leaveToTf(error, undefined));
    for (const resource of store?.resources ?? []) await remembered(this.#settled, resource.id, () => this.#settle(resource, context.unitDir));
  }

  async #settle(resource: Resource, unitDir: string): Promise<void> {
    const { bootstrap, forbidCreate, forbidUpdate, confirm, logger } = this.#options;
    if (await resource.exists().catch((error: unknown) => this.#leaveToTf(error, true))) {
      if (bootstrap && !forbidUpdate) await resource.update(logger);
      return;
    }
    const missing = `${resource.name[0]!.toUpperCase()}${resource.name.slice(1)} does not exist.`;
    if (forbidCreate || !(bootstrap || (await confirm?.(`${missing} Create it?`)))) {
      throw new TfoError(`${missing} Create it with:\n  tfo backend bootstrap --working-dir ${quoteWord(unitDir)}`);
    }
    await resource.create(logger);
    logger.info(`Created ${resource.name}.`);
  }

  #leaveToTf<Result>(error: unknown, result: Result): Result {
    if (this.#options.bootstrap) throw error;
    this.#options.logger.debug(`The backend was not checked. ${errorMessage(error)}`);
    return result;
  }
}
