import { dirname } from 'node:path';
import type { ConfigLoader } from '../config/index.js';
import type { Environment } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import { isLegacyConfig, migrationHint } from '../host/legacy-config.js';
import type { Logger } from '../host/logger.js';
import { choose } from './choose.js';
import { excludedByConfig } from './exclusion.js';
import { inParallel } from './in-parallel.js';
import { loaderWithEnv } from './loader-with-env.js';
import { assertSound, levelsOf, orderNodes, type Ordering } from './ordering.js';
import { loadWithoutParents } from './parents.js';
import type { LeftOutUnit, SelectedUnit, Selection, SelectionOptions } from './selection.js';
import { warnUnreadable } from './traverse.js';
import { byName, UnitGraph, type GraphNode } from './unit-graph.js';
import { unitFileName } from './walk.js';

export interface SelectionRequest {
  /** The config loader that the caller goes on to use, so that no file is parsed twice. */
  readonly loader: ConfigLoader;
  readonly workingDir: string;
  readonly env: Environment;
  readonly log: Logger;
  /** The TF command, for `exclude` blocks. Without one they leave nothing out. */
  readonly command?: string | undefined;
  readonly options?: SelectionOptions;
  /** A broken config, a missing dependency or a cycle drops edges instead of failing; for commands that report faults unit by unit. */
  readonly tolerant?: boolean;
  /** The environment in which to read a config, if it differs by unit, as with `--auth-provider-cmd`. */
  readonly envFor?: ((configPath: string) => Promise<Environment>) | undefined;
}

/** Finds the units that the options choose and the order to run them in. A broken config, a cycle or a missing dependency is an error. */
export async function selectUnits(request: SelectionRequest): Promise<Selection> {
  const { workingDir, env, log, command, envFor, options = {}, tolerant = false } = request;
  const loader = envFor ? loaderWithEnv(request.loader, envFor) : request.loader;
  const configNames = loader.options.configName ? [loader.options.configName] : [unitFileName, `${unitFileName}.json`];
  const { noHidden, followLinks } = options;
  const unmigrated: string[] = [];
  const onLegacy = (path: string): void => void unmigrated.push(path);
  const graph = new UnitGraph({ workingDir, env, log, configNames, noHidden, followLinks, onLegacy, loader: async () => loader });
  const legacy = graph.found.length > 0 && unmigrated.find(isLegacyConfig);
  if (legacy) log.warn(`Some units are skipped.${migrationHint(dirname(legacy))}`);
  const { chosen, excluded, changes } = await choose(graph, options);
  const dispose = (): void => changes?.dispose();
  try {
    const isLiveUnit = (node: GraphNode): boolean => node.type === 'unit' && node.removedSince === undefined;
    const candidates = await loadWithoutParents(graph, [...chosen.keys()].filter(isLiveUnit));
    const blocked = excludedByConfig(graph, candidates, command);
    const running = candidates.filter((node) => !blocked.has(node));
    if (!tolerant) await assertRunnable(graph, running, loader);
    const ordering = await orderNodes(graph, running, tolerant);
    if (!tolerant) warnUnreadable(graph, [...graph.needed]);
    const removed = [...chosen.keys()].filter((node) => node.removedSince !== undefined);
    const destroys = options.allowDestroy === true && ['plan', 'apply', 'destroy'].includes(command ?? '');
    const doomed = destroys ? removed : [];
    const fullOrdering = changes
      ? await (await import('./affected/destroy-removed.js')).withRemoved(ordering, changes, removed, { ...request, loader, destroys })
      : ordering;
    const whole = assemble(graph, [...running, ...doomed], fullOrdering);
    const leftOut = [
      ...leaving(candidates.filter((node) => blocked.has(node)), 'exclude block'),
      ...leaving([...excluded].filter((node) => isLiveUnit(node) && !graph.included.has(node.configPath)), 'flag'),
      ...leaving(destroys ? [] : removed, 'removed'),
    ];
    return { ...(options.shard === undefined ? whole : (await import('./shards.js')).takeShard(whole, options.shard)), leftOut: leftOut.sort(byName), dispose };
  } catch (error) {
    dispose();
    throw error;
  }
}

async function assertRunnable(graph: UnitGraph, nodes: readonly GraphNode[], loader: ConfigLoader): Promise<void> {
  assertSound(graph, nodes);
  const byDir = new Map<string, GraphNode>();
  for (const node of nodes) {
    const twin = byDir.get(node.dir);
    if (twin) throw new TfoError(`${twin.configPath} and ${node.configPath} are both selected, but one run takes one unit from a folder.`);
    byDir.set(node.dir, node);
  }
  await inParallel(nodes, (node) => loader.check(node.configPath));
}

function assemble(graph: UnitGraph, nodes: readonly GraphNode[], ordering: Ordering): Pick<Selection, 'units' | 'order'> {
  const selected = new Set(nodes);
  const levels = levelsOf(ordering, selected);
  const units = nodes.map((node): SelectedUnit => {
    const { dir, configPath, name, removedSince } = node;
    const dependencies = graph.factsOf(node).dependencies.map((dependency) => dependency.dir);
    return { dir, configPath, name, dependencies, level: levels.get(node)!, ...(removedSince === undefined ? {} : { removedSince }) };
  });
  // A dependency may name a second config file in a unit's folder.
  const owners = new Map([...ordering.keys(), ...nodes].map((node) => [node.dir, node]));
  const keyOf = (node: GraphNode): string => (owners.get(node.dir) === node ? node.dir : node.configPath);
  const order = new Map([...ordering].map(([node, earlier]) => [keyOf(node), earlier.map(keyOf)]));
  return { units: units.sort((a, b) => a.level - b.level || byName(a, b)), order };
}

function leaving(nodes: readonly GraphNode[], reason: LeftOutUnit['reason']): LeftOutUnit[] {
  return nodes.map(({ dir, configPath, name }) => ({ dir, configPath, name, reason }));
}
