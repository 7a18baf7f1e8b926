import { evaluate, located, nameOf, type Frame } from './expressions.js';
import { checkSize } from './limits.js';
import type { Body, Expression, Loop, Macro, Statement } from './tree.js';
import { dict, items, PyObject, repr, str, truthy, tuple, type Callable, type Value } from './value.js';

/** What all the scopes of one rendering share. */
export interface Rendering extends Pick<Frame, 'strict' | 'filters' | 'tests'> {
  global(name: string): Value;
  load(name: string): Body | undefined;
  /** Is told what a `yield` tag goes over; returns whether to render the tag's body. */
  onYield(name: string, values: Value[]): boolean;
}

type Jump = 'break' | 'continue' | undefined;
type Blocks = Map<string, { body: Body; file: string }[]>;
type Sink = { text: string };

/** The variables of a template, or of a loop's or a macro's body, and the statements that run in it. */
export class Scope implements Frame {
  readonly strict: boolean;
  readonly filters: Frame['filters'];
  readonly tests: Frame['tests'];
  private readonly variables = new Map<string, Value>();
  private extended: string | undefined;

  constructor(
    private readonly rendering: Rendering,
    public file: string,
    private readonly parent?: Scope,
    private readonly blocks: Blocks = new Map(),
  ) {
    ({ strict: this.strict, filters: this.filters, tests: this.tests } = rendering);
  }

  /** Renders a whole template, and those that it extends. */
  render(body: Body): string {
    const sink = { text: '' };
    this.run(body, sink);
    if (this.extended === undefined) return sink.text;
    const name = this.extended;
    const above = located({ lineno: 0 }, this, () => this.require(name));
    [this.file, this.extended] = [name, undefined];
    return sink.text + located({ lineno: 0 }, this, () => this.render(above));
  }

  lookup(name: string): Value {
    if (this.variables.has(name)) return this.variables.get(name);
    return this.parent ? this.parent.lookup(name) : this.rendering.global(name);
  }

  capture(body: Body): string {
    return this.child().render(body);
  }

  define({ args, body }: Macro): Callable {
    const parameters = args.children.flatMap((child): [string, Expression | undefined][] =>
      child.typename === 'KeywordArgs' ? child.children.map((pair) => [nameOf(pair.key), pair.value]) : [[nameOf(child), undefined]],
    );
    const { file } = this;
    return (values, keywords) => {
      const scope = this.child(file);
      const spare = new Map(keywords);
      for (const [index, [name, fallback]] of [...parameters, ['caller', undefined] as const].entries()) {
        const given = index < Math.min(values.length, parameters.length) ? values[index] : keywords.get(name);
        scope.variables.set(name, given === undefined && fallback ? evaluate(fallback, scope) : given);
        spare.delete(name);
      }
      scope.variables.set('varargs', tuple(values.slice(parameters.length))).set('kwargs', spare);
      return scope.render(body);
    };
  }

  private child(file = this.file): Scope {
    return new Scope(this.rendering, file, this, this.blocks);
  }

  private run(node: Statement, sink: Sink): Jump {
    if (node.typename !== 'NodeList') return located(node, this, () => this.execute(node, sink));
    for (const child of node.children) {
      const jump = this.run(child, sink);
      if (jump) return jump;
    }
    return undefined;
  }

  private execute(node: Exclude<Statement, Body>, sink: Sink): Jump {
    switch (node.typename) {
      case 'Output':
        // After `extends`, a template only supplies blocks and variables.
        for (const child of this.extended === undefined ? node.children : []) sink.text = checkSize(sink.text + str(evaluate(child, this)));
        break;
      case 'If': {
        const branch = truthy(evaluate(node.cond, this)) ? node.body : node.else_;
        return branch ? this.run(branch, sink) : undefined;
      }
      case 'For':
        return this.loop(node, sink);
      case 'Jump':
        return node.kind;
      case 'Set':
        this.assign(node.target, evaluate(node.value, this, true));
        break;
      case 'With': {
        const scope = this.child();
        for (const pair of node.pairs) scope.assign(pair.key, evaluate(pair.value, this, true));
        return scope.run(node.body, sink);
      }
      case 'Do':
        evaluate(node.value, this);
        break;
      case 'Yield':
        return this.rendering.onYield(node.name, items(evaluate(node.over, this))) ? this.run(node.body, sink) : undefined;
      case 'Macro':
        this.variables.set(node.name.value, this.define(node));
        break;
      case 'Extends':
        this.extended = str(evaluate(node.template, this));
        break;
      case 'Block': {
        const name = node.name.value;
        const versions = this.blocks.get(name) ?? [];
        if (!versions.some(({ body }) => body === node.body)) this.blocks.set(name, [...versions, { body: node.body, file: this.file }]);
        if (this.extended === undefined) sink.text += this.renderBlock(name, 0);
        break;
      }
      case 'Include': {
        const names = [evaluate(node.template, this)].flat().map(str);
        const name = names.find((candidate) => this.rendering.load(candidate)) ?? (node.ignoreMissing ? undefined : names.join(', '));
        if (name !== undefined) sink.text += new Scope(this.rendering, name, this).render(this.require(name));
        break;
      }
      case 'Import':
        this.variables.set(node.target.value, new PyObject(this.importFrom(node.template), ''));
        break;
      case 'FromImport': {
        const exported = this.importFrom(node.template);
        for (const name of node.names.children) {
          const [from, to] = name.typename === 'Pair' ? [name.key, name.value] : [name, name];
          this.variables.set(to.value, exported.get(from.value));
        }
        break;
      }
      default:
        throw new Error('this tag is not part of Jinja');
    }
    return undefined;
  }

  private loop({ target, over, filter, body, otherwise }: Loop, sink: Sink): Jump {
    const enter = (item: Value): Scope => this.child().assign(target, item);
    const all = items(evaluate(over, this)).filter((item) => !filter || truthy(evaluate(filter, enter(item))));
    for (const [index, item] of all.entries()) {
      const scope = enter(item);
      scope.variables.set('loop', loopState(all, index));
      if (scope.run(body, sink) === 'break') break;
    }
    return all.length === 0 && otherwise ? this.run(otherwise, sink) : undefined;
  }

  private assign(target: Expression, value: Value): this {
    if (target.typename === 'Tuple') {
      const parts = items(value);
      if (parts.length !== target.children.length) throw new Error(`cannot unpack ${repr(value)} into ${target.children.length} names`);
      for (const [index, part] of target.children.entries()) this.assign(part, parts[index]);
    } else if (target.typename === 'Attribute') {
      const holder = evaluate(target.target, this);
      if (!(holder instanceof PyObject && holder.members.set)) throw new Error('only a namespace has attributes that can be set');
      holder.members.set(target.name, value);
    } else this.variables.set(nameOf(target), value);
    return this;
  }

  private renderBlock(name: string, level: number): string {
    const version = this.blocks.get(name)?.[level];
    if (!version) throw new Error(`no template above has a block named "${name}"`);
    const scope = this.child(version.file);
    scope.variables.set('super', () => this.renderBlock(name, level + 1));
    return scope.render(version.body);
  }

  private importFrom(template: Expression): Map<string, Value> {
    const name = str(evaluate(template, this));
    const scope = new Scope(this.rendering, name, this);
    scope.render(this.require(name));
    return scope.variables;
  }

  private require(name: string): Body {
    const body = this.rendering.load(name);
    if (!body) throw new Error(`the template ${name} was not found`);
    return body;
  }
}

function loopState(all: readonly Value[], index: number): PyObject {
  const [at, length] = [BigInt(index), BigInt(all.length)];
  const cycle: Callable = (values) => values[index % values.length];
  const members = { index: at + 1n, index0: at, revindex: length - at, revindex0: length - at - 1n, first: index === 0, last: at + 1n === length };
  return new PyObject(dict({ ...members, length, previtem: all[index - 1], nextitem: all[index + 1], depth: 1n, depth0: 0n, cycle }), '<loop>');
}
