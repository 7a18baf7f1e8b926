import { didYouMean } from '../../host/suggest.js';
import { diagnosticError } from '../diagnostics.js';
import type { Call } from '../syntax/tree.js';
import { inheritMark } from '../value/marks.js';
import { isSequence, UNKNOWN, type Value } from '../value/values.js';
import { located, type Frame } from './frame.js';
import { ArgumentError, type CallContext } from './scope.js';

export function evaluateCall(node: Call, frame: Frame): Value {
  const { name } = node;
  const { scope } = frame;
  const callee = scope.function(name);
  if (!callee) {
    const range = { file: node.file, start: node.start, end: Math.min(node.end, node.start + name.length) };
    throw diagnosticError('Call to unknown function', `There is no function named "${name}".${didYouMean(name, scope.functionNames?.() ?? [])}`, range);
  }
  const written = node.expand ? node.args.slice(0, -1) : node.args;
  const values = callee.lazy ? [] : written.map((arg) => frame.evaluate(arg));
  const expanded = node.expand ? expandLast(node, frame) : [];
  if (!Array.isArray(expanded)) return expanded;
  const context: CallContext = { name, scope, range: node, args: node.args };
  try {
    if (!callee.lazy) return callee.call(node.expand ? values.concat(expanded) : values, context);
    return callee.call([...written.map((arg) => () => frame.evaluate(arg)), ...expanded.map((value) => () => value)], context);
  } catch (error) {
    if (!(error instanceof ArgumentError)) throw located(error, 'Error in function call', `Call to function "${name}" failed`, node);
    const range = node.args[error.index] ?? (node.expand ? node.args.at(-1) : undefined) ?? node;
    throw located(error, 'Invalid function argument', `Invalid value for argument ${error.index + 1} of "${name}"`, range);
  }
}

/** The arguments that `last...` stands for, or an unknown if not even their number is known. */
function expandLast(node: Call, frame: Frame): Value[] | Value {
  const last = node.args.at(-1)!;
  const value = frame.evaluate(last);
  if (isSequence(value)) return value.items.map((item) => inheritMark(item, value));
  if (value.kind === 'unknown' && ['dynamic', 'list', 'set', 'tuple'].includes(value.type.kind)) return inheritMark(UNKNOWN, value);
  throw diagnosticError('Invalid expanding argument value', 'The argument before "..." must be a tuple, list or set, and not null.', last);
}
