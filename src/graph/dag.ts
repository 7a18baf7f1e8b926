import { Graph } from '@dagrejs/graphlib';

/** For each node, the nodes that come before it. */
export type Precedence<Node> = ReadonlyMap<Node, readonly Node[]>;

/** Sorts the keys so that each follows what comes before it, or finds a cycle: nodes that each wait for the next, and the last for the first. */
export function sortOrCycle<Node>(precedence: Precedence<Node>): { readonly sorted: Node[] } | { readonly cycle: Node[] } {
  const nodes = [...precedence.keys()];
  // graphlib builds a key from both names for every edge, so short names matter.
  const ids = new Map(nodes.map((node, index) => [node, String(index)]));
  const graph = new Graph();
  for (const id of ids.values()) graph.setNode(id);
  for (const [node, earlier] of precedence) for (const other of earlier) graph.setEdge(ids.get(other)!, ids.get(node)!);
  // graphlib's own topsort and findCycles recurse once for each node of a chain.
  const waiting = nodes.map((_, index) => graph.predecessors(String(index))!.length);
  const ready = graph.sources();
  for (const id of ready) for (const next of graph.successors(id)!) if (--waiting[Number(next)]! === 0) ready.push(next);
  return ready.length === nodes.length ? { sorted: ready.map((id) => nodes[Number(id)]!) } : { cycle: findCycle(precedence) };
}

function findCycle<Node>(precedence: Precedence<Node>): Node[] {
  const done = new Set<Node>();
  for (const start of precedence.keys()) {
    const path = [{ node: start, next: 0 }];
    const depthOf = new Map([[start, 0]]);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const other = precedence.get(top.node)![top.next++];
      if (other === undefined) {
        done.add(top.node);
        path.pop();
      } else if (!done.has(other)) {
        if (depthOf.has(other)) return path.slice(depthOf.get(other)).map(({ node }) => node);
        depthOf.set(other, path.push({ node: other, next: 0 }) - 1);
      }
    }
  }
  return [];
}
