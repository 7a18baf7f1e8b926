import { errorMessage } from '../host/errors.js';
import { hasOutsideSettings, localStatePath, workspaceOf } from './location.js';
import { Options } from './options.js';
import { doubt, parseState, readStateFile } from './state-file.js';
import { tfBackendConfig } from './tf-config.js';
import type { BackendConfig, StateContext, StateRead } from './types.js';

/** Resolves to undefined only when the server says that there is no state. Throws on any doubt. */
type Reader = (options: Options, workspace: string, workingDir: string) => Promise<Buffer | undefined>;

const readers = new Map<string, () => Promise<Reader>>([
  ['s3', async () => (await import('./s3/store.js')).readS3State],
  ['gcs', async () => (await import('./gcs.js')).readGcsState],
  ['azurerm', async () => (await import('./azurerm.js')).readAzureState],
  ['http', async () => (await import('./http.js')).readHttpState],
]);

/**
 * Reads a unit's state with no TF process. It never rejects and keeps nothing. For a unit with no backend, pass "local" and
 * an empty config. The caller must rule out what the config does not show: a module's own backend block, hooks, wrappers
 * and `-backend-config` in `extra_arguments`.
 */
export async function readState(backend: string, config: BackendConfig, context: StateContext): Promise<StateRead> {
  try {
    if (hasOutsideSettings(context)) return doubt('TF_CLI_ARGS sets backend or state arguments.');
    const options = new Options(tfBackendConfig(backend, config), context.env);
    const workspace = workspaceOf(context);
    if (backend === 'local') {
      options.allowOnly(['path', 'workspace_dir']);
      return readStateFile(localStatePath(options, workspace, context.workingDir));
    }
    const load = readers.get(backend);
    if (!load) return doubt(`Only TF reads the ${backend} backend.`);
    const bytes = await (await load())(options, workspace, context.workingDir);
    return bytes ? parseState(bytes.toString()) : { kind: 'absent' };
  } catch (error) {
    return doubt(errorMessage(error));
  }
}
