// What the parts of the evaluator share.
import { DiagnosticError, diagnosticError, type SourceRange } from '../diagnostics.js';
import type { Expression } from '../syntax/tree.js';
import { convert } from '../value/convert.js';
import { LimitError, ValueError } from '../value/errors.js';
import type { BoolValue, NumberValue, StringValue, UnknownValue, Value } from '../value/values.js';
import type { Scope } from './scope.js';

/** A scope together with the variables that enclosing `for` expressions bind. */
export interface Frame {
  readonly scope: Scope;
  evaluate(node: Expression): Value;
  bind(name: string, value: Value): Frame;
}

interface Primitives {
  string: StringValue;
  number: NumberValue;
  bool: BoolValue;
}

/** Converts an operand, key or condition. Null is refused; `subject` starts the message, as in `The condition`. */
export function requirePrimitive<Kind extends keyof Primitives>(
  value: Value, kind: Kind, summary: string, subject: string, range: SourceRange,
): Primitives[Kind] | UnknownValue {
  if (value.kind === kind) return value as Primitives[Kind];
  if (value.kind === 'null') throw diagnosticError(summary, `${subject} is null, but a ${kind} is required.`, range);
  try {
    return convert(value, { kind }) as Primitives[Kind] | UnknownValue;
  } catch (error) {
    throw located(error, summary, `${subject} is unsuitable`, range);
  }
}

/** Gives a ValueError its place in the source. Any other exception is returned as it is. */
export function located(error: unknown, summary: string, lead: string, range: SourceRange): unknown {
  if (!(error instanceof ValueError)) return error;
  return new DiagnosticError({ summary, detail: `${lead}: ${error.message.replace(/\.$/, '')}.`, range, fatal: error instanceof LimitError });
}
