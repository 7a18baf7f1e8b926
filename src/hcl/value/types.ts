import { sortedMap } from './order.js';
import type { Value } from './values.js';

export type Type = PrimitiveType | DynamicType | CollectionType | TupleType | ObjectType;

export interface PrimitiveType {
  readonly kind: 'string' | 'number' | 'bool';
}

/** `any` in a constraint, and the type of a bare `null` or of an unknown whose type is unknown too. */
export interface DynamicType {
  readonly kind: 'dynamic';
}

export interface CollectionType {
  readonly kind: 'list' | 'set' | 'map';
  readonly element: Type;
}

export interface TupleType {
  readonly kind: 'tuple';
  readonly elements: readonly Type[];
}

export interface ObjectType {
  readonly kind: 'object';
  /** In key order. */
  readonly attributes: ReadonlyMap<string, Type>;
  /** Only in a constraint: the attributes that may be left out, each with its default if it has one. */
  readonly optional?: ReadonlyMap<string, Value | undefined>;
}

export const STRING: PrimitiveType = { kind: 'string' };
export const NUMBER: PrimitiveType = { kind: 'number' };
export const BOOL: PrimitiveType = { kind: 'bool' };
export const DYNAMIC: DynamicType = { kind: 'dynamic' };

export function listType(element: Type): CollectionType {
  return { kind: 'list', element };
}

export function setType(element: Type): CollectionType {
  return { kind: 'set', element };
}

export function mapType(element: Type): CollectionType {
  return { kind: 'map', element };
}

export function tupleType(elements: readonly Type[]): TupleType {
  return { kind: 'tuple', elements };
}

export function objectType(attributes: Iterable<readonly [string, Type]>, optional?: ObjectType['optional']): ObjectType {
  return optional?.size ? { kind: 'object', attributes: sortedMap(attributes), optional } : { kind: 'object', attributes: sortedMap(attributes) };
}

export function isPrimitiveType(type: Type): type is PrimitiveType {
  return type.kind === 'string' || type.kind === 'number' || type.kind === 'bool';
}

export function isCollectionType(type: Type): type is CollectionType {
  return type.kind === 'list' || type.kind === 'set' || type.kind === 'map';
}

export function typesEqual(left: Type, right: Type): boolean {
  if (left === right) return true;
  if (left.kind !== right.kind) return false;
  if (isCollectionType(left)) return typesEqual(left.element, (right as CollectionType).element);
  if (left.kind === 'tuple') {
    const { elements } = right as TupleType;
    return left.elements.length === elements.length && left.elements.every((type, index) => typesEqual(type, elements[index]!));
  }
  if (left.kind !== 'object') return true;
  const { attributes, optional } = right as ObjectType;
  if (left.attributes.size !== attributes.size) return false;
  for (const [name, type] of left.attributes) {
    const other = attributes.get(name);
    if (!other || !typesEqual(type, other) || Boolean(left.optional?.has(name)) !== Boolean(optional?.has(name))) return false;
  }
  return true;
}

export function hasDynamicType(type: Type): boolean {
  if (isCollectionType(type)) return hasDynamicType(type.element);
  if (type.kind === 'tuple') return type.elements.some(hasDynamicType);
  if (type.kind === 'object') return [...type.attributes.values()].some(hasDynamicType);
  return type.kind === 'dynamic';
}

/** The type that values have once they meet a constraint. */
export function withoutOptional(type: Type): Type {
  if (isCollectionType(type)) return { kind: type.kind, element: withoutOptional(type.element) };
  if (type.kind === 'tuple') return tupleType(type.elements.map(withoutOptional));
  if (type.kind === 'object') return objectType([...type.attributes].map(([name, inner]) => [name, withoutOptional(inner)]));
  return type;
}

/** The name in messages: `string`, `list of number`, `object`. */
export function typeName(type: Type): string {
  if (!isCollectionType(type)) return type.kind;
  return `${type.kind} of ${type.element.kind === 'dynamic' ? 'any single type' : typeName(type.element)}`;
}
