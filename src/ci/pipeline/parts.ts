// Splits a selection among machines. A part is planned by one job and applied by another.
import type { SelectedUnit, Selection } from '../../graph/selection.js';
import { packShards } from '../../graph/shards.js';

export interface Part {
  /** Counts from 1. */
  readonly id: number;
  /** Names, dependencies first. */
  readonly units: readonly string[];
  /** Whether it holds units that much of the rest depends on. Such parts are applied first. */
  readonly shared: boolean;
  /** The shared units that its units depend on. Its plan job plans them too, to know their coming outputs. */
  readonly upstream: readonly string[];
  /** The parts that those belong to. */
  readonly after: readonly number[];
}

type Graph = Pick<Selection, 'units' | 'order'>;

// A GitLab job may need 50 others, and an apply job also needs its plan and the gate.
const mostSharedParts = 40;
// Every part plans the shared units that it needs, and names them in the file.
const mostRepeatedPlans = 2000;
// A second round of applies must shorten the longest job by at least a third.
const worthwhile = 2 / 3;

/**
 * At most `count` parts. A plan is only true if its dependencies are planned on the same machine, so connected units stay
 * together, unless a few shared units are all that joins them.
 */
export function splitIntoParts(graph: Graph, count: number): Part[] {
  const size = graph.units.length;
  let best = partsOf(graph, new Set(), count);
  let limit = duration(best) * worthwhile;
  for (let dependents = Math.ceil(size / count); dependents < Math.min(size, limit * 2); dependents *= 2) {
    const shared = withManyDependents(graph, dependents);
    for (let most = count; most > 2; most = Math.ceil(most / 2)) {
      const parts = partsOf(graph, shared, most);
      if (duration(parts) >= limit) break;
      if (parts.reduce((sum, { upstream }) => sum + upstream.length, 0) <= Math.min(2 * size, mostRepeatedPlans)) [best, limit] = [parts, duration(parts)];
    }
  }
  return best;
}

function duration(parts: readonly Part[]): number {
  const longest = (shared: boolean): number => Math.max(0, ...parts.filter((part) => part.shared === shared).map(({ units }) => units.length));
  return longest(true) + longest(false);
}

function partsOf(graph: Graph, shared: ReadonlySet<string>, count: number): Part[] {
  const pack = (isShared: boolean, most: number): SelectedUnit[][] => {
    const belongs = (dir: string): boolean => shared.has(dir) === isShared;
    const order = new Map([...graph.order].filter(([dir]) => belongs(dir)).map(([dir, earlier]) => [dir, earlier.filter(belongs)]));
    return packShards({ units: graph.units.filter(({ dir }) => belongs(dir)), order }, most).filter((units) => units.length > 0);
  };
  const first = pack(true, Math.max(1, Math.min(mostSharedParts, count - 1, Math.ceil((count * shared.size) / (graph.order.size || 1)))));
  const groups = [...first, ...pack(false, Math.max(1, count - first.length))];
  const sharedUnits = first.flatMap((units, index) => units.map(({ dir, name }) => ({ dir, name, id: index + 1 })));
  return groups.map((units, index) => {
    const ancestors = index < first.length ? new Set<string>() : reach(units.map(({ dir }) => dir), graph.order, Infinity);
    const upstream = sharedUnits.filter(({ dir }) => ancestors.has(dir));
    const names = (list: readonly { name: string }[]): string[] => list.map(({ name }) => name);
    return { id: index + 1, units: names(units), shared: index < first.length, upstream: names(upstream), after: [...new Set(upstream.map(({ id }) => id))] };
  });
}

/** The folders that more than `least` others wait for. Whatever these depend on is among them. */
function withManyDependents({ order }: Graph, least: number): Set<string> {
  const later = new Map([...order.keys()].map((dir): [string, string[]] => [dir, []]));
  for (const [dir, earlier] of order) for (const other of earlier) later.get(other)?.push(dir);
  const found = new Set<string>();
  for (const [dir, next] of [...later].reverse()) {
    if (next.some((other) => found.has(other)) || reach(next, later, least).size > least) found.add(dir);
  }
  return found;
}

/** Stops once it has more than `most`. */
function reach(start: readonly string[], edges: ReadonlyMap<string, readonly string[]>, most: number): Set<string> {
  const reached = new Set(start);
  for (const dir of reached) {
    if (reached.size > most) break;
    for (const next of edges.get(dir) ?? []) reached.add(next);
  }
  return reached;
}
