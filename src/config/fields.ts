// Reads the fields of a merged block as plain data, refusing unknowns.
import { diagnosticError, formatNum, isMapping, isSequence, NULL, type SourceRange, type Value } from '../hcl/index.js';
import { registerSensitive } from '../hcl/value/secrets.js';
import { entriesOf } from './combine.js';
import { sectionName, type Section } from './sections.js';
import { requireKnown } from './unknowns.js';

export class Fields {
  constructor(readonly section: Section | undefined) {}

  range(name: string): SourceRange | undefined {
    return this.section?.fields.get(name)?.range;
  }

  value(name: string, depth?: 'outermost'): Value {
    const field = this.section?.fields.get(name);
    if (!field) return NULL;
    const value = requireKnown(this.section!.layer.evaluation, this.#title(name), field.range, () => field.value(), depth);
    registerSensitive(value);
    return value;
  }

  /** Undefined for null and for "". */
  text(name: string): string | undefined {
    return this.exactText(name) || undefined;
  }

  exactText(name: string): string | undefined {
    const value = this.value(name);
    return value.kind === 'string' ? value.value : undefined;
  }

  flag(name: string): boolean | undefined {
    const value = this.value(name);
    return value.kind === 'bool' ? value.value : undefined;
  }

  count(name: string): number | undefined {
    const value = this.value(name);
    if (value.kind !== 'number') return undefined;
    if (typeof value.value !== 'number' || value.value < 0)
      throw this.invalid(name, `must be a whole number that is not negative, not ${formatNum(value.value)}`);
    return value.value;
  }

  texts(name: string): string[] {
    const value = this.value(name);
    return isSequence(value) ? value.items.map((item) => this.#element(name, item)) : [];
  }

  textMap(name: string): Record<string, string> {
    return Object.fromEntries([...(this.mapping(name) ?? [])].map(([key, item]) => [key, this.#element(name, item)]));
  }

  mapping(name: string, depth?: 'outermost'): ReadonlyMap<string, Value> | undefined {
    const value = this.value(name, depth);
    return isMapping(value) ? entriesOf(value) : undefined;
  }

  invalid(name: string, complaint: string): Error {
    return diagnosticError('Unsuitable value', `${this.#title(name)} ${complaint}.`, this.range(name) ?? this.section?.range);
  }

  #element(name: string, item: Value): string {
    if (item.kind !== 'string') throw this.invalid(name, 'must not hold null');
    return item.value;
  }

  #title(name: string): string {
    const owner = sectionName(this.section!);
    return owner ? `${owner}.${name}` : name;
  }
}
