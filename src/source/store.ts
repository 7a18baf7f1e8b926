import { join } from 'node:path';
import { whyUnwritable } from '../host/cache-folder.js';
import { userCacheDir, type Environment } from '../host/environment.js';
import { errorMessage, TfoError } from '../host/errors.js';
import { isDirectory } from '../host/files.js';
import type { Logger } from '../host/logger.js';
import { scratchDir } from '../host/scratch.js';
import { registerSecret } from '../host/secrets.js';
import type { SourceAddress } from './address.js';
import type { FetchContext, Fetched } from './fetch/context.js';
import { credentialsIn, maskSource } from './url-text.js';

export interface SourceStoreOptions {
  readonly env: Environment;
  readonly logger: Logger;
  /** `--source-update`: download each source again, once, even if the store has it. */
  readonly update?: boolean | undefined;
}

export interface FetchOptions {
  /** The asking unit's environment, when it has credentials of its own. */
  readonly env?: Environment | undefined;
  /** `terraform.version`: a constraint for a `tfr://` source. */
  readonly version?: string | undefined;
  /** The host of `tfr:///...`; registry.terraform.io unless given. TG_TF_DEFAULT_REGISTRY_HOST wins. */
  readonly defaultRegistry?: string | undefined;
}

export interface FetchedSource {
  /** The source's root. Never write there: it is the user's own folder, or shared with other units and processes. */
  readonly root: string;
  /** `root` and the address's subfolder. It exists. */
  readonly dir: string;
  /** A git source's commit, or a registry module's version. */
  readonly revision?: string | undefined;
}

/** Make one for each run: it asks a remote once what a branch, tag or constraint stands for. */
export interface SourceStore {
  readonly update: boolean;
  fetch(address: SourceAddress, options?: FetchOptions): Promise<FetchedSource>;
  /** The names of a git source's tags, in no order. */
  tags(address: SourceAddress): Promise<string[]>;
}

const mostHops = 10;

export function createSourceStore({ env, logger, update = false }: SourceStoreOptions): SourceStore {
  const answers = new Map<string, Promise<unknown>>();
  let storeDir: string | undefined;

  function openStore(): string {
    const fault = whyUnwritable(sourceStoreDir(env));
    if (fault) logger.warn(`Downloaded modules are kept for this run only: ${fault}`);
    return fault ? scratchDir('sources') : sourceStoreDir(env);
  }

  function once<Answer>(key: string, ask: () => Promise<Answer>): Promise<Answer> {
    let answer = answers.get(key) as Promise<Answer> | undefined;
    if (!answer) {
      answers.set(key, (answer = ask()));
      // A retry, or a unit with other credentials, may succeed.
      answer.catch(() => answers.delete(key));
    }
    return answer;
  }

  function contextFor(options: FetchOptions, hops = 0): FetchContext {
    const fetch = async (address: SourceAddress): Promise<Fetched> => {
      if (hops >= mostHops) throw new TfoError(`it points at another source more than ${mostHops} times.`);
      return fetchRemote(address, contextFor({ env: options.env }, hops + 1));
    };
    return { ...options, env: options.env ?? env, storeDir: (storeDir ??= openStore()), logger, update, once, fetch };
  }

  async function fetchRoot(address: SourceAddress, options: FetchOptions): Promise<Fetched> {
    if (address.kind === 'local' && isDirectory(address.location)) return { root: address.location };
    const key = JSON.stringify([address.kind, address.location, address.query, options.version, options.defaultRegistry]);
    return once(key, () => fetchRemote(address, contextFor(options)));
  }

  return {
    update,
    async fetch(address, options = {}) {
      const { root, revision } = await fetchRoot(address, options).catch((error: unknown) => {
        throw new TfoError(`Cannot fetch ${address.display}: ${maskSource(errorMessage(error))}`, { cause: error });
      });
      const dir = join(root, address.subdir);
      if (!isDirectory(dir)) throw new TfoError(`The source ${address.display} has no folder "${address.subdir}".`);
      return { root, dir, revision };
    },
    async tags(address) {
      const { listTags } = await import('./fetch/git.js');
      return listTags(address, contextFor({}));
    },
  };
}

export function sourceStoreDir(env: Environment): string {
  return join(userCacheDir(env), 'sources', 'v1');
}

async function fetchRemote(address: SourceAddress, context: FetchContext): Promise<Fetched> {
  for (const secret of credentialsIn(`${address.location}?${address.query}`)) registerSecret(secret);
  switch (address.kind) {
    case 'git':
      return (await import('./fetch/git.js')).fetchGit(address, context);
    case 'registry':
      return (await import('./fetch/registry.js')).fetchFromRegistry(address, context);
    case 'http':
      return (await import('./fetch/http.js')).fetchHttp(address, context);
    case 's3':
      return (await import('./fetch/s3.js')).fetchFromS3(address, context);
    case 'gcs':
      return (await import('./fetch/gcs.js')).fetchFromGcs(address, context);
    case 'local':
      return (await import('./fetch/archive.js')).fetchLocalArchive(address, context);
    default:
      throw new TfoError('tfo fetches only local, git, tfr, http, s3 and gcs sources.');
  }
}
