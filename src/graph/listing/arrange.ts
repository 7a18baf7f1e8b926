import { levelsOf, orderNodes } from '../ordering.js';
import { takeShard } from '../shards.js';
import type { GraphNode, UnitGraph } from '../unit-graph.js';
import type { ListRequest } from './list-entries.js';

/** Applies what rests on the order of the graph to nodes that are sorted by name. */
export async function arrange(graph: UnitGraph, nodes: readonly GraphNode[], { options, dag, command }: ListRequest): Promise<GraphNode[]> {
  const ordering = await orderNodes(graph, nodes);
  let kept = [...nodes];
  if (options.shard !== undefined) {
    const order = new Map([...ordering].map(([node, earlier]) => [node.dir, earlier.map(({ dir }) => dir)]));
    kept = [...takeShard({ units: nodes, order }, options.shard).units];
  }
  if (!dag && command === undefined) return kept;
  const levels = levelsOf(ordering, new Set(kept), /(^| -)destroy( |$)/.test(command ?? ''));
  return kept.sort((a, b) => levels.get(a)! - levels.get(b)!);
}
