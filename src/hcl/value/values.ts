// Values are immutable. Build them with the constructors here and in set.ts, which keep their invariants.
import { numFromBigInt, numFromDouble, parseNum, type Num } from './number.js';
import { sortedMap } from './order.js';
import { BOOL, DYNAMIC, NUMBER, STRING, type Type } from './types.js';

export type Value = StringValue | NumberValue | BoolValue | NullValue | UnknownValue | SequenceValue | MappingValue;
export type SequenceValue = ListValue | SetValue | TupleValue;
export type MappingValue = MapValue | ObjectValue;

interface Markable {
  /** Covers everything inside the value too. See marks.ts. */
  readonly sensitive?: boolean;
}

export interface StringValue extends Markable {
  readonly kind: 'string';
  readonly value: string;
}

export interface NumberValue extends Markable {
  readonly kind: 'number';
  readonly value: Num;
}

export interface BoolValue extends Markable {
  readonly kind: 'bool';
  readonly value: boolean;
}

export interface NullValue extends Markable {
  readonly kind: 'null';
  readonly type: Type;
}

/** A value that is not known until apply. */
export interface UnknownValue extends Markable {
  readonly kind: 'unknown';
  readonly type: Type;
}

export interface ListValue extends Markable {
  readonly kind: 'list';
  readonly element: Type;
  readonly items: readonly Value[];
}

/** Its items are distinct and in TF's order. They carry no marks: the set does. */
export interface SetValue extends Markable {
  readonly kind: 'set';
  readonly element: Type;
  readonly items: readonly Value[];
}

export interface TupleValue extends Markable {
  readonly kind: 'tuple';
  readonly items: readonly Value[];
}

export interface MapValue extends Markable {
  readonly kind: 'map';
  readonly element: Type;
  /** Always in key order. */
  readonly entries: ReadonlyMap<string, Value>;
}

export interface ObjectValue extends Markable {
  readonly kind: 'object';
  /** Always in key order. */
  readonly entries: ReadonlyMap<string, Value>;
}

export const TRUE: BoolValue = { kind: 'bool', value: true };
export const FALSE: BoolValue = { kind: 'bool', value: false };
export const NULL: NullValue = { kind: 'null', type: DYNAMIC };
export const UNKNOWN: UnknownValue = { kind: 'unknown', type: DYNAMIC };
export const EMPTY_TUPLE: TupleValue = { kind: 'tuple', items: [] };
export const EMPTY_OBJECT: ObjectValue = { kind: 'object', entries: new Map() };

const MAY_COMPOSE = /[\u0300-\uffff]/;

/** Normalises to NFC, as TF does with every string. */
export function stringValue(text: string): StringValue {
  return { kind: 'string', value: MAY_COMPOSE.test(text) ? text.normalize('NFC') : text };
}

const smallNumbers: NumberValue[] = [];

/** A JavaScript fraction means its shortest decimal: 0.1 is the literal 0.1. */
export function numberValue(num: Num | bigint): NumberValue {
  if (typeof num === 'bigint') return { kind: 'number', value: numFromBigInt(num) };
  if (typeof num !== 'number') return { kind: 'number', value: num };
  if (Object.is(num, num & 0x3ff)) return (smallNumbers[num] ??= { kind: 'number', value: num });
  if (Number.isSafeInteger(num)) return { kind: 'number', value: num };
  return { kind: 'number', value: parseNum(String(num)) ?? numFromDouble(num) };
}

export function boolValue(value: boolean): BoolValue {
  return value ? TRUE : FALSE;
}

export function nullValue(type: Type = DYNAMIC): NullValue {
  return { kind: 'null', type };
}

export function unknownValue(type: Type = DYNAMIC): UnknownValue {
  return { kind: 'unknown', type };
}

export function tupleValue(items: readonly Value[]): TupleValue {
  return { kind: 'tuple', items };
}

/** The items must have one type already; to unify them, convert a tuple. Give `element` if there may be none. */
export function listValue(items: readonly Value[], element: Type = elementTypeOf(items)): ListValue {
  return { kind: 'list', element, items };
}

/** Takes over a Map that it is given: do not change that afterwards. */
export function objectValue(entries: Iterable<readonly [string, Value]>): ObjectValue {
  return { kind: 'object', entries: sortedMap(entries) };
}

/** As `listValue` for types, and as `objectValue` for ownership. */
export function mapValue(entries: Iterable<readonly [string, Value]>, element?: Type): MapValue {
  const sorted = sortedMap(entries);
  return { kind: 'map', element: element ?? elementTypeOf(sorted.values()), entries: sorted };
}

export function stringListValue(texts: readonly string[]): ListValue {
  return listValue(texts.map(stringValue), STRING);
}

export function isTrue(value: Value | undefined): boolean {
  return value?.kind === 'bool' && value.value;
}

export function isSequence(value: Value): value is SequenceValue {
  return value.kind === 'tuple' || value.kind === 'list' || value.kind === 'set';
}

export function isMapping(value: Value): value is MappingValue {
  return value.kind === 'object' || value.kind === 'map';
}

export function typeOf(value: Value): Type {
  switch (value.kind) {
    case 'string':
      return STRING;
    case 'number':
      return NUMBER;
    case 'bool':
      return BOOL;
    case 'null':
    case 'unknown':
      return value.type;
    case 'tuple':
      return { kind: 'tuple', elements: value.items.map(typeOf) };
    case 'object': {
      const attributes = new Map<string, Type>();
      for (const [name, item] of value.entries) attributes.set(name, typeOf(item));
      return { kind: 'object', attributes };
    }
    default:
      return { kind: value.kind, element: value.element };
  }
}

/** The first type among the items that is not dynamic. */
export function elementTypeOf(items: Iterable<Value>): Type {
  for (const item of items) {
    const type = typeOf(item);
    if (type.kind !== 'dynamic') return type;
  }
  return DYNAMIC;
}
