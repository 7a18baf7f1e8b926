import { diagnosticError } from '../diagnostics.js';
import type { Call, Expression } from '../syntax/tree.js';
import { convert } from '../value/convert.js';
import { BOOL, DYNAMIC, listType, mapType, NUMBER, objectType, STRING, tupleType, type Type } from '../value/types.js';
import type { Value } from '../value/values.js';
import { evaluate } from './evaluate.js';
import { located } from './frame.js';
import { fixedScope } from './scope.js';

const SUMMARY = 'Invalid type specification';

// TF still takes a bare `list` or `map` in a variable.
const KEYWORDS = new Map<string, Type>([
  ['string', STRING], ['number', NUMBER], ['bool', BOOL], ['any', DYNAMIC], ['list', listType(DYNAMIC)], ['map', mapType(DYNAMIC)],
]);

/** Reads a type such as `list(object({ a = optional(string, "x") }))`. `convert` applies it, defaults included. */
export function parseTypeConstraint(node: Expression): Type {
  if (node.kind === 'parentheses') return parseTypeConstraint(node.inner);
  const keyword = node.kind === 'variable' ? KEYWORDS.get(node.name) : undefined;
  if (keyword) return keyword;
  const argument = node.kind === 'call' && node.args.length === 1 ? node.args[0] : undefined;
  if (node.kind === 'call' && argument) {
    const { name } = node;
    if (name === 'list' || name === 'set' || name === 'map') return { kind: name, element: parseTypeConstraint(argument) };
    if (name === 'tuple' && argument.kind === 'tuple') return tupleType(argument.items.map(parseTypeConstraint));
    if (name === 'object' && argument.kind === 'object') {
      const optional = new Map<string, Value | undefined>();
      return objectType(argument.items.map(({ key, value }) => readAttribute(key, value, optional)), optional);
    }
  }
  throw diagnosticError(SUMMARY, 'A type is string, number, bool, any, list(T), set(T), map(T), tuple([T, ...]) or object({ name = T }).', node);
}

function readAttribute(key: Expression, node: Expression, optional: Map<string, Value | undefined>): [string, Type] {
  if (key.kind !== 'literal' || key.value.kind !== 'string') throw diagnosticError(SUMMARY, 'The keys of an object type must be attribute names.', key);
  const name = key.value.value;
  if (node.kind !== 'call' || node.name !== 'optional') return [name, parseTypeConstraint(node)];
  const [type, fallback] = readOptional(node);
  optional.set(name, fallback);
  return [name, type];
}

function readOptional(node: Call): [Type, Value | undefined] {
  const [typeNode, fallback, extra] = node.args;
  if (!typeNode || extra) throw diagnosticError(SUMMARY, 'optional takes a type and, if wanted, a default value.', node);
  const type = parseTypeConstraint(typeNode);
  try {
    return [type, fallback && convert(evaluate(fallback, fixedScope()), type)];
  } catch (error) {
    throw located(error, 'Invalid default value for optional attribute', 'The default does not suit the type', fallback ?? node);
  }
}
