import { basename, join, resolve } from 'node:path';
import { createLoader, type ConfigLoader, type LoaderOptions } from '../config/index.js';
import { Instance } from '../config/instance/instance.js';
import { TfoError } from '../host/errors.js';
import { isDirectory } from '../host/files.js';
import { createConfigHost } from '../run/config-host.js';
import { parseSourceMap } from '../source/override.js';
import type { Invocation } from './command.js';
import { authOptions } from './flags/backend.js';
import type { configFlags } from './flags/config.js';

type ConfigInvocation = Pick<Invocation<typeof configFlags>, 'flags' | 'workingDir' | 'env' | 'log'> & { readonly interactive?: boolean };

/** The loader that a command's flags describe. `more` gives what they do not, such as the TF command. */
export function loaderFor({ flags, workingDir, env, log, interactive }: ConfigInvocation, more: Partial<LoaderOptions> = {}): ConfigLoader {
  return createLoader({
    env,
    logger: log,
    host: createConfigHost(log, { credentials: authOptions(flags as Parameters<typeof authOptions>[0] & typeof flags), interactive }),
    configName: flags.config && !isDirectory(resolve(workingDir, flags.config)) ? basename(flags.config) : undefined,
    features: parseFeatures(flags.feature),
    source: flags.source,
    sourceMap: parseSourceMap(flags['source-map']),
    downloadDir: flags['download-dir'] ? resolve(workingDir, flags['download-dir']) : undefined,
    instance: new Instance(flags, env),
    ...more,
  });
}

/** The config file of the one unit that a command is aimed at. It need not exist: the loader reports that. */
export function configPathFor({ flags, workingDir }: ConfigInvocation, loader: ConfigLoader): string {
  const chosen = resolve(workingDir, flags.config ?? '.');
  return isDirectory(chosen) ? (loader.configIn(chosen) ?? join(chosen, 'terragrunt.hcl')) : chosen;
}

function parseFeatures(pairs: readonly string[]): Map<string, string> {
  return new Map(
    pairs.map((pair) => {
      const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
      if (name === undefined || value === undefined) throw new TfoError(`--feature takes NAME=VALUE, not "${pair}".`);
      return [name.trim(), value.trim()];
    }),
  );
}
