// Replaces the parts of an expression that a stack file can evaluate by their values, and keeps the rest as source.
import {
  childExpressions, containsUnknown, evaluate, isRecoverable, referencePath, references, sourceText, tryConvert, ValueError, writeValue,
  type Expression, type Scope, type Value,
} from '../../hcl/index.js';

export interface PartialContext {
  readonly scope: Scope;
  /** Variables that would mean something else in the generated file, so that a reference to one must resolve here. */
  readonly required: readonly string[];
  /** Told of each value that is written. */
  onValue(value: Value): void;
}

interface Step extends PartialContext {
  /** Variables that only the generated unit knows. */
  readonly deferred: readonly (string | undefined)[];
}

export function partiallyEvaluate(expression: Expression, context: PartialContext): string {
  if (expression.kind === 'literal') return writeValue(expression.value);
  return reduce(expression, { ...context, deferred: ['dependency'] });
}

function reduce(node: Expression, step: Step): string {
  if (node.kind === 'literal') return sourceText(node);
  if (isDirective(node)) return reduceChildren(node, step);
  const value = valueNow(node, step);
  const text = value && literalText(value);
  if (value && text !== undefined) {
    step.onValue(value);
    return text;
  }
  if (referencePath(node)) return sourceText(node);
  if (node.kind === 'conditional') {
    const condition = valueNow(node.condition, step);
    const choice = condition && tryConvert(condition, { kind: 'bool' });
    if (choice?.kind === 'bool') return parenthesise(choice.value ? node.whenTrue : node.whenFalse, step);
  }
  const guards = node.kind === 'call' && (node.name === 'try' || node.name === 'can');
  return reduceChildren(node, guards ? { ...step, required: [] } : step);
}

/** A heredoc's end marker needs a line of its own. */
function parenthesise(node: Expression, step: Step): string {
  const text = reduce(node, step);
  return text.startsWith('<<') ? `(${text}\n)` : `(${text})`;
}

function reduceChildren(node: Expression, step: Step): string {
  const binds = node.kind === 'for' || node.kind === 'template-for';
  const inner = binds ? { ...step, deferred: [...step.deferred, node.keyName, node.valueName] } : step;
  let text = '';
  let position = node.start;
  for (const child of childExpressions(node)) {
    const head = binds ? node.collection : node.kind === 'conditional' ? node.condition : undefined;
    const isBody = isDirective(node) && child !== head;
    text += node.file.text.slice(position, child.start) + (isBody ? reduceChildren : reduce)(child, child === head ? step : inner);
    position = child.end;
  }
  return text + node.file.text.slice(position, node.end);
}

/** Undefined if it must be left to the generated unit. A function that fails here, such as `file`, may succeed there. */
function valueNow(node: Expression, step: Step): Value | undefined {
  if (startsAtSplatItem(node) || references(node).some(({ path }) => step.deferred.includes(path[0]))) return undefined;
  try {
    const value = evaluate(node, step.scope);
    return containsUnknown(value) ? undefined : value;
  } catch (error) {
    if (!isRecoverable(error) || step.required.includes(referencePath(node)?.[0] ?? '')) throw error;
    return undefined;
  }
}

function literalText(value: Value): string | undefined {
  try {
    return writeValue(value);
  } catch (error) {
    if (error instanceof ValueError) return undefined;
    throw error;
  }
}

/** `%{ if }` and `%{ for }` are parts of a template's text, not expressions that a literal could stand for. */
function isDirective(node: Expression): boolean {
  return (node.kind === 'conditional' || node.kind === 'template-for') && node.file.text.startsWith('%{', node.start);
}

function startsAtSplatItem(node: Expression): boolean {
  return node.kind === 'splat-item' || ('target' in node && startsAtSplatItem(node.target));
}
