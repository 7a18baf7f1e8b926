import { Graph } from '@dagrejs/graphlib';
import { TfoError } from '../host/errors.js';
import type { SelectedUnit, Selection } from './selection.js';

type Packable<Unit> = { readonly units: readonly Unit[]; readonly order: Selection['order'] };
type Named = Pick<SelectedUnit, 'dir' | 'name'>;

const mostShards = 10_000;

/** Keeps the part that `shard`, "K/N", names. */
export function takeShard<Unit extends Named>(selection: Packable<Unit>, shard: string): Packable<Unit> {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(shard)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count || count > mostShards) {
    throw new TfoError(`--shard takes K/N with K from 1 to N and N up to ${mostShards}, such as 2/5, not "${shard}".`);
  }
  const units = packShards(selection, count)[index - 1]!;
  const groupOf = connectedGroups(selection.order);
  const groups = new Set(units.map(({ dir }) => groupOf(dir)));
  return { units, order: new Map([...selection.order].filter(([dir]) => groups.has(groupOf(dir)))) };
}

/**
 * Splits a selection into `count` parts of about equal size, some of which may be empty. Units that depend on each other,
 * also through unselected ones, share a part. The same selection always gives the same parts, each in the selection's order.
 */
export function packShards<Unit extends Named>(selection: Packable<Unit>, count: number): Unit[][] {
  const groupOf = connectedGroups(selection.order);
  const groups = new Map<string, { first: string; size: number }>();
  for (const { dir, name } of selection.units) {
    const group = groups.get(groupOf(dir)) ?? { first: name, size: 0 };
    groups.set(groupOf(dir), { first: name < group.first ? name : group.first, size: group.size + 1 });
  }
  const loads = Array.from({ length: count }, () => 0);
  const shardOf = new Map<string, number>();
  for (const [key, { size }] of [...groups].sort(([, a], [, b]) => b.size - a.size || (a.first < b.first ? -1 : 1))) {
    const lightest = loads.reduce((best, load, index) => (load < loads[best]! ? index : best), 0);
    loads[lightest]! += size;
    shardOf.set(key, lightest);
  }
  const shards = loads.map((): Unit[] => []);
  for (const unit of selection.units) shards[shardOf.get(groupOf(unit.dir))!]!.push(unit);
  return shards;
}

/** Gives each folder the representative of its connected group. */
function connectedGroups(order: Selection['order']): (dir: string) => string {
  const graph = new Graph({ directed: false });
  for (const [dir, earlier] of order) for (const other of earlier) graph.setEdge(dir, other);
  // graphlib's `components` recurses once for each node of a chain.
  const groups = new Map<string, string>();
  for (const start of graph.nodes()) {
    const reached = new Set(groups.has(start) ? [] : [start]);
    for (const dir of reached) {
      groups.set(dir, start);
      for (const neighbour of graph.neighbors(dir) ?? []) reached.add(neighbour);
    }
  }
  return (dir) => groups.get(dir) ?? dir;
}
