// What an expression refers to, without evaluating it.
import type { SourceRange } from '../diagnostics.js';
import type { Expression } from '../syntax/tree.js';
import { formatNum } from '../value/number.js';

export interface Reference {
  /** The variable and the constant steps after it: `a.b["c"][0][x]` gives a, b, c, 0. */
  readonly path: readonly string[];
  readonly range: SourceRange;
}

/** The references to variables, in source order, without those that a `for` binds. */
export function references(expression: Expression): Reference[] {
  const found: Reference[] = [];
  const visit = (node: Expression, bound: readonly (string | undefined)[]): void => {
    const path = referencePath(node);
    if (path) {
      if (!bound.includes(path[0])) found.push({ path, range: node });
      return;
    }
    const binds = node.kind === 'for' || node.kind === 'template-for';
    const inner = binds ? [...bound, node.keyName, node.valueName] : bound;
    for (const child of childExpressions(node)) visit(child, binds && child === node.collection ? bound : inner);
  };
  visit(expression, []);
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

/** Calls `visit` for the expression and everything inside it, parents first. */
export function walkExpression(node: Expression, visit: (node: Expression) => void): void {
  visit(node);
  for (const child of childExpressions(node)) walkExpression(child, visit);
}

export function childExpressions(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case 'template':
      return node.parts;
    case 'template-for':
      return [node.collection, node.body];
    case 'attribute':
      return [node.target];
    case 'index':
      return [node.target, node.key];
    case 'splat':
      return [node.target, node.each];
    case 'call':
      return node.args;
    case 'tuple':
      return node.items;
    case 'object':
      return node.items.flatMap(({ key, value }) => [key, value]);
    case 'for':
      return [node.collection, node.key, node.value, node.condition].filter((child) => child !== undefined);
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'conditional':
      return [node.condition, node.whenTrue, node.whenFalse];
    case 'parentheses':
      return [node.inner];
    default:
      return [];
  }
}

function constantKey(key: Expression): string | undefined {
  if (key.kind !== 'literal') return undefined;
  return key.value.kind === 'string' ? key.value.value : key.value.kind === 'number' ? formatNum(key.value.value) : undefined;
}
