import { diagnosticError, isRecoverable } from '../diagnostics.js';
import type { Conditional, Expression } from '../syntax/tree.js';
import { convert, convertedType } from '../value/convert.js';
import { markSensitive } from '../value/marks.js';
import { DYNAMIC, STRING, typeName, typesEqual, type Type } from '../value/types.js';
import { unify } from '../value/unify.js';
import { tupleValue, typeOf, UNKNOWN, unknownValue, type Value } from '../value/values.js';
import { evaluateObject } from './collections.js';
import { located, requirePrimitive, type Frame } from './frame.js';
import { operatorType } from './operators.js';

const INCONSISTENT = 'Inconsistent conditional result types';

/** The branch that is not taken is evaluated too, because its type has a say in the result's. Its faults do not count. */
export function evaluateConditional(node: Conditional, frame: Frame, evaluate = (part: Expression): Value => frame.evaluate(part)): Value {
  const condition = requirePrimitive(evaluate(node.condition), 'bool', 'Invalid condition', 'The condition', node.condition);
  const choice = condition.kind === 'bool' ? condition.value : undefined;
  if (choice !== undefined && node.whenTrue.kind === 'template' && node.whenFalse.kind === 'template') {
    return markSensitive(evaluate(choice ? node.whenTrue : node.whenFalse), Boolean(condition.sensitive));
  }
  const whenTrue = choice === true ? evaluate(node.whenTrue) : evaluateForType(node.whenTrue, frame);
  const whenFalse = choice === false ? evaluate(node.whenFalse) : evaluateForType(node.whenFalse, frame);
  const sensitive = Boolean(condition.sensitive || whenTrue.sensitive || whenFalse.sensitive);
  const type = resultType(whenTrue, whenFalse, node);
  if (choice === undefined && (whenTrue.kind !== 'null' || whenFalse.kind !== 'null')) return markSensitive(unknownValue(type), sensitive);
  const chosen = choice ? whenTrue : whenFalse;
  try {
    return markSensitive(typesEqual(typeOf(chosen), type) ? chosen : convert(chosen, type), sensitive);
  } catch (error) {
    throw located(error, INCONSISTENT, `The ${choice} result has the wrong type`, choice ? node.whenTrue : node.whenFalse);
  }
}

function resultType(whenTrue: Value, whenFalse: Value, node: Conditional): Type {
  const [left, right] = [typeOf(whenTrue), typeOf(whenFalse)];
  if (left.kind === 'dynamic') return whenTrue.kind === 'null' ? right : DYNAMIC;
  if (right.kind === 'dynamic') return whenFalse.kind === 'null' ? left : DYNAMIC;
  const type = unify([left, right]);
  if (type && [left, right].every((side) => typesEqual(side, type) || convertedType(side, type))) return type;
  const difference = left.kind === right.kind
    ? `Both are ${left.kind}s, but their elements have no type in common.`
    : `The true result is ${typeName(left)}, but the false result is ${typeName(right)}.`;
  throw diagnosticError(INCONSISTENT, `The true and false results must have consistent types. ${difference}`, node);
}

/** Evaluates as far as possible; a part that fails becomes an unknown of the type that it would have had. */
function evaluateForType(node: Expression, frame: Frame): Value {
  const tolerant = (part: Expression): Value => evaluateForType(part, frame);
  try {
    switch (node.kind) {
      case 'parentheses':
        return tolerant(node.inner);
      case 'tuple':
        return tupleValue(node.items.map(tolerant));
      case 'object':
        return evaluateObject(node, { evaluate: tolerant });
      case 'conditional':
        return evaluateConditional(node, frame, tolerant);
      default:
        return frame.evaluate(node);
    }
  } catch (error) {
    if (!isRecoverable(error)) throw error;
    if (node.kind === 'unary' || node.kind === 'binary') return unknownValue(operatorType(node));
    return node.kind === 'template' ? unknownValue(STRING) : UNKNOWN;
  }
}
