import { basename, join, resolve } from 'node:path';
import { createLoader, type ConfigLoader, type LoaderOptions } from '../config/index.js';
import { TfoError } from '../host/errors.js';
import { isDirectory } from '../host/files.js';
import { createConfigHost } from '../run/config-host.js';
import type { Invocation } from './command.js';
import type { configFlags } from './flags/config.js';

type ConfigInvocation = Pick<Invocation<typeof configFlags>, 'flags' | 'workingDir' | 'env' | 'log'>;

/** The loader that a command's flags describe. `more` gives what they do not, such as the TF command. */
export function loaderFor({ flags, workingDir, env, log }: ConfigInvocation, more: Partial<LoaderOptions> = {}): ConfigLoader {
  return createLoader({
    env,
    logger: log,
    host: createConfigHost(log),
    configName: flags.config && !isDirectory(resolve(workingDir, flags.config)) ? basename(flags.config) : undefined,
    features: parsePairs('feature', flags.feature),
    source: flags.source,
    sourceMap: parsePairs('source-map', flags['source-map']),
    downloadDir: flags['download-dir'] ? resolve(workingDir, flags['download-dir']) : undefined,
    ...more,
  });
}

/** The config file of the one unit that a command is aimed at. It need not exist: the loader reports that. */
export function configPathFor({ flags, workingDir }: ConfigInvocation, loader: ConfigLoader): string {
  const chosen = resolve(workingDir, flags.config ?? '.');
  return isDirectory(chosen) ? (loader.configIn(chosen) ?? join(chosen, 'terragrunt.hcl')) : chosen;
}

function parsePairs(flag: string, pairs: readonly string[]): Map<string, string> {
  return new Map(
    pairs.map((pair) => {
      // The key of a source map may itself hold "?ref=".
      const [, key, value] = /^((?:[?&]ref=|[^=])+)=(.*)$/s.exec(pair) ?? [];
      if (key === undefined || value === undefined) throw new TfoError(`--${flag} takes NAME=VALUE, not "${pair}".`);
      return [key.trim(), value.trim()];
    }),
  );
}
