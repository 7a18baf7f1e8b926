import {
  DYNAMIC, isCollectionType, isPrimitiveType, objectType, STRING, tupleType, typesEqual,
  type CollectionType, type ObjectType, type TupleType, type Type,
} from './types.js';

/**
 * The one type that values of all these types convert to, or undefined.
 * Beside primitives a dynamic type gives way; beside structures it wins, because their shape may not suit it.
 */
export function unify(types: readonly Type[]): Type | undefined {
  const [first] = types;
  if (!first || types.every((type) => typesEqual(type, first))) return first;
  const concrete = types.filter((type) => type.kind !== 'dynamic');
  const kinds = new Set(concrete.map((type) => type.kind));
  if (concrete.length < types.length) return kinds.size === 1 && !isPrimitiveType(concrete[0]!) ? DYNAMIC : (unify(concrete) ?? DYNAMIC);
  if (concrete.every(isPrimitiveType)) return kinds.has('string') ? STRING : undefined;
  if (kinds.size === 1 && first.kind === 'object') return unifyObjects(types as ObjectType[]) ?? unifyAs('map', types);
  if (kinds.size === 1 && first.kind === 'tuple') return unifyTuples(types as TupleType[]) ?? unifyAs('list', types);
  if ([...kinds].every((kind) => kind === 'map' || kind === 'object')) return unifyAs('map', types);
  if (![...kinds].every((kind) => kind === 'list' || kind === 'set' || kind === 'tuple')) return undefined;
  // Where a set is involved, the other kinds take the type of the lists, or else of the sets, as it is.
  const preferred = kinds.has('list') ? 'list' : 'set';
  return unifyAs(preferred, kinds.has('set') ? types.filter((type) => type.kind === preferred) : types);
}

function unifyObjects(types: readonly ObjectType[]): Type | undefined {
  const names = [...types[0]!.attributes.keys()];
  if (!types.every(({ attributes }) => attributes.size === names.length && names.every((name) => attributes.has(name)))) return undefined;
  const unified = names.map((name) => unify(types.map(({ attributes }) => attributes.get(name)!)));
  return unified.includes(undefined) ? undefined : objectType(names.map((name, index) => [name, unified[index]!]));
}

function unifyTuples(types: readonly TupleType[]): Type | undefined {
  const first = types[0]!.elements;
  if (!types.every(({ elements }) => elements.length === first.length)) return undefined;
  const unified = first.map((_, index) => unify(types.map(({ elements }) => elements[index]!)));
  return unified.includes(undefined) ? undefined : tupleType(unified as Type[]);
}

function unifyAs(kind: CollectionType['kind'], types: readonly Type[]): Type | undefined {
  const element = unify(types.flatMap(memberTypes));
  return element && { kind, element };
}

/** The types directly inside a collection, tuple or object type. */
export function memberTypes(type: Type): readonly Type[] {
  if (isCollectionType(type)) return [type.element];
  if (type.kind === 'tuple') return type.elements;
  return type.kind === 'object' ? [...type.attributes.values()] : [];
}
