// Go's text/template.
import { TfoError } from '../host/errors.js';
import { TemplateError } from './errors.js';
import { Execution, type MissingKey, type Runtime } from './execute.js';
import type { TemplateFunction, TemplateFunctions } from './function.js';
import { builtinFunctions } from './functions/builtin.js';
import { parseTemplate } from './syntax/parser.js';
import { isBlank, type Definition } from './syntax/tree.js';
import type { TemplateValue } from './value.js';

export interface TemplateOptions {
  /** Beyond Go's own, which they may replace. */
  readonly functions?: TemplateFunctions;
  readonly missingKey?: MissingKey;
}

/** Every fault, in parsing or in running, is a `TemplateError`. */
export function renderTemplate(name: string, source: string, data: TemplateValue, options: TemplateOptions = {}): string {
  return source.includes('{{') ? new TemplateSet(options).parse(name, source).render(name, data) : source;
}

/** The value of a pipeline that is written without braces, such as `index .LIST 0`. */
export function evaluatePipeline(name: string, pipeline: string, data: TemplateValue, options: TemplateOptions = {}): TemplateValue {
  return new TemplateSet(options).parse(name, `{{${pipeline}}}`).evaluate(name, data);
}

const noFunctions: TemplateFunctions = {};
const tables = new WeakMap<TemplateFunctions, ReadonlyMap<string, TemplateFunction>>();

/** Templates that can call one another by name. */
export class TemplateSet {
  private readonly definitions = new Map<string, Definition>();
  private readonly functions: ReadonlyMap<string, TemplateFunction>;
  private readonly missingKey: MissingKey;

  constructor({ functions = noFunctions, missingKey = 'invalid' }: TemplateOptions = {}) {
    this.functions = tables.get(functions) ?? new Map(Object.entries({ ...builtinFunctions, ...functions }));
    tables.set(functions, this.functions);
    this.missingKey = missingKey;
  }

  /** Adds a template and those that it defines. Each replaces an earlier one of its name, unless it is blank. */
  parse(name: string, text: string): this {
    for (const [defined, definition] of parseTemplate({ name, text }, this.functions)) {
      if (!this.has(defined) || !isBlank(definition.body)) this.definitions.set(defined, definition);
    }
    return this;
  }

  has(name: string): boolean {
    return this.definitions.has(name);
  }

  render(name: string, data: TemplateValue): string {
    const runtime = this.runtime();
    new Execution(runtime, this.definition(name), data).run();
    return runtime.output;
  }

  /** The value, not the text, of a template that is a single action. */
  evaluate(name: string, data: TemplateValue): TemplateValue {
    const definition = this.definition(name);
    const [statement, ...others] = definition.body;
    if (statement?.kind !== 'action' || others.length > 0) throw new TemplateError(definition.source, 0, 'expected a single pipeline');
    return new Execution(this.runtime(), definition, data).evaluate(statement.pipeline);
  }

  private definition(name: string): Definition {
    const definition = this.definitions.get(name);
    if (!definition) throw new TfoError(`There is no template named "${name}".`);
    return definition;
  }

  private runtime(): Runtime {
    return { definitions: this.definitions, functions: this.functions, missingKey: this.missingKey, output: '' };
  }
}
