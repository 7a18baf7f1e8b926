import { dirname } from 'node:path';
import type { GraphNode, UnitGraph } from './unit-graph.js';
import { entriesOf, withSeparator } from './walk.js';

/**
 * Loads the nodes and drops parents: configs that are named like a unit's but exist to be included.
 * A parent above its children is never evaluated, since it often cannot be on its own.
 */
export async function loadWithoutParents(graph: UnitGraph, nodes: readonly GraphNode[]): Promise<GraphNode[]> {
  const units = [...graph.known()].filter((node) => node.type === 'unit');
  const above = foldersAbove(units);
  const isParent = (node: GraphNode): boolean => graph.included.has(node.configPath) && !graph.needed.has(node);
  await graph.load(nodes.filter((node) => !above.has(node.dir)));
  for (const node of nodes.filter(({ dir }) => above.has(dir)).sort((a, b) => b.dir.length - a.dir.length)) {
    if (!isParent(node)) await graph.load(units.filter((other) => !above.has(other.dir) && other.dir.startsWith(withSeparator(node.dir))));
    if (!isParent(node)) await graph.load([node]);
  }
  const kept: GraphNode[] = [];
  for (const node of nodes) if (!isParent(node) || (!above.has(node.dir) && (await hasModule(graph, node)))) kept.push(node);
  await graph.load(kept);
  return kept;
}

function foldersAbove(nodes: readonly GraphNode[]): Set<string> {
  const above = new Set<string>();
  for (const { dir } of nodes) {
    for (let folder = dirname(dir); folder !== dir && !above.has(folder); folder = dirname(folder)) above.add(folder);
  }
  return above;
}

async function hasModule(graph: UnitGraph, node: GraphNode): Promise<boolean> {
  if (entriesOf(node.dir).some(({ name }) => /\.(tf|tofu)(\.json)?$/.test(name))) return true;
  return (await (await graph.scope.loader()).reads(node.configPath)).source !== undefined;
}
