import { diagnosticError, isRecoverable, type DiagnosticError } from '../diagnostics.js';
import type { Binary, BinaryOperator, Unary } from '../syntax/tree.js';
import { equals } from '../value/equality.js';
import { inheritMark } from '../value/marks.js';
import { addNum, compareNum, divideNum, equalNum, moduloNum, multiplyNum, negateNum, subtractNum, type Num } from '../value/number.js';
import { BOOL, NUMBER, type Type } from '../value/types.js';
import { boolValue, FALSE, numberValue, unknownValue, type BoolValue, type UnknownValue, type Value } from '../value/values.js';
import { located, requirePrimitive, type Frame } from './frame.js';

const ARITHMETIC: Partial<Record<BinaryOperator, (left: Num, right: Num) => Num>> = {
  '+': addNum, '-': subtractNum, '*': multiplyNum, '/': divideNum, '%': moduloNum,
};

export function evaluateUnary(node: Unary, frame: Frame): Value {
  const operand = requirePrimitive(frame.evaluate(node.operand), node.operator === '!' ? 'bool' : 'number', 'Invalid operand', 'The operand', node.operand);
  if (operand.kind === 'unknown') return operand;
  return inheritMark(operand.kind === 'bool' ? boolValue(!operand.value) : numberValue(negateNum(operand.value)), operand);
}

export function evaluateBinary(node: Binary, frame: Frame): Value {
  const { operator } = node;
  if (operator === '&&' || operator === '||') return evaluateLogical(node, frame);
  const [first, second] = [frame.evaluate(node.left), frame.evaluate(node.right)];
  if (operator === '==' || operator === '!=') {
    const same = equals(first, second);
    return operator === '!=' && same.kind === 'bool' ? inheritMark(boolValue(!same.value), same) : same;
  }
  const left = requirePrimitive(first, 'number', 'Invalid operand', 'The left operand', node.left);
  const right = requirePrimitive(second, 'number', 'Invalid operand', 'The right operand', node.right);
  try {
    const result = left.kind === 'unknown' || right.kind === 'unknown' ? unknownValue(operatorType(node)) : calculate(operator, left.value, right.value);
    return inheritMark(inheritMark(result, left), right);
  } catch (error) {
    throw located(error, 'Operation failed', 'This cannot be computed', node);
  }
}

export function operatorType(node: Unary | Binary): Type {
  return node.operator in ARITHMETIC ? NUMBER : BOOL;
}

function calculate(operator: BinaryOperator, left: Num, right: Num): Value {
  const arithmetic = ARITHMETIC[operator];
  if (arithmetic) return numberValue(arithmetic(left, right));
  const order = compareNum(left, right);
  return boolValue((operator[0] === '<' ? order < 0 : order > 0) || (operator.length === 2 && equalNum(left, right)));
}

/** Either operand decides the result alone if it can, and then a fault in the other does not count. */
function evaluateLogical(node: Binary, frame: Frame): Value {
  const decisive = node.operator === '||';
  const left = logicalOperand(node, 'left', frame);
  if (!(left instanceof Error) && left.kind === 'bool' && left.value === decisive) {
    // A constant of the wrong type is a mistake whatever the left side is, and costs nothing to check.
    if (node.right.kind === 'literal') logicalOperand(node, 'right', frame);
    return left;
  }
  const right = logicalOperand(node, 'right', frame);
  if (!(right instanceof Error) && right.kind === 'bool' && right.value === decisive) return left instanceof Error ? right : inheritMark(right, left);
  if (left instanceof Error) throw left;
  if (left.kind === 'unknown') return right instanceof Error ? left : inheritMark(left, right);
  if (right instanceof Error) throw right;
  return inheritMark(right, left);
}

function logicalOperand(node: Binary, side: 'left' | 'right', frame: Frame): BoolValue | UnknownValue | DiagnosticError {
  let value: Value;
  try {
    value = frame.evaluate(node[side]);
  } catch (error) {
    if (isRecoverable(error)) return error;
    throw error;
  }
  if (value.kind !== 'null') return requirePrimitive(value, 'bool', 'Invalid operand', `The ${side} operand`, node[side]);
  // Terragrunt takes null as false beside `&&`, and repositories rely on it.
  if (node.operator === '&&') return inheritMark(FALSE, value);
  return diagnosticError('Invalid operand', `The ${side} operand is null, but a bool is required.`, node[side]);
}
