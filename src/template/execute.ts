import { errorMessage } from '../host/errors.js';
import { didYouMean } from '../host/suggest.js';
import { checkArgumentCount, fitArgument } from './arguments.js';
import { TemplateError } from './errors.js';
import { formatValue } from './format.js';
import type { TemplateFunction } from './function.js';
import { builtinFunctions } from './functions/builtin.js';
import { checkCount, checkLength, nested, spend } from './limits.js';
import type { Branch, Command, Definition, Operand, Pipeline, Span, Statement } from './syntax/tree.js';
import { GoObject, isTrue, sortedEntries, typeName, type TemplateValue } from './value.js';

/** What reading an absent key gives: no value, nil, or an error. The first two differ only in `.absent.field`. */
export type MissingKey = 'invalid' | 'zero' | 'error';

export interface Runtime {
  readonly definitions: ReadonlyMap<string, Definition>;
  readonly functions: ReadonlyMap<string, TemplateFunction>;
  readonly missingKey: MissingKey;
  /** The text so far. */
  output: string;
}

type Jump = 'break' | 'continue' | undefined;

/** One run of one named template. */
export class Execution {
  private readonly variables: { readonly name: string; value: TemplateValue }[];
  /** What is being evaluated, for errors. */
  private at: Span = { start: 0, end: 0 };

  constructor(
    private readonly runtime: Runtime,
    private readonly definition: Definition,
    private readonly data: TemplateValue,
  ) {
    this.variables = [{ name: '$', value: data }];
  }

  run(): void {
    this.guarded(() => this.walk(this.definition.body, this.data));
  }

  /** The value of one pipeline, unprinted. */
  evaluate(pipeline: Pipeline): TemplateValue {
    return this.guarded(() => this.pipeline(pipeline, this.data));
  }

  private guarded<Result>(work: () => Result): Result {
    try {
      return nested(work);
    } catch (error) {
      if (error instanceof TemplateError) throw error;
      const { source } = this.definition;
      const text = source.text.slice(this.at.start, this.at.end);
      const overflow = error instanceof RangeError && error.message.includes('call stack');
      const reason = overflow ? 'templates or values are nested too deeply, or contain themselves' : errorMessage(error);
      const place = text ? `at <${text.length > 60 ? `${text.slice(0, 60)}...` : text}>: ` : '';
      throw new TemplateError(source, this.at.start, place + reason, error);
    }
  }

  private walk(statements: readonly Statement[], dot: TemplateValue): Jump {
    for (const statement of statements) {
      spend();
      switch (statement.kind) {
        case 'text':
          this.write(statement.text);
          break;
        case 'action': {
          const value = this.pipeline(statement.pipeline, dot);
          if (statement.pipeline.variables.length === 0) this.write(value === null ? '<no value>' : formatValue(value));
          break;
        }
        case 'template': {
          this.at = statement;
          const { definitions } = this.runtime;
          const called = definitions.get(statement.name);
          if (!called) throw new Error(`template "${statement.name}" not defined.${didYouMean(statement.name, definitions.keys())}`);
          new Execution(this.runtime, called, statement.pipeline ? this.pipeline(statement.pipeline, dot) : null).run();
          break;
        }
        case 'break':
        case 'continue':
          return statement.kind;
        default: {
          const jump = this.branch(statement, dot);
          if (jump) return jump;
        }
      }
    }
    return undefined;
  }

  private write(text: string): void {
    checkLength(this.runtime.output.length + text.length);
    // Each piece is a node of a rope until the end, so many small ones cost memory too.
    spend(2);
    this.runtime.output += text;
  }

  private branch(branch: Branch, dot: TemplateValue): Jump {
    const declared = this.variables.length;
    const value = this.pipeline(branch.pipeline, dot);
    const entered = branch.kind === 'range' ? this.range(branch, value) : isTrue(value);
    let jump: Jump;
    if (!entered) jump = this.walk(branch.otherwise, dot);
    else if (branch.kind !== 'range') jump = this.walk(branch.body, branch.kind === 'with' ? value : dot);
    this.variables.length = declared;
    return jump;
  }

  /** Whether there was anything to range over. */
  private range({ pipeline, body }: Branch, value: TemplateValue): boolean {
    const names = pipeline.variables;
    if (typeof value === 'bigint' && names.length > 1) throw new Error(`can't use ${value} to iterate over more than one variable`);
    const declared = this.variables.length;
    let entered = false;
    for (const [key, item] of entriesOf(value)) {
      spend(2);
      entered = true;
      names.forEach((name, index) => (this.variable(name).value = index === names.length - 1 ? item : key));
      const jump = this.walk(body, item);
      this.variables.length = declared;
      if (jump === 'break') break;
    }
    return entered;
  }

  private pipeline(pipeline: Pipeline, dot: TemplateValue): TemplateValue {
    let piped: TemplateValue | undefined;
    for (const command of pipeline.commands) {
      this.at = command;
      if (command.head.kind === 'constant' && command.head.value === null) throw new Error('nil is not a command');
      piped = this.operand(command.head, dot, command, piped);
    }
    const value = piped ?? null;
    for (const name of pipeline.variables) {
      if (pipeline.assigns) this.variable(name).value = value;
      else this.variables.push({ name, value });
    }
    return value;
  }

  private variable(name: string): { value: TemplateValue } {
    const index = this.variables.findLastIndex((variable) => variable.name === name);
    if (index < 0) throw new Error(`undefined variable: ${name}`);
    spend((this.variables.length - index) >> 4);
    return this.variables[index]!;
  }

  /** `command` is given when the operand is its head, and so takes its arguments. */
  private operand(operand: Operand, dot: TemplateValue, command?: Command, piped?: TemplateValue): TemplateValue {
    spend(1 + operand.fields.length);
    const args = command?.args ?? [];
    if (operand.fields.length > 0) return this.fields(operand, dot, args, piped);
    if (operand.kind === 'function') return this.call(operand.name, command ?? operand, dot, args, piped);
    if (args.length > 0 || piped !== undefined) throw new Error("can't give argument to non-function");
    return this.term(operand, dot);
  }

  private term(operand: Operand, dot: TemplateValue): TemplateValue {
    switch (operand.kind) {
      case 'constant':
        return operand.value;
      case 'dot':
        return dot;
      case 'variable':
        return this.variable(operand.name).value;
      case 'function':
        return this.call(operand.name, operand, dot, [], undefined);
      case 'group':
        return this.pipeline(operand.pipeline, dot);
    }
  }

  private fields(operand: Operand, dot: TemplateValue, args: readonly Operand[], piped: TemplateValue | undefined): TemplateValue {
    let receiver: TemplateValue | undefined = this.term(operand, dot) ?? undefined;
    for (const [index, name] of operand.fields.entries()) {
      const given = index < operand.fields.length - 1 ? [] : args.map((arg) => this.operand(arg, dot)).concat(piped === undefined ? [] : [piped]);
      this.at = operand;
      receiver = readField(receiver, name, given, this.runtime.missingKey);
    }
    return receiver ?? null;
  }

  private call(name: string, span: Span, dot: TemplateValue, args: readonly Operand[], piped: TemplateValue | undefined): TemplateValue {
    const called = this.runtime.functions.get(name)!;
    this.at = span;
    checkArgumentCount(name, called, args.length + Number(piped !== undefined));
    const stopsAt = called === builtinFunctions.and ? false : called === builtinFunctions.or ? true : undefined;
    const values: TemplateValue[] = [];
    for (const arg of args) {
      const value = this.operand(arg, dot);
      if (stopsAt !== undefined && isTrue(value) === stopsAt) return value;
      this.at = arg;
      values.push(fitArgument(called, values.length, value, arg.kind === 'constant'));
    }
    this.at = span;
    if (piped !== undefined) values.push(fitArgument(called, values.length, piped, false));
    for (const value of values) if (typeof value === 'string') spend(value.length >> 6);
    const result = called.call(values);
    if (typeof result === 'string') spend(checkLength(result.length) >> 4);
    else if (Array.isArray(result)) spend(checkCount(result.length) >> 3);
    return result;
  }
}

/** Undefined is Go's "no value", whose fields are again no value; those of nil are an error. */
function readField(receiver: TemplateValue | undefined, name: string, args: TemplateValue[], missingKey: MissingKey): TemplateValue | undefined {
  if (receiver === undefined) {
    if (missingKey === 'error') throw new Error(`nil data; no entry for key "${name}"`);
    return undefined;
  }
  if (receiver === null) throw new Error(`nil pointer evaluating interface {}.${name}`);
  if (receiver instanceof Map) {
    if (args.length > 0) throw new Error(`${name} is not a method but has arguments`);
    const value = receiver.get(name);
    if (value !== undefined || missingKey === 'invalid') return value;
    if (missingKey === 'zero') return null;
    throw new Error(`map has no entry for key "${name}".${didYouMean(name, receiver.keys())}`);
  }
  const member = receiver instanceof GoObject ? receiver.member(name, args) : undefined;
  if (member === undefined) throw new Error(`can't evaluate field ${name} in type ${typeName(receiver)}`);
  return member;
}

function* entriesOf(value: TemplateValue): Iterable<readonly [TemplateValue, TemplateValue]> {
  if (typeof value === 'bigint') for (let index = 0n; index < value; index++) yield [index, index];
  else if (Array.isArray(value)) for (const [index, item] of value.entries()) yield [BigInt(index), item];
  else if (value instanceof Map) yield* sortedEntries(value);
  else if (value !== null) throw new Error(`range can't iterate over a value of type ${typeName(value)}`);
}
