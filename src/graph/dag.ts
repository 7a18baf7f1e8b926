/** For each node, the nodes that come before it. */
export type Precedence<Node> = ReadonlyMap<Node, readonly Node[]>;

/**
 * Sorts the keys so that each follows what comes before it, or finds a cycle: nodes that each wait for the next, and the last for the first.
 * graphlib's topsort and findCycles recurse once for each node of a chain, so this keeps its own stack.
 */
export function sortOrCycle<Node>(precedence: Precedence<Node>): { readonly sorted: Node[] } | { readonly cycle: Node[] } {
  const done = new Set<Node>();
  const depthOf = new Map<Node, number>();
  const path: { readonly node: Node; next: number }[] = [];
  const enter = (node: Node): void => void depthOf.set(node, path.push({ node, next: 0 }) - 1);
  for (const start of precedence.keys()) {
    if (!done.has(start)) enter(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const other = precedence.get(top.node)![top.next++];
      if (other === undefined) done.add(path.pop()!.node);
      else if (done.has(other)) continue;
      else if (depthOf.has(other)) return { cycle: path.slice(depthOf.get(other)).map(({ node }) => node) };
      else enter(other);
    }
  }
  return { sorted: [...done] };
}
