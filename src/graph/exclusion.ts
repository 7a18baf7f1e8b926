import type { ExcludeConfig } from '../config/index.js';
import type { GraphNode, UnitGraph } from './unit-graph.js';

/** The loaded nodes that an `exclude` block or `skip` keeps out of a run of this command, and the dependencies that they take along. */
export function excludedByConfig(graph: UnitGraph, nodes: readonly GraphNode[], command: string | undefined): Set<GraphNode> {
  const excluded = new Set<GraphNode>();
  if (command === undefined) return excluded;
  for (const node of nodes) {
    const { shape, dependencies } = graph.factsOf(node);
    const exclude = shape?.exclude && excludes(shape.exclude, command) ? shape.exclude : undefined;
    if (exclude || shape?.skip) excluded.add(node);
    if (exclude?.excludeDependencies) for (const dependency of dependencies) excluded.add(dependency);
  }
  return excluded;
}

export function excludes(exclude: ExcludeConfig, command: string): boolean {
  return exclude.if && exclude.actions.some((action) => action === 'all' || action === command || (action === 'all_except_output' && command !== 'output'));
}
