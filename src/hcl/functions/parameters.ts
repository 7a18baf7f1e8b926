// How a function declares an argument, and what its body then gets.
import {
  BOOL, DYNAMIC, isMapping, isSequence, isWholeNum, listType, NUMBER, numToBigInt, STRING, typeName, typeOf, ValueError,
  type BoolValue, type ListValue, type MappingValue, type Num, type NumberValue, type SequenceValue, type StringValue, type Type, type Value,
} from '../value/index.js';

export interface ParameterOptions {
  /** Without this, null is an error. */
  readonly allowNull?: boolean;
  /** The unknowns that the body gets: those `inside` a known collection, or `all`. Any other makes the result unknown without a call. */
  readonly unknowns?: 'inside' | 'all';
  /** The sensitive marks that the body gets, to keep on what it returns. Any other is taken off and put on the whole result. */
  readonly marks?: 'inside' | 'all';
}

export interface Parameter<T = unknown> extends ParameterOptions {
  readonly name: string;
  /** The argument is converted to this first. */
  readonly type: Type;
  readonly count?: 'optional' | 'variadic';
  /** Turns the converted argument into what the body gets. May throw a ValueError. */
  readonly read: (value: Value) => T;
}

/** For a collection whose elements are moved around but never looked at. */
export const opaque: ParameterOptions = { unknowns: 'inside', marks: 'inside' };

export const param = {
  string: (name: string): Parameter<string> => ({ name, type: STRING, read: textOf }),
  number: (name: string): Parameter<Num> => ({ name, type: NUMBER, read: (value) => (value as NumberValue).value }),
  integer: (name: string): Parameter<number> => ({ name, type: NUMBER, read: (value) => Number(int64Of(value)) }),
  /** An integer with every digit. */
  int64: (name: string): Parameter<bigint> => ({ name, type: NUMBER, read: int64Of }),
  bool: (name: string): Parameter<boolean> => ({ name, type: BOOL, read: (value) => (value as BoolValue).value }),
  strings: (name: string): Parameter<string[]> => ({ name, type: listType(STRING), read: (value) => (value as ListValue).items.map(textOf) }),
  /** A string, parsed; a fault is reported at the argument. */
  parsed: <T>(name: string, parse: (text: string) => T): Parameter<T> => ({ name, type: STRING, read: (value) => parse(textOf(value)) }),
  value: (name: string, type: Type = DYNAMIC, options?: ParameterOptions): Parameter<Value> => ({ name, type, read: (value) => value, ...options }),
  /** A list, set or tuple: as it is, or converted to `type`. */
  sequence: (name: string, type: Type = DYNAMIC, options?: ParameterOptions): Parameter<SequenceValue> =>
    ({ name, type, read: sequenceOf, ...options }),
  /** A map or object: as it is, or converted to `type`. */
  mapping: (name: string, type: Type = DYNAMIC, options?: ParameterOptions): Parameter<MappingValue> =>
    ({ name, type, read: mappingOf, ...options }),
  /** May be left out; only after the required parameters. */
  optional: <T>(parameter: Parameter<T>): Parameter<T | undefined> => ({ ...parameter, count: 'optional' }),
  /** All remaining arguments, as one array; only last. */
  variadic: <T>(parameter: Parameter<T>): Parameter<T[]> => ({ ...parameter, count: 'variadic' }) as Parameter<unknown> as Parameter<T[]>,
};

/** The text of a value that was converted to a string. */
export function textOf(value: Value): string {
  if (value.kind === 'null') throw new ValueError('an element is null, but must be a string');
  return (value as StringValue).value;
}

export function sequenceOf(value: Value): SequenceValue {
  if (!isSequence(value)) throw wrongType('a list, set or tuple', value);
  return value;
}

export function mappingOf(value: Value): MappingValue {
  if (!isMapping(value)) throw wrongType('a map or object', value);
  return value;
}

export function wrongType(expected: string, value: Value): ValueError {
  return new ValueError(`${expected} is required, but have ${value.kind === 'null' ? 'null' : typeName(typeOf(value))}`);
}

function int64Of(value: Value): bigint {
  const num = (value as NumberValue).value;
  const whole = isWholeNum(num) ? numToBigInt(num) : undefined;
  if (whole === undefined || BigInt.asIntN(64, whole) !== whole) throw new ValueError('a whole number that fits in 64 bits is required');
  return whole;
}
