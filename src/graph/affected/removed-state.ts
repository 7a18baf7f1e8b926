// A removed unit runs in another folder than it used to. It must still find its own state, and only its own.
import { dirname, isAbsolute, join } from 'node:path';
import type { ConfigLoader, StateConfig } from '../../config/index.js';
import { readModule } from '../../engine/module.js';
import type { Value } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { readIfExists } from '../../host/files.js';
import { isInside } from '../../host/paths.js';
import { cacheLayout } from '../../source/layout.js';
import { isStatePath } from '../../source/state-files.js';
import type { GraphNode } from '../unit-graph.js';
import { entriesOf } from '../walk.js';
import { linkInto, originalOf, type Checkout } from './checkout.js';
import { localSourceDir } from './footprint.js';

type Location = Pick<StateConfig, 'remoteState' | 'downloadDir'> & { readonly source: string | undefined };

/** Links the local state that lies outside the working tree's own files: in a cache folder named after the unit's path, or beside the repository. */
export async function linkState(checkout: Checkout, node: GraphNode, loader: ConfigLoader): Promise<void> {
  const { source, downloadDir = loader.options.downloadDir, remoteState } = await locate(node, loader);
  const respell = (text: string | undefined): string | undefined => text?.replace(checkout.root, () => checkout.origin);
  const was = cacheLayout({ unitDir: originalOf(checkout, node.dir), source: respell(source), downloadDir: respell(downloadDir) }).workingDir;
  const now = cacheLayout({ unitDir: node.dir, source, downloadDir }).workingDir;
  for (const { name } of entriesOf(was)) if (isStatePath(name)) linkInto(join(now, name), join(was, name));
  const path = remoteState?.backend === 'local' ? textOf(remoteState.config.get('path')) : undefined;
  if (path !== undefined && isInside(dirname(checkout.root), path)) linkInto(path, originalOf(checkout, path));
}

/** Refuses to destroy a unit that was only moved: one whose state a unit that remains now uses. */
export async function assertOwnState(checkout: Checkout, removed: readonly GraphNode[], remaining: readonly GraphNode[], loader: ConfigLoader): Promise<void> {
  const owners = new Map<string, GraphNode>();
  for (const node of remaining) for (const mark of await stateMarks(node, loader)) owners.set(mark, node);
  for (const node of removed) {
    for (const mark of await stateMarks(node, loader)) {
      const owner = owners.get(mark.replace(checkout.root, () => checkout.origin));
      if (!owner) continue;
      throw new TfoError(`${node.name} was removed, but ${owner.name} uses its state, so it is not destroyed. Leave it out with --exclude-dir "${node.name}".`);
    }
  }
}

// The settings by which TF's backends tell one state from another.
const namingSettings = ['bucket', 'storage_account_name', 'container_name', 'key', 'prefix', 'path', 'address', 'schema_name', 'secret_suffix'];

async function stateMarks(node: GraphNode, loader: ConfigLoader): Promise<string[]> {
  const { remoteState, source } = await locate(node, loader);
  const declared = readModule(node.dir).backend ?? readModule(localSourceDir(source, node.dir) ?? node.dir).backend;
  const config = remoteState?.config ?? declared?.config;
  const names = namingSettings.flatMap((setting) => textOf(config?.get(setting)) ?? []);
  const isShared = (remoteState?.backend ?? declared?.type) !== 'local' ? names.length > 0 : isAbsolute(names[0] ?? '');
  const lineage = /"lineage":\s*"[^"]+"/.exec(String(readIfExists(join(node.dir, 'terraform.tfstate')) ?? ''));
  return [...(isShared ? [names.join('\n')] : []), ...(lineage ?? [])];
}

async function locate({ configPath }: GraphNode, loader: ConfigLoader): Promise<Location> {
  try {
    const config = await loader.locate(configPath);
    return { ...config, source: config.terraform.source };
  } catch (error) {
    // It needs outputs that only the run has; the run reports any other fault.
    if (!(error instanceof TfoError)) throw error;
    return { source: (await loader.reads(configPath)).source };
  }
}

function textOf(value: Value | undefined): string | undefined {
  return value?.kind === 'string' ? value.value : undefined;
}
