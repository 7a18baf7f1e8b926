import { LimitError, ValueError } from './errors.js';
import { containsSensitive, containsUnknown, inheritMark, markSensitive } from './marks.js';
import { formatNum, parseNum } from './number.js';
import { setValue } from './set.js';
import {
  DYNAMIC, hasDynamicType, isCollectionType, isPrimitiveType, listType, objectType, tupleType, typeName, typesEqual, withoutOptional,
  type CollectionType, type ObjectType, type TupleType, type Type,
} from './types.js';
import { memberTypes, unify } from './unify.js';
import {
  boolValue, elementTypeOf, isMapping, isSequence, listValue, mapValue, nullValue, numberValue, objectValue, stringValue, tupleValue,
  typeOf, unknownValue, type Value,
} from './values.js';

/** Converts as TF does for an argument or a variable, filling in optional attributes. Keeps marks. Throws a ValueError. */
export function convert(value: Value, type: Type): Value {
  if (type.kind === 'dynamic' || (value.kind === type.kind && isPrimitiveType(type))) return value;
  return inheritMark(convertContent(value, type), value);
}

/** As `convert`, but undefined where there is no conversion. */
export function tryConvert(value: Value, type: Type): Value | undefined {
  try {
    return convert(value, type);
  } catch (error) {
    if (error instanceof ValueError && !(error instanceof LimitError)) return undefined;
    throw error;
  }
}

/** The type that a value of type `from` has once converted, or undefined if no such value converts. */
export function convertedType(from: Type, to: Type): Type | undefined {
  if (to.kind === 'dynamic') return from;
  if (from.kind === 'dynamic') return withoutOptional(to);
  if (isPrimitiveType(to)) return isPrimitiveType(from) && (from.kind === to.kind || from.kind === 'string' || to.kind === 'string') ? to : undefined;
  if (isPrimitiveType(from) || isKeyed(from) !== isKeyed(to)) return undefined;
  if (isCollectionType(to)) {
    const members = memberTypes(from).map((member) => convertedType(member, to.element));
    if (members.includes(undefined)) return undefined;
    const element = members.length === 0 ? withoutOptional(to.element) : unify(members as Type[]);
    return element && { kind: to.kind, element };
  }
  if (to.kind === 'tuple') {
    if (from.kind !== 'tuple' || from.elements.length !== to.elements.length) return undefined;
    const elements = from.elements.map((element, index) => convertedType(element, to.elements[index]!));
    return elements.includes(undefined) ? undefined : tupleType(elements as Type[]);
  }
  const attributes = new Map<string, Type>();
  for (const [name, wanted] of to.attributes) {
    const given = from.kind === 'object' ? from.attributes.get(name) : memberTypes(from)[0];
    const converted = given ? convertedType(given, wanted) : to.optional?.has(name) ? withoutOptional(wanted) : undefined;
    if (!converted) return undefined;
    attributes.set(name, converted);
  }
  return objectType(attributes);
}

function isKeyed(type: Type): boolean {
  return type.kind === 'map' || type.kind === 'object';
}

function convertContent(value: Value, type: Type): Value {
  if (value.kind === 'null' || value.kind === 'unknown') {
    const converted = convertedType(value.type, type);
    if (converted) return { kind: value.kind, type: converted };
  } else if (isCollectionType(type)) return toCollection(value, type);
  else if (type.kind === 'tuple') return toTuple(value, type);
  else if (type.kind === 'object') return toObject(value, type);
  else if (value.kind === 'string') return type.kind === 'number' ? parseNumber(value.value) : parseBool(value.value);
  else if (type.kind === 'string' && value.kind === 'number') return stringValue(formatNum(value.value));
  else if (type.kind === 'string' && value.kind === 'bool') return stringValue(String(value.value));
  throw mismatch(value, type);
}

function parseNumber(text: string): Value {
  const num = parseNum(text);
  if (num === undefined) throw new ValueError('a number is required');
  return numberValue(num);
}

function parseBool(text: string): Value {
  if (text === 'true' || text === '1') return boolValue(true);
  if (text === 'false' || text === '0') return boolValue(false);
  throw new ValueError(/^(true|false)$/i.test(text) ? 'a bool is required; write "true" or "false" in lowercase' : 'a bool is required');
}

function toCollection(value: Value, type: CollectionType): Value {
  if ('element' in value && value.kind === type.kind && (type.element.kind === 'dynamic' || typesEqual(value.element, type.element))) return value;
  const members = type.kind === 'map' ? isMapping(value) && [...value.entries.values()] : isSequence(value) && value.items;
  if (!members) throw mismatch(value, type);
  const keys = isMapping(value) ? [...value.entries.keys()] : [];
  const place = (index: number): string => (value.sensitive ? 'an element' : `element ${JSON.stringify(keys[index] ?? index)}`);
  const convertAll = (items: readonly Value[], to: Type): Value[] => items.map((item, index) => convertAt(item, to, () => place(index)));
  let items = convertAll(members, type.element);
  let element = withoutOptional(type.element);
  if (items.length === 0) {
    const converted = convertedType(typeOf(value), type);
    if (!converted) throw mismatch(value, type);
    element = (converted as CollectionType).element;
  } else if (hasDynamicType(element)) {
    const unified = unify(items.map(typeOf));
    items = convertAll(items, unified ?? DYNAMIC);
    element = elementTypeOf(items);
    // Only in a map does a bare null take the type of the structures beside it.
    if (type.kind === 'map' && unified) items = items.map((item) => (item.kind === 'null' ? convert(item, element) : item));
    if (items.some((item) => !typesEqual(typeOf(item), element))) {
      if (unified && containsUnknown(value)) return markSensitive(unknownValue(withoutOptional(type)), containsSensitive(value));
      throw new ValueError(`all ${type.kind} elements must have the same type`);
    }
  }
  if (type.kind === 'map') return mapValue(keys.map((key, index) => [key, items[index]!]), element);
  if (type.kind === 'set') return setValue(items, element);
  // Unknown members of a set may turn out equal, so not even the length is known.
  return value.kind === 'set' && items.length > 1 && containsUnknown(value) ? unknownValue(listType(element)) : listValue(items, element);
}

function toTuple(value: Value, type: TupleType): Value {
  if (value.kind !== 'tuple') throw mismatch(value, type);
  if (value.items.length !== type.elements.length) throw new ValueError(`a tuple of ${type.elements.length} elements is required`);
  return tupleValue(value.items.map((item, index) => convertAt(item, type.elements[index]!, () => `element ${index}`)));
}

function toObject(value: Value, type: ObjectType): Value {
  if (!isMapping(value)) throw mismatch(value, type);
  const entries = new Map<string, Value>();
  for (const [name, wanted] of type.attributes) {
    const given = value.entries.get(name);
    if (!given && !type.optional?.has(name)) throw new ValueError(`attribute ${JSON.stringify(name)} is required`);
    const item = given && given.kind !== 'null' ? given : (type.optional?.get(name) ?? given ?? nullValue());
    entries.set(name, convertAt(item, wanted, () => `attribute ${JSON.stringify(name)}`));
  }
  return objectValue(entries);
}

function convertAt(value: Value, type: Type, place: () => string): Value {
  try {
    return convert(value, type);
  } catch (error) {
    throw error instanceof ValueError && !(error instanceof LimitError) ? new ValueError(`${place()}: ${error.message}`) : error;
  }
}

function mismatch(value: Value, type: Type): ValueError {
  return new ValueError(`${typeName(type)} required, but have ${typeName(typeOf(value))}`);
}
