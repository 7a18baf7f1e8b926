// What the evaluator asks of its caller. An exception from here that is not a DiagnosticError passes through
// `try`, `can` and conditionals untouched, so a scope can throw one to suspend evaluation and retry later.
import type { SourceRange } from '../diagnostics.js';
import type { Expression } from '../syntax/tree.js';
import { ValueError } from '../value/errors.js';
import type { Value } from '../value/values.js';

export interface Scope {
  /** Undefined if there is no such variable. `range` is the reference. */
  variable(name: string, range: SourceRange): Value | Namespace | undefined;
  function(name: string): HclFunction | undefined;
  /** For suggestions in messages. */
  variableNames?(): Iterable<string>;
  functionNames?(): Iterable<string>;
}

/** An object whose attributes are computed when asked for: `a.b["c"]` calls `get` twice and computes nothing else. */
export interface Namespace {
  readonly kind: 'namespace';
  /** Undefined if there is no such attribute. `range` is the reference up to this step. */
  get(name: string, range: SourceRange): Value | Namespace | undefined;
  names(): Iterable<string>;
  /** The value when it is used whole; by default an object of all its names. */
  whole?(range: SourceRange): Value;
}

export type HclFunction = EagerFunction | LazyFunction;

/**
 * Gets its arguments evaluated, with `...` expanded, and otherwise as they are: count, types, nulls, unknowns and marks are its own
 * business. An ArgumentError or ValueError that it throws becomes a diagnostic at the argument or the call.
 */
export interface EagerFunction {
  readonly lazy?: false;
  call(args: readonly Value[], context: CallContext): Value;
}

/** Evaluates its own arguments by calling them, as `try` and `can` do. It may swallow only what `isRecoverable` accepts. */
export interface LazyFunction {
  readonly lazy: true;
  call(args: readonly (() => Value)[], context: CallContext): Value;
}

export interface CallContext {
  readonly name: string;
  /** The scope that was given to `evaluate`, without the variables of enclosing `for` expressions. */
  readonly scope: Scope;
  /** The whole call. */
  readonly range: SourceRange;
  readonly args: readonly Expression[];
}

/** A fault in the argument at `index`, counted from 0. */
export class ArgumentError extends ValueError {
  constructor(readonly index: number, message: string) {
    super(message);
  }
}

/** A scope of fixed variables, with the functions of `functions` or none. */
export function fixedScope(variables: ReadonlyMap<string, Value | Namespace> = new Map(), functions?: Pick<Scope, 'function' | 'functionNames'>): Scope {
  return {
    variable: (name) => variables.get(name),
    function: (name) => functions?.function(name),
    variableNames: () => variables.keys(),
    functionNames: () => functions?.functionNames?.() ?? [],
  };
}
