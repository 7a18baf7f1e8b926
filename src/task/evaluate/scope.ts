import type { Environment } from '../../host/environment.js';
import { errorMessage, TfoError } from '../../host/errors.js';
import { registerSecret } from '../../host/secrets.js';
import { TemplateError } from '../../template/errors.js';
import { formatValue } from '../../template/format.js';
import type { TemplateFunctions } from '../../template/function.js';
import { evaluatePipeline, renderTemplate } from '../../template/template.js';
import type { TemplateMap, TemplateValue } from '../../template/value.js';
import type { Place, Variable } from '../taskfile/model.js';

export const mask = '*****';

/** The variables that templates see at one point. */
export class Scope {
  private constructor(
    private readonly functions: TemplateFunctions,
    readonly values: TemplateMap,
    readonly secrets: Set<string>,
    /** For a look at a task whose commands have not run: a template that fails for want of their output stays as it is. */
    readonly forgiving: boolean,
  ) {}

  static ofEnvironment(env: Environment, functions: TemplateFunctions): Scope {
    return new Scope(functions, new Map(Object.entries(env).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]))), new Set(), false);
  }

  /** The same variables, not a copy. */
  lenient(): Scope {
    return new Scope(this.functions, this.values, this.secrets, true);
  }

  with(more: Iterable<readonly [string, TemplateValue]>): Scope {
    return new Scope(this.functions, new Map([...this.values, ...more]), this.secrets, this.forgiving);
  }

  set(name: string, value: TemplateValue, secret = false): void {
    this.values.set(name, value);
    if (!secret) return;
    this.secrets.add(name);
    if (value !== null) registerSecret(formatValue(value));
  }

  render(text: string, place: Place): string {
    if (!text.includes('{{')) return text;
    return this.attempt(place, text, () => renderTemplate('', text, this.values, { functions: this.functions }).replaceAll('<no value>', ''));
  }

  /** Like `render`, with a mask for each secret, so that not even something made from one shows. */
  renderMasked(text: string, place: Place): string {
    return this.with([...this.secrets].map((name) => [name, mask])).lenient().render(text, place);
  }

  /** For `sh`, the command. */
  evaluate(variable: Variable): TemplateValue {
    const { place } = variable;
    switch (variable.kind) {
      case 'literal':
        return variable.value;
      case 'template':
        return this.renderDeeply(variable.value, place);
      case 'sh':
        return this.render(variable.text, place);
      case 'ref':
        return this.attempt<TemplateValue>(place, null, () => evaluatePipeline('', variable.text, this.values, { functions: this.functions }));
    }
  }

  /** The variables that can be put in an environment. */
  exported(): Record<string, string> {
    return Object.fromEntries([...this.values].flatMap(([name, value]) => (typeof value === 'object' ? [] : [[name, formatValue(value)]])));
  }

  private renderDeeply(value: TemplateValue, place: Place): TemplateValue {
    if (typeof value === 'string') return this.render(value, place);
    if (Array.isArray(value)) return value.map((item) => this.renderDeeply(item, place));
    return value instanceof Map ? new Map([...value].map(([key, item]) => [key, this.renderDeeply(item, place)])) : value;
  }

  private attempt<Result>(place: Place, fallback: Result, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (this.forgiving) return fallback;
      throw new TfoError(`${place}: ${error instanceof TemplateError ? error.reason : errorMessage(error)}`, { cause: error });
    }
  }
}
