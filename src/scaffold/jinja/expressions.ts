import { errorMessage, TfoError } from '../../host/errors.js';
import { didYouMean } from '../../host/suggest.js';
import { applyComparison, applyOperator, getAttribute, getItem, getSlice } from './operators.js';
import type { Arguments, Body, Expression, Macro } from './tree.js';
import { asDict, contains, items, own, str, truthy, tuple, typeName, type Callable, type Keywords, type Value } from './value.js';

/** What an expression needs from the template that it stands in. */
export interface Frame {
  readonly file: string;
  /** Whether using an undefined value is an error, other than to test it or to give it a default. */
  readonly strict: boolean;
  readonly filters: Readonly<Record<string, Callable>>;
  readonly tests: Readonly<Record<string, Callable>>;
  lookup(name: string): Value;
  capture(body: Body): string;
  define(macro: Macro): Callable;
}

const constants: Readonly<Record<string, Value>> = { true: true, True: true, false: false, False: false, none: null, None: null };
const undefinedTakers = new Set(['default', 'd', 'mandatory', 'defined', 'undefined']);

export function evaluate(node: Expression, frame: Frame, mayBeUndefined = !frame.strict): Value {
  return located(node, frame, () => {
    const value = compute(node, frame);
    if (value === undefined && !mayBeUndefined && node.typename !== 'InlineIf') throw new Error(`${describe(node)} is undefined`);
    return value;
  });
}

/** Gives a fault the position of the innermost node that has one. */
export function located<Result>(node: { readonly lineno?: number }, frame: Frame, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof TfoError || node.lineno === undefined) throw error;
    const tooDeep = error instanceof RangeError && error.message.includes('call stack');
    throw new TfoError(
      `${frame.file}:${node.lineno + 1}: ${tooDeep ? 'this is nested too deeply, or calls itself without end' : errorMessage(error)}`.replace(
        /(?<![.?])$/,
        '.',
      ),
    );
  }
}

function compute(node: Expression, frame: Frame): Value {
  const value = (child: Expression): Value => evaluate(child, frame);
  const defined = (child: Expression): Value => evaluate(child, frame, false);
  switch (node.typename) {
    case 'Literal':
    case 'TemplateData':
      return node.value;
    case 'Symbol':
      return Object.hasOwn(constants, node.value) ? constants[node.value] : frame.lookup(node.value);
    case 'Array':
      return node.children.map(value);
    case 'Tuple':
      return tuple(node.children.map(value));
    case 'Dict':
      return new Map(node.children.map((pair) => [value(pair.key), value(pair.value)]));
    case 'Attribute':
      return getAttribute(defined(node.target), node.name);
    case 'Index':
      return getItem(defined(node.target), value(node.index));
    case 'Slice':
      return getSlice(
        defined(node.target),
        node.bounds.map((bound) => bound && value(bound)),
      );
    case 'FunCall': {
      const callee = defined(node.name);
      if (typeof callee !== 'function') throw new Error(`${describe(node.name)} is ${typeName(callee)}, not a function`);
      return callee(...evaluateArguments(node.args, value));
    }
    case 'Filter':
    case 'Test': {
      const name = node.name.value;
      const callee = node.typename === 'Filter' ? findIn(frame.filters, 'filter', name) : findIn(frame.tests, 'test', name);
      return callee(...evaluateArguments(node.args, undefinedTakers.has(name) ? (child) => evaluate(child, frame, true) : value));
    }
    case 'InlineIf':
      return truthy(value(node.cond)) ? value(node.body) : node.otherwise && value(node.otherwise);
    case 'Or':
    case 'And':
    case 'In': {
      const left = value(node.left);
      if (node.typename === 'In') return contains(value(node.right), left);
      return truthy(left) === (node.typename === 'Or') ? left : value(node.right);
    }
    case 'Not':
    case 'Neg':
    case 'Pos':
      return node.typename === 'Not' ? !truthy(value(node.target)) : applyOperator(node.typename === 'Neg' ? '-' : '+', 0n, defined(node.target));
    case 'Binary': {
      const operand = node.operator === '~' || node.operator === '%' ? value : defined;
      return applyOperator(node.operator, operand(node.left), operand(node.right));
    }
    case 'Compare': {
      let left = value(node.expr);
      return node.ops.every(({ type, expr }) => applyComparison(type, left, (left = value(expr))));
    }
    case 'Capture':
      return frame.capture(node.body);
    case 'Caller':
      return frame.define(node);
  }
}

export function findIn(table: Readonly<Record<string, Callable>>, kind: string, name: string): Callable {
  const found = own(table, name);
  if (!found) throw new Error(`there is no ${kind} named "${name}".${didYouMean(name, Object.keys(table))}`);
  return found;
}

function evaluateArguments(args: Arguments, value: (node: Expression) => Value): [Value[], Keywords] {
  const positional: Value[] = [];
  const keywords = new Map<string, Value>();
  for (const child of args.children) {
    if (child.typename === 'KeywordArgs') for (const pair of child.children) keywords.set(nameOf(pair.key), value(pair.value));
    else if (child.typename !== 'Spread') positional.push(value(child));
    else if (child.named) for (const [name, item] of asDict(value(child.value))) keywords.set(str(name), item);
    else positional.push(...items(value(child.value)));
  }
  return [positional, keywords];
}

export function nameOf(node: Arguments['children'][number]): string {
  if (node.typename !== 'Symbol') throw new Error('expected a name');
  return node.value;
}

function describe(node: Expression): string {
  if (node.typename === 'Symbol') return node.value;
  if (node.typename === 'Attribute') return `${describe(node.target)}.${node.name}`;
  return node.typename === 'Index' && node.index.typename === 'Literal' ? `${describe(node.target)}[${str(node.index.value)}]` : 'this value';
}
