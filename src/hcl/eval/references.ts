// What an expression refers to, without evaluating it.
import type { SourceRange } from '../diagnostics.js';
import type { Expression } from '../syntax/tree.js';
import { childExpressions } from '../syntax/walk.js';
import { formatNum } from '../value/number.js';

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

/** The path, if the whole expression is a variable followed by constant steps. */
export function referencePath(node: Expression): string[] | undefined {
  if (node.kind === 'variable') return [node.name];
  if (node.kind !== 'attribute' && node.kind !== 'index') return undefined;
  const step = node.kind === 'attribute' ? node.name : constantKey(node.key);
  if (step === undefined) return undefined;
  const path = referencePath(node.target);
  path?.push(step);
  return path;
}

function constantKey(key: Expression): string | undefined {
  if (key.kind !== 'literal') return undefined;
  return key.value.kind === 'string' ? key.value.value : key.value.kind === 'number' ? formatNum(key.value.value) : undefined;
}
