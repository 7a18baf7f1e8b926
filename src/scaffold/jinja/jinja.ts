// Jinja as Copier sets it up. Nunjucks' compiler is not used: it turns a template into JavaScript, which gives it JavaScript's
// truth, equality and printing, and lets an untrusted template run any code.
import { ansibleFilters } from './ansible-filters.js';
import { collectionFilters } from './collection-filters.js';
import { globals } from './globals.js';
import { parseJinja } from './parse.js';
import { Scope, type Rendering } from './statements.js';
import { tests } from './tests.js';
import { textFilters } from './text-filters.js';
import { defaultSyntax, type Syntax } from './tokens.js';
import type { Body } from './tree.js';
import { own, type Callable, type Value } from './value.js';

export interface JinjaOptions {
  readonly syntax?: Syntax;
  /** Whether using an undefined value is an error. */
  readonly strict?: boolean;
  /** The text of an included template, if there is one of that name. */
  readonly read?: (name: string) => string | undefined;
}

export type Context = ReadonlyMap<string, Value>;

export class Jinja {
  private readonly filters: Record<string, Callable> = { ...textFilters, ...ansibleFilters };
  private readonly included = new Map<string, Body | undefined>();

  constructor(private readonly options: JinjaOptions = {}) {
    Object.assign(this.filters, collectionFilters(this.filters));
  }

  /** `name` is what errors call the template. */
  render(source: string, name: string, context: Context, onYield: Rendering['onYield'] = refuseYield): string {
    const rendering: Rendering = {
      strict: this.options.strict ?? false,
      filters: this.filters,
      tests,
      global: (variable) => (context.has(variable) ? context.get(variable) : own(globals, variable)),
      load: (other) => this.load(other),
      onYield,
    };
    return new Scope(rendering, name).render(this.parse(source, name));
  }

  private parse(source: string, name: string): Body {
    return parseJinja(source, name, this.options.syntax ?? defaultSyntax);
  }

  private load(name: string): Body | undefined {
    if (!this.included.has(name)) {
      const source = this.options.read?.(name);
      this.included.set(name, source === undefined ? undefined : this.parse(source, name));
    }
    return this.included.get(name);
  }
}

function refuseYield(): never {
  throw new Error('yield is only allowed in the name of a file or folder');
}
