import { didYouMean } from '../../host/suggest.js';
import { DiagnosticError, diagnosticError, type SourceRange } from '../diagnostics.js';
import type { Expression, Index, Template, Variable } from '../syntax/tree.js';
import { checkStringLength } from '../value/errors.js';
import { inheritMark, markSensitive } from '../value/marks.js';
import { withinLimits } from '../value/measure.js';
import { STRING } from '../value/types.js';
import { objectValue, stringValue, tupleValue, UNKNOWN, unknownValue, type Value } from '../value/values.js';
import { getAttribute, getIndex, missingAttribute } from './access.js';
import { evaluateCall } from './call.js';
import { evaluateFor, evaluateObject, evaluateSplat, evaluateTemplateFor, SPLAT_ITEM } from './collections.js';
import { evaluateConditional } from './conditional.js';
import { located, requirePrimitive, type Frame } from './frame.js';
import { evaluateBinary, evaluateUnary } from './operators.js';
import type { Namespace, Scope } from './scope.js';

/** Throws a DiagnosticError for the first fault. Other exceptions from the scope and its functions pass through. */
export function evaluate(expression: Expression, scope: Scope): Value {
  if (expression.kind === 'literal') return expression.value;
  try {
    return new Evaluator(scope).evaluate(expression);
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    const detail = 'This expression and those that it refers to are nested too deeply to evaluate.';
    throw new DiagnosticError({ summary: 'Nested too deeply', detail, range: expression, fatal: true });
  }
}

/** The whole value of a namespace. */
export function materialize(source: Value | Namespace, range: SourceRange): Value {
  if (source.kind !== 'namespace') return source;
  if (source.whole) return source.whole(range);
  const entries = new Map<string, Value>();
  for (const name of source.names()) {
    const member = source.get(name, range);
    if (member) entries.set(name, materialize(member, range));
  }
  return objectValue(entries);
}

interface Binding {
  readonly name: string;
  readonly value: Value;
  readonly outer: Binding | undefined;
}

class Evaluator implements Frame {
  constructor(readonly scope: Scope, private readonly bindings?: Binding) {}

  bind(name: string, value: Value): Frame {
    return new Evaluator(this.scope, { name, value, outer: this.bindings });
  }

  evaluate(node: Expression): Value {
    switch (node.kind) {
      case 'literal':
        return node.value;
      case 'variable':
      case 'attribute':
      case 'index':
      case 'parentheses':
        return materialize(this.resolve(node), node);
      case 'splat-item':
        return this.bound(SPLAT_ITEM)!;
      case 'conditional':
        return evaluateConditional(node, this);
      case 'unary':
        return evaluateUnary(node, this);
      case 'binary':
        return evaluateBinary(node, this);
      case 'invalid':
        throw diagnosticError(node.summary, node.detail, node);
      default:
        try {
          return withinLimits(this.build(node));
        } catch (error) {
          throw located(error, 'Invalid value', 'This cannot be computed', node);
        }
    }
  }

  /** The expressions whose result can be larger than their parts. */
  private build(node: Expression & { kind: 'template' | 'template-for' | 'tuple' | 'object' | 'for' | 'splat' | 'call' }): Value {
    switch (node.kind) {
      case 'template':
        return this.template(node);
      case 'template-for':
        return evaluateTemplateFor(node, this);
      case 'tuple':
        return tupleValue(node.items.map((item) => this.evaluate(item)));
      case 'object':
        return evaluateObject(node, this);
      case 'for':
        return evaluateFor(node, this);
      case 'splat':
        return evaluateSplat(node, this);
      case 'call':
        return evaluateCall(node, this);
    }
  }

  /** Follows a traversal without computing the namespaces that it passes through. */
  private resolve(node: Expression): Value | Namespace {
    switch (node.kind) {
      case 'variable':
        return this.bound(node.name) ?? this.scope.variable(node.name, node) ?? this.unknownVariable(node);
      case 'attribute': {
        const target = this.resolve(node.target);
        if (target.kind !== 'namespace') return getAttribute(target, node.name, node);
        return target.get(node.name, node) ?? missingAttribute(node.name, target.names(), node);
      }
      case 'index':
        return this.index(node);
      case 'parentheses':
        return this.resolve(node.inner);
      default:
        return this.evaluate(node);
    }
  }

  private index(node: Index): Value | Namespace {
    const target = this.resolve(node.target);
    const key = this.evaluate(node.key);
    if (target.kind !== 'namespace' || key.sensitive) return getIndex(materialize(target, node.target), key, node);
    const name = requirePrimitive(key, 'string', 'Invalid index', 'The key', node.key);
    if (name.kind === 'unknown') return inheritMark(UNKNOWN, key);
    return target.get(name.value, node) ?? missingAttribute(name.value, target.names(), node);
  }

  private bound(name: string): Value | undefined {
    let binding = this.bindings;
    while (binding && binding.name !== name) binding = binding.outer;
    return binding?.value;
  }

  private unknownVariable(node: Variable): never {
    const names = [...(this.scope.variableNames?.() ?? []), 'true', 'false', 'null'];
    for (let binding = this.bindings; binding; binding = binding.outer) names.push(binding.name);
    throw diagnosticError('Unknown variable', `There is no variable named "${node.name}".${didYouMean(node.name, names)}`, node);
  }

  private template(node: Template): Value {
    let text = '';
    let known = true;
    let sensitive = false;
    for (const part of node.parts) {
      const value = requirePrimitive(this.evaluate(part), 'string', 'Invalid template interpolation value', 'The value', part);
      if (value.sensitive) sensitive = true;
      if (value.kind === 'unknown') known = false;
      else checkStringLength((text += value.value).length);
    }
    return markSensitive(known ? stringValue(text) : unknownValue(STRING), sensitive);
  }
}
