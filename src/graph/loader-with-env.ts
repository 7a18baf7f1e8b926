import type { ConfigLoader, EvaluateOptions } from '../config/index.js';
import type { Environment } from '../host/environment.js';

/** A loader whose questions about the graph are each answered in the environment that `envFor` gives for the file. */
export function loaderWithEnv(loader: ConfigLoader, envFor: (configPath: string) => Promise<Environment>): ConfigLoader {
  const optionsFor = async (path: string, given?: EvaluateOptions): Promise<EvaluateOptions> => ({ env: await envFor(path), ...given });
  return {
    ...loader,
    shape: async (path, given) => loader.shape(path, await optionsFor(path, given)),
    reads: async (path, given) => loader.reads(path, await optionsFor(path, given)),
    check: async (path, given) => loader.check(path, await optionsFor(path, given)),
    locate: async (path, given) => loader.locate(path, await optionsFor(path, given)),
    inFile: async (path, given, use) => loader.inFile(path, await optionsFor(path, given), use),
  };
}
