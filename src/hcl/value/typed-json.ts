// The form in which `output -json`, plans and state files give a value: its JSON beside the JSON of its type.
import { convert } from './convert.js';
import { ValueError } from './errors.js';
import { markSensitive } from './marks.js';
import { BOOL, DYNAMIC, isCollectionType, NUMBER, objectType, STRING, tupleType, type Type } from './types.js';
import { isMapping, isTrue, NULL, objectValue, stringValue, tupleValue, typeOf, type Value } from './values.js';

/** Reads `{"value": …, "type": …, "sensitive": …}`, as parsed by `fromJson`. Without a type, the value keeps the one that JSON implies. */
export function fromTypedJson(entry: Value): Value {
  if (!isMapping(entry)) throw new ValueError('an object with "value" and "type" is required');
  const [value = NULL, type, sensitive] = ['value', 'type', 'sensitive'].map((key) => entry.entries.get(key));
  return markSensitive(type ? convert(value, typeFromJson(type)) : value, isTrue(sensitive));
}

/** `{type, value}`, ready for `toJson`. */
export function toTypedJson(value: Value): Value {
  return objectValue([['type', typeToJson(typeOf(value))], ['value', value]]);
}

/** Reads a type such as `["list", "string"]`, as parsed by `fromJson`. */
function typeFromJson(json: Value): Type {
  const primitive = json.kind === 'string' && [STRING, NUMBER, BOOL, DYNAMIC].find((type) => type.kind === json.value);
  if (primitive) return primitive;
  const [head, inner] = json.kind === 'tuple' ? json.items : [];
  const kind = head?.kind === 'string' ? head.value : undefined;
  if (inner && (kind === 'list' || kind === 'set' || kind === 'map')) return { kind, element: typeFromJson(inner) };
  if (kind === 'tuple' && inner?.kind === 'tuple') return tupleType(inner.items.map(typeFromJson));
  if (kind === 'object' && inner?.kind === 'object') return objectType([...inner.entries].map(([name, type]) => [name, typeFromJson(type)]));
  throw new ValueError('invalid type description');
}

function typeToJson(type: Type): Value {
  const kind = stringValue(type.kind);
  if (isCollectionType(type)) return tupleValue([kind, typeToJson(type.element)]);
  if (type.kind === 'tuple') return tupleValue([kind, tupleValue(type.elements.map(typeToJson))]);
  if (type.kind === 'object') return tupleValue([kind, objectValue([...type.attributes].map(([name, inner]) => [name, typeToJson(inner)]))]);
  return kind;
}
