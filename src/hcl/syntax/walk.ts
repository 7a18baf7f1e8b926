import { formatNum } from '../value/number.js';
import type { Expression } from './tree.js';

/** Calls `visit` for the expression and everything inside it, parents first. */
export function walkExpression(root: Expression, visit: (node: Expression) => void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    for (const child of childExpressions(node).toReversed()) pending.push(child);
  }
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
