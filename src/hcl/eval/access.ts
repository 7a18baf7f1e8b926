// `value.name` and `value[key]`.
import { didYouMean } from '../../host/suggest.js';
import { diagnosticError, sourceText, type SourceRange } from '../diagnostics.js';
import type { GetAttribute, Index } from '../syntax/tree.js';
import { inheritMark } from '../value/marks.js';
import { formatNum, isWholeNum, signNum } from '../value/number.js';
import { typeName } from '../value/types.js';
import { isMapping, typeOf, UNKNOWN, unknownValue, type Value } from '../value/values.js';
import { requirePrimitive } from './frame.js';

export function getAttribute(target: Value, name: string, node: GetAttribute): Value {
  if (target.kind === 'null') throw diagnosticError('Attempt to get attribute from null value', `${subject(node)} is null, so it has no attributes.`, node);
  const kind = target.kind === 'unknown' ? target.type.kind : target.kind;
  if (kind === 'object' || kind === 'map' || kind === 'dynamic') return inheritMark(member(target, name, false, node), target);
  const hint = kind === 'list' || kind === 'tuple' || kind === 'set' ? ` To get "${name}" from each element, write [*].${name}.` : '';
  throw diagnosticError('Unsupported attribute', `${subject(node)} is a ${typeName(typeOf(target))}, which has no attributes.${hint}`, node);
}

export function getIndex(target: Value, key: Value, node: Index): Value {
  if (target.kind === 'null') throw diagnosticError('Attempt to index null value', `${subject(node)} is null, so it has no elements.`, node);
  return inheritMark(inheritMark(element(target, key, node), target), key);
}

export function missingAttribute(name: string, known: Iterable<string>, node: GetAttribute | Index): never {
  const summary = node.kind === 'index' ? 'Invalid index' : 'Unsupported attribute';
  throw diagnosticError(summary, `${subject(node)} does not have an attribute named ${JSON.stringify(name)}.${didYouMean(name, firstNames(known))}`, node);
}

function element(target: Value, key: Value, node: Index): Value {
  const kind = target.kind === 'unknown' ? target.type.kind : target.kind;
  if (kind === 'dynamic' && key.kind !== 'null') return UNKNOWN;
  if (kind === 'object' || kind === 'map' || kind === 'dynamic') {
    const name = requirePrimitive(key, 'string', 'Invalid index', 'The key', node.key);
    return name.kind === 'unknown' ? anyElement(target) : member(target, name.value, Boolean(key.sensitive), node);
  }
  if (kind === 'set') throw invalidIndex('The elements of a set have no index. Convert it with tolist, or loop over it.', node);
  if (kind !== 'list' && kind !== 'tuple') throw invalidIndex(`${subject(node)} is a ${kind}, which has no elements.`, node);
  const index = requirePrimitive(key, 'number', 'Invalid index', 'The index', node.key);
  if (index.kind === 'unknown') return anyElement(target);
  if (!isWholeNum(index.value) || signNum(index.value) < 0) throw invalidIndex('An index must be a whole number that is not negative.', node);
  const unknownItems = target.kind === 'unknown' && target.type.kind === 'tuple' ? target.type.elements.map(unknownValue) : undefined;
  const items = 'items' in target ? target.items : unknownItems;
  if (!items) return anyElement(target);
  const item = typeof index.value === 'number' ? items[index.value] : undefined;
  if (item) return item;
  if (target.sensitive || key.sensitive) throw invalidIndex('The index is past the end of the collection.', node);
  throw invalidIndex(`${subject(node)} has ${items.length} element${items.length === 1 ? '' : 's'}, so there is no index ${formatNum(index.value)}.`, node);
}

function member(target: Value, name: string, secretName: boolean, node: GetAttribute | Index): Value {
  const type = target.kind === 'unknown' && target.type.kind === 'object' ? target.type : undefined;
  const members = isMapping(target) ? target.entries : type?.attributes;
  if (!members) return anyElement(target);
  if (members.has(name)) return isMapping(target) ? target.entries.get(name)! : unknownValue(type?.attributes.get(name));
  if (secretName) throw invalidIndex('The given key does not identify an element in this collection.', node);
  return missingAttribute(name, target.sensitive ? [] : members.keys(), node);
}

function anyElement(target: Value): Value {
  const shape = target.kind === 'unknown' ? target.type : target;
  return 'element' in shape ? unknownValue(shape.element) : UNKNOWN;
}

// `try` may ask a large map for many missing keys; a suggestion is not worth a walk through all of it each time.
function* firstNames(names: Iterable<string>): Iterable<string> {
  let count = 0;
  for (const name of names) {
    if (++count > 100) return;
    yield name;
  }
}

function subject({ target }: GetAttribute | Index): string {
  const text = target.end - target.start <= 80 ? sourceText(target) : '';
  return /^[a-z_][\w.-]*$/i.test(text) && target.kind !== 'literal' ? text : 'This value';
}

function invalidIndex(detail: string, range: SourceRange): Error {
  return diagnosticError('Invalid index', detail, range);
}
