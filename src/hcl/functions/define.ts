// The one place where arguments are counted, converted and checked, and where unknown and sensitive flow into a result.
import { redactedText } from '../../host/secrets.js';
import { ArgumentError, type CallContext, type EagerFunction } from '../eval/scope.js';
import {
  boolValue, checkStringLength, containsSensitive, containsUnknown, convert, LimitError, markSensitive, numberValue, stringValue,
  unknownValue, unmark, unmarkDeep, ValueError, type Type, type Value,
} from '../value/index.js';
import { findHost } from './host.js';
import type { Parameter } from './parameters.js';

type Arguments<Parameters extends readonly Parameter[]> = {
  -readonly [Index in keyof Parameters]: Parameters[Index] extends Parameter<infer T> ? T : never;
};

export interface FunctionSpec<Parameters extends readonly Parameter[]> {
  readonly params: Parameters;
  /** The type of the result when an unknown argument keeps the body from running. */
  readonly result: Type;
  /** Two calls with the same arguments may differ. Each call is reported to the host. */
  readonly impure?: boolean;
  /** Throws a ValueError or ArgumentError for bad input, with any part of an argument in double quotes. Other exceptions pass through. */
  body(args: Arguments<Parameters>, context: CallContext): Value | string | number | boolean;
}

export function defineFunction<const Parameters extends readonly Parameter[]>(spec: FunctionSpec<Parameters>): EagerFunction {
  return { call: (args, context) => callFunction(spec as FunctionSpec<readonly Parameter[]>, args, context) };
}

function callFunction(spec: FunctionSpec<readonly Parameter[]>, args: readonly Value[], context: CallContext): Value {
  const { params } = spec;
  checkCount(params, args.length);
  let [sensitive, unknown] = [false, false];
  let index = 0;
  try {
    const values: Value[] = [];
    for (; index < args.length; index++) {
      const { type, allowNull, marks, unknowns } = parameterAt(params, index);
      let value = args[index]!;
      if (value.kind === 'null' && !allowNull) throw new ValueError('it must not be null');
      if (marks === undefined ? containsSensitive(value) : marks === 'inside' && value.sensitive) {
        sensitive = true;
        value = marks ? unmark(value) : unmarkDeep(value);
      }
      value = convert(value, type);
      unknown ||= unknowns === undefined ? containsUnknown(value) : unknowns === 'inside' && value.kind === 'unknown';
      values.push(value);
    }
    if (unknown) return markSensitive(unknownValue(spec.result), sensitive);

    const read: unknown[] = [];
    for (index = 0; index < values.length; index++) read.push(parameterAt(params, index).read(values[index]!));
    if (params.at(-1)?.count === 'variadic') read[params.length - 1] = read.splice(params.length - 1);
    if (spec.impure) findHost(context)?.impure?.();
    return markSensitive(toValue(spec.body(read, context)), sensitive);
  } catch (error) {
    if (!(error instanceof ValueError) || error instanceof LimitError) throw error;
    const message = args.some(containsSensitive) ? error.message.replace(/"(?:[^"\\]|\\.)*"/g, redactedText) : error.message;
    const culprit = error instanceof ArgumentError ? error.index : index;
    if (culprit >= args.length) throw new ValueError(message);
    throw new ArgumentError(culprit, `parameter "${parameterAt(params, culprit).name}": ${message}`);
  }
}

function parameterAt(params: readonly Parameter[], index: number): Parameter {
  return params[Math.min(index, params.length - 1)]!;
}

function checkCount(params: readonly Parameter[], given: number): void {
  const missing = params[given];
  if (missing && !missing.count) throw new ValueError(`not enough arguments: "${missing.name}" is missing`);
  if (given > params.length && params.at(-1)?.count !== 'variadic') {
    throw new ValueError(`too many arguments: it takes ${params.length === 0 ? 'none' : `at most ${params.length}`}`);
  }
}

function toValue(result: Value | string | number | boolean): Value {
  if (typeof result === 'object') return result;
  if (typeof result !== 'string') return typeof result === 'number' ? numberValue(result) : boolValue(result);
  checkStringLength(result.length);
  return stringValue(result);
}
