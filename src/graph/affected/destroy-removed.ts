import { TfoError } from '../../host/errors.js';
import { assertSound, orderNodes, type Ordering } from '../ordering.js';
import { loadWithoutParents } from '../parents.js';
import type { SelectionRequest } from '../select-units.js';
import { dependenciesOf } from '../traverse.js';
import type { GraphNode, UnitGraph } from '../unit-graph.js';
import type { Base } from './base.js';
import type { ChangeFinder } from './change-finder.js';
import { removalNotice } from './removal.js';
import { assertOwnState, linkState } from './removed-state.js';

type RemovalRequest = SelectionRequest & { readonly destroys: boolean };

/** Readies the removed units to be destroyed and adds them to the order, or tells the user how to have them destroyed. */
export async function withRemoved(ordering: Ordering, changes: ChangeFinder, removed: readonly GraphNode[], request: RemovalRequest): Promise<Ordering> {
  const { command, destroys, log, loader } = request;
  if (changes.otherEnd !== undefined && command !== undefined) {
    throw new TfoError(`The git range ends at ${changes.otherEnd}, but ${command} runs the files that are checked out. Check out ${changes.otherEnd} first.`);
  }
  let result = ordering;
  for (const base of changes.bases) {
    const nodes = removed.filter((node) => node.removedSince === base.commit);
    if (nodes.length === 0) continue;
    if (destroys) {
      await prepare(base, nodes, [...ordering.keys()], request);
      result = new Map([...result, ...(await orderOfRemoved(ordering, base.graph, nodes, command === 'destroy'))]);
    } else {
      for (const node of nodes) log.warn(removalNotice(base, node));
    }
  }
  if (result !== ordering) loader.refresh();
  return result;
}

async function prepare({ graph, checkout }: Base, nodes: readonly GraphNode[], remaining: readonly GraphNode[], { loader }: SelectionRequest): Promise<void> {
  assertSound(graph, nodes);
  await assertOwnState(checkout, nodes, remaining, loader);
  for (const node of new Set([...nodes, ...(await dependenciesOf(graph, nodes)).keys()])) await linkState(checkout, node, loader);
}

/**
 * A removed unit is destroyed after the units that used it are updated or destroyed, and after those that it reads have settled.
 * For a `destroy`, whose edges the runner reverses, removed units keep their old edges.
 */
async function orderOfRemoved(ordering: Ordering, old: UnitGraph, removed: readonly GraphNode[], isDestroy: boolean): Promise<Ordering> {
  const live = new Map([...ordering.keys()].map((node) => [node.name, node]));
  const among = await orderNodes(old, removed);
  const earlier = new Map([...among].map(([node, others]) => [node, new Set(isDestroy ? others : [])]));
  for (const node of removed) {
    for (const { name } of old.factsOf(node).dependencies) if (live.has(name)) earlier.get(node)!.add(live.get(name)!);
  }
  if (!isDestroy) {
    for (const [node, others] of among) for (const other of others) earlier.get(other)!.add(node);
    for (const user of await loadWithoutParents(old, old.found.filter((node) => live.has(node.name)))) {
      for (const dependency of old.factsOf(user).dependencies) earlier.get(dependency)?.add(live.get(user.name)!);
    }
  }
  const entries = [...earlier].map(([node, others]) => [node, [...others]] as const);
  return new Map(isDestroy ? entries : entries.reverse());
}
