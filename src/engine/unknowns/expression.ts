// Writes a partly unknown value as a TF expression with the same type, the same known parts and the same gaps.
import {
  hasDynamicType, isCollectionType, isMapping, isSequence, quoteString, toJson, typeOf,
  boolValue, listValue, mapValue, NULL, numberValue, objectValue, setValue, stringValue, tupleValue,
  type Type, type Value,
} from '../../hcl/index.js';
import { mapLeaves } from '../map-leaves.js';

// TF cannot know `uuid()` while it plans, nor the type of what is decoded from it.
const unknowable = 'jsondecode(uuid())';

export function expressionFor(value: Value): string {
  if (value.kind === 'unknown') return unknownOf(value.type);
  if (value.kind === 'null') return hasDynamicType(value.type) ? 'null' : `(true ? null : ${sampleOf(value.type)})`;
  if (value.kind === 'string') return quoteString(value.value);
  if (!isSequence(value) && !isMapping(value)) return toJson(value);

  const parts = isSequence(value) ? value.items.map(expressionFor) : [...value.entries].map(([key, item]) => `${quoteString(key)} = ${expressionFor(item)}`);
  const literal = isSequence(value) ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`;
  const type = typeOf(value);
  // Converting elements of unknown type would make the length unknown too.
  if (!isCollectionType(type) || (hasDynamicType(type) && type.kind !== 'set')) return literal;
  return parts.length > 0 || hasDynamicType(type) ? `to${type.kind}(${literal})` : `(true ? ${literal} : ${sampleOf(type)})`;
}

/** The value with the emptiest thing of the right type in place of each unknown. */
export function withPlaceholders(value: Value): Value {
  return mapLeaves(value, (leaf) => (leaf.kind === 'unknown' ? emptyOf(leaf.type) : leaf));
}

function unknownOf(type: Type): string {
  if (hasDynamicType(type)) return unknowable;
  if (type.kind === 'string' || type.kind === 'number' || type.kind === 'bool') return `to${type.kind}(${unknowable})`;
  // An element at an unknown index has the list's element type and nothing else known about it.
  return `tolist([${sampleOf(type)}])[tonumber(${unknowable})]`;
}

/** An expression of exactly this type, which has no `any` in it. */
function sampleOf(type: Type): string {
  if (type.kind === 'map') return `tomap({k = ${sampleOf(type.element)}})`;
  if (isCollectionType(type)) return `to${type.kind}([${sampleOf(type.element)}])`;
  if (type.kind === 'tuple') return `[${type.elements.map(sampleOf).join(', ')}]`;
  if (type.kind === 'object') return `{${[...type.attributes].map(([name, inner]) => `${quoteString(name)} = ${sampleOf(inner)}`).join(', ')}}`;
  return toJson(emptyOf(type));
}

function emptyOf(type: Type): Value {
  switch (type.kind) {
    case 'string':
      return stringValue('');
    case 'number':
      return numberValue(0);
    case 'bool':
      return boolValue(false);
    case 'list':
      return listValue([], type.element);
    case 'set':
      return setValue([], type.element);
    case 'map':
      return mapValue([], type.element);
    case 'tuple':
      return tupleValue(type.elements.map(emptyOf));
    case 'object':
      return objectValue([...type.attributes].map(([name, inner]) => [name, emptyOf(inner)]));
    default:
      return NULL;
  }
}
