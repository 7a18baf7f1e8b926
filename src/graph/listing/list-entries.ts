import { basename, dirname } from 'node:path';
import type { ExcludeConfig } from '../../config/index.js';
import type { ChangeFinder } from '../affected/change-finder.js';
import { choose } from '../choose.js';
import { excludes } from '../exclusion.js';
import type { SelectionOptions } from '../selection.js';
import { warnUnreadable } from '../traverse.js';
import { byName, UnitGraph, type Edge, type GraphNode, type GraphScope } from '../unit-graph.js';

/** A unit or stack as `find` and `list` show it. Paths start at the working directory. */
export interface Entry {
  readonly type: 'unit' | 'stack';
  readonly name: string;
  readonly why: string;
  readonly removed: boolean;
  /** Whether its `exclude` block covers the command that was asked about. */
  readonly excluded: boolean;
  /** Folders. */
  readonly dependencies: readonly string[];
  /** The same, but as a file where the config names one. */
  readonly targets: readonly string[];
  readonly includes: readonly (readonly [label: string, path: string])[];
  readonly exclude: ExcludeConfig | undefined;
  readonly reading: readonly string[];
}

export interface ListRequest {
  readonly options: SelectionOptions;
  /** Read each config, for `dependencies`, `includes` and `exclude`. A broken one is a warning. */
  readonly details?: boolean | undefined;
  readonly reading?: boolean | undefined;
  /** Sort dependencies first instead of by name. A cycle is an error. */
  readonly dag?: boolean | undefined;
  /** Sort and exclude as for this TF command line. */
  readonly command?: string | undefined;
}

/** Unlike a run, a listing shows stacks and parent configs too, and reads no config unless the request needs it. */
export async function listEntries(scope: GraphScope, request: ListRequest): Promise<Entry[]> {
  const graph = new UnitGraph(scope);
  const { chosen, changes } = await choose(graph, request.options);
  try {
    let nodes = [...chosen.keys()].sort(byName);
    const arranged = request.dag || request.command !== undefined || request.options.shard !== undefined;
    if (request.details || arranged) {
      await graph.load(nodes);
      warnUnreadable(graph, nodes.filter((node) => !graph.included.has(node.configPath)));
    }
    if (arranged) nodes = await (await import('./arrange.js')).arrange(graph, nodes, request);
    if (changes) await warnAboutChanges(graph, changes, nodes, request.options);
    const finder = request.reading ? (changes ?? new (await import('../affected/change-finder.js')).ChangeFinder(graph, await scope.loader())) : undefined;
    const entries: Entry[] = [];
    for (const node of nodes) {
      const owner = changes?.bases.find(({ commit }) => commit === node.removedSince)?.graph ?? graph;
      const reading = finder ? (await finder.filesRead(node)).map((path) => owner.nameOf(path)).sort() : [];
      entries.push(entryOf(owner, node, chosen.get(node)!, reading, request.command));
    }
    return entries;
  } finally {
    changes?.dispose();
  }
}

function entryOf(graph: UnitGraph, node: GraphNode, why: string, reading: readonly string[], command: string | undefined): Entry {
  const { shape, edges } = graph.factsOf(node);
  const folderOf = ({ target, nodes }: Edge): string => (target.kind === 'unit' ? nodes[0]!.name : graph.nameOf(dirname(target.configPath)));
  const namesFile = ({ target }: Edge): boolean => target.path.endsWith(basename(target.configPath));
  return {
    type: node.type,
    name: node.name,
    why: why || 'nothing narrows the selection',
    removed: node.removedSince !== undefined,
    excluded: command !== undefined && shape?.exclude !== undefined && excludes(shape.exclude, command.split(' ', 1)[0]!),
    dependencies: [...new Set(edges.map(folderOf))],
    targets: [...new Set(edges.map((edge) => (namesFile(edge) ? graph.nameOf(edge.target.configPath) : folderOf(edge))))],
    includes: shape?.includes.filter(({ direct }) => direct).map(({ label, path }) => [label, graph.nameOf(path)] as const) ?? [],
    exclude: shape?.exclude,
    reading,
  };
}

async function warnAboutChanges(graph: UnitGraph, changes: ChangeFinder, nodes: readonly GraphNode[], options: SelectionOptions): Promise<void> {
  const { log } = graph.scope;
  if (changes.otherEnd !== undefined) log.warn(`The git range ends at ${changes.otherEnd}, but its changes are matched to the units that are checked out.`);
  const { removalNotice } = await import('../affected/removal.js');
  for (const base of options.allowDestroy ? [] : changes.bases) {
    for (const node of nodes) if (node.removedSince === base.commit) log.warn(removalNotice(base, node));
  }
}
