import type { Environment } from '../../host/environment.js';
import type { Logger } from '../../host/logger.js';
import type { SourceAddress } from '../address.js';

export interface Fetched {
  /** For a remote source, the same path always means the same content. */
  readonly root: string;
  readonly revision?: string | undefined;
  /** The server's name for this content, with which the next run asks whether it has changed. */
  readonly etag?: string | undefined;
}

/** What each kind of source gets from the store. */
export interface FetchContext {
  readonly env: Environment;
  readonly storeDir: string;
  readonly logger: Logger;
  readonly update: boolean;
  readonly version?: string | undefined;
  readonly defaultRegistry?: string | undefined;
  /** Shares one answer among all who ask during the run. */
  once<Answer>(key: string, ask: () => Promise<Answer>): Promise<Answer>;
  /** For a source that a server has pointed at. */
  fetch(address: SourceAddress): Promise<Fetched>;
}
