// Object constructors, `for` in both its forms, and splats.
import { diagnosticError } from '../diagnostics.js';
import type { For, ObjectConstructor, Splat, TemplateFor } from '../syntax/tree.js';
import { checkCollectionSize, checkStringLength } from '../value/errors.js';
import { inheritMark, markSensitive } from '../value/marks.js';
import { checkValueSize, sizeOf } from '../value/measure.js';
import { isPrimitiveType, listType, STRING, typeName } from '../value/types.js';
import {
  EMPTY_TUPLE, isMapping, isSequence, listValue, numberValue, objectValue, stringValue, tupleValue, typeOf, UNKNOWN, unknownValue, type Value,
} from '../value/values.js';
import { requirePrimitive, type Frame } from './frame.js';

/** The name under which a splat binds its element; no variable can have it. */
export const SPLAT_ITEM = '*';

export function evaluateObject(node: ObjectConstructor, frame: Pick<Frame, 'evaluate'>): Value {
  const entries = new Map<string, Value>();
  let known = true;
  let sensitive = false;
  for (const item of node.items) {
    const key = requirePrimitive(frame.evaluate(item.key), 'string', 'Invalid object key', 'The key', item.key);
    const value = frame.evaluate(item.value);
    if (key.sensitive) sensitive = true;
    if (key.kind === 'unknown') known = false;
    else entries.set(key.value, value);
  }
  return markSensitive(known ? objectValue(entries) : UNKNOWN, sensitive);
}

export function evaluateFor(node: For, frame: Frame): Value {
  const collection = frame.evaluate(node.collection);
  const items: Value[] = [];
  const groups = new Map<string, Value[]>();
  let known = collection.kind !== 'unknown';
  let sensitive = Boolean(collection.sensitive);
  let size = 0;
  iterate(node, collection, frame, (inner) => {
    const condition = node.condition && requirePrimitive(inner.evaluate(node.condition), 'bool', "Invalid 'for' condition", 'The condition', node.condition);
    const included = !condition || (condition.kind === 'bool' && condition.value);
    const key = included && node.key ? requirePrimitive(inner.evaluate(node.key), 'string', 'Invalid object key', 'The key', node.key) : undefined;
    if (condition?.sensitive || key?.sensitive) sensitive = true;
    if (condition?.kind === 'unknown' || key?.kind === 'unknown') known = false;
    if (!included || key?.kind === 'unknown') return;
    const value = inner.evaluate(node.value);
    checkValueSize((size += sizeOf(value)));
    const group = key ? groups.get(key.value) : items;
    if (key && group && !node.group) {
      const name = sensitive ? 'the same key' : `the key ${JSON.stringify(key.value)}`;
      throw diagnosticError('Duplicate object key', `Two items produced ${name}. To group the items by key, put "..." after the value.`, node.key);
    }
    if (group) checkCollectionSize(group.push(value));
    else if (key) groups.set(key.value, [value]);
  });
  if (!known) return markSensitive(UNKNOWN, sensitive);
  const result = node.key ? objectValue([...groups].map(([key, group]) => [key, node.group ? tupleValue(group) : group[0]!])) : tupleValue(items);
  return markSensitive(result, sensitive);
}

export function evaluateTemplateFor(node: TemplateFor, frame: Frame): Value {
  const collection = frame.evaluate(node.collection);
  // Appending to a string would keep a node for every part until the outermost loop ends.
  const parts: string[] = [];
  let length = 0;
  let known = collection.kind !== 'unknown';
  let sensitive = Boolean(collection.sensitive);
  iterate(node, collection, frame, (inner) => {
    const part = inner.evaluate(node.body);
    if (part.sensitive) sensitive = true;
    if (part.kind !== 'string') return void (known = false);
    checkStringLength((length += part.value.length));
    parts.push(part.value);
  });
  return markSensitive(known ? stringValue(parts.join('')) : unknownValue(STRING), sensitive);
}

function iterate({ keyName, valueName, collection: range }: For | TemplateFor, collection: Value, frame: Frame, visit: (inner: Frame) => void): void {
  if (isSequence(collection)) {
    collection.items.forEach((item, index) => {
      const keyed = keyName === undefined ? frame : frame.bind(keyName, collection.kind === 'set' ? item : numberValue(index));
      visit(keyed.bind(valueName, item));
    });
  } else if (isMapping(collection)) {
    for (const [key, item] of collection.entries) visit((keyName === undefined ? frame : frame.bind(keyName, stringValue(key))).bind(valueName, item));
  } else if (collection.kind === 'null') {
    throw diagnosticError('Iteration over null value', "A 'for' expression cannot loop over null.", range);
  } else if (isPrimitiveType(typeOf(collection))) {
    throw diagnosticError('Iteration over non-iterable value', `A 'for' expression cannot loop over a ${typeName(typeOf(collection))}.`, range);
  }
}

export function evaluateSplat(node: Splat, frame: Frame): Value {
  const source = frame.evaluate(node.target);
  return inheritMark(splat(source, node, (item) => frame.bind(SPLAT_ITEM, item).evaluate(node.each)), source);
}

function splat(source: Value, node: Splat, each: (item: Value) => Value): Value {
  if (source.kind === 'null' || source.kind === 'unknown') {
    const { type } = source;
    if (type.kind !== 'list' && type.kind !== 'set' && type.kind !== 'tuple') return source.kind === 'null' ? EMPTY_TUPLE : UNKNOWN;
    if (source.kind === 'null') throw diagnosticError('Splat of null value', 'A splat (*) cannot be applied to a null list, set or tuple.', node.target);
    if (type.kind === 'tuple') return unknownValue(typeOf(tupleValue(type.elements.map((element) => each(unknownValue(element))))));
    return unknownValue(listType(typeOf(each(unknownValue(type.element)))));
  }
  if (!isSequence(source)) return tupleValue([each(source)]);
  const items = source.items.map(each);
  if (source.kind === 'tuple') return tupleValue(items);
  return items.length > 0 ? listValue(items) : listValue([], typeOf(each(unknownValue(source.element))));
}
