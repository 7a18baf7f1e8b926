import { TfoError } from '../../host/errors.js';
import { limits } from '../../host/limits.js';
import { sortedEntries, typeName, type TemplateMap, type TemplateValue } from '../../template/value.js';
import { refuse } from '../errors.js';
import type { Step, Variables } from '../taskfile/model.js';
import type { Scope } from './scope.js';

/** The variables that each round of a step adds: one round with none for a step that has no `for`. */
export function roundsOf({ loop, place }: Step, scope: Scope, files: (kind: 'sources' | 'generates') => string[]): TemplateMap[] {
  if (!loop) return [new Map()];
  const each = (items: readonly TemplateValue[]): TemplateMap[] => items.map((item) => new Map([[loop.as, item]]));
  if (loop.kind === 'list') return each(scope.evaluate(loop.items) as TemplateValue[]);
  if (loop.kind === 'matrix') return each(combinations(loop.rows, scope));
  if (loop.kind !== 'variable') return each(files(loop.kind));
  const value = scope.values.get(loop.name) ?? [];
  if (typeof value === 'string') return each(loop.split ? value.split(loop.split) : value.split(/\s+/).filter(Boolean));
  if (Array.isArray(value)) return each(value);
  if (value instanceof Map) return sortedEntries(value).map(([key, item]) => new Map([['KEY', key], [loop.as, item]]));
  return refuse('invalidTaskfile', `${place}: "for" needs a string, a list or a map, but ${loop.name} is of type ${typeName(value)}.`);
}

function combinations(rows: Variables, scope: Scope): TemplateMap[] {
  let result: TemplateMap[] = [new Map()];
  for (const [name, row] of rows) {
    const items = scope.evaluate(row);
    if (!Array.isArray(items) && scope.forgiving) return [];
    if (!Array.isArray(items)) refuse('invalidTaskfile', `${row.place}: the matrix row ${name} must be a list, not of type ${typeName(items)}.`);
    if (result.length * items.length > limits.collectionSize / 10) {
      throw new TfoError(`${row.place}: the matrix has more than ${limits.collectionSize / 10} combinations, which is the limit.`);
    }
    result = result.flatMap((partial) => items.map((item) => new Map([...partial, [name, item]])));
  }
  return result;
}
