// What an expression refers to, without evaluating it.
import type { SourceRange } from '../diagnostics.js';
import type { Expression } from '../syntax/tree.js';
import { childExpressions, referencePath } from '../syntax/walk.js';

export interface Reference {
  /** The variable and the constant steps after it: `a.b["c"][0][x]` gives a, b, c, 0. */
  readonly path: readonly string[];
  readonly range: SourceRange;
}

/** The references to variables, in source order, without those that a `for` binds. */
export function references(expression: Expression): Reference[] {
  const found: Reference[] = [];
  const pending: [Expression, readonly (string | undefined)[]][] = [[expression, []]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, bound] = next;
    const path = referencePath(node);
    if (path) {
      if (!bound.includes(path[0])) found.push({ path, range: node });
      continue;
    }
    const binds = node.kind === 'for' || node.kind === 'template-for';
    const inner = binds ? [...bound, node.keyName, node.valueName] : bound;
    for (const child of childExpressions(node).toReversed()) pending.push([child, binds && child === node.collection ? bound : inner]);
  }
  return found;
}
