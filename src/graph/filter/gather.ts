import { resolve } from 'node:path';
import { TfoError } from '../../host/errors.js';
import { isFile } from '../../host/files.js';
import { readTextFile } from '../../host/text.js';
import type { SelectionOptions } from '../selection.js';
import { parseFilter } from './parse.js';
import type { Query, Term } from './syntax.js';

export interface Queries {
  /** Their results are joined. With none, everything is selected. */
  readonly including: readonly Query[];
  /** Queries made only of negations; they refine the joined result. */
  readonly excluding: readonly Query[];
}

/** Every flag and file that is a filter by another name, as queries. */
export function gatherQueries(workingDir: string, options: SelectionOptions): Queries {
  const path = (value: string): Term => ({ kind: 'path', value });
  const filterLines = options.filtersFile === false ? [] : linesOf(workingDir, options.filtersFile, '.terragrunt-filters');
  const excluded = [...(options.excludeUnits ?? []), ...linesOf(workingDir, options.excludesFile, '.terragrunt-excludes').map((line) => line.text)];
  const terms: Term[] = [
    ...(options.includeUnits ?? []).map(path),
    ...(options.includeUnitsWithDependencies ?? []).map((glob): Term => ({ kind: 'graph', target: path(glob), dependencies: {} })),
    ...excluded.map((glob): Term => ({ kind: 'not', term: path(glob) })),
    ...(options.unitsReading ?? []).map((value): Term => ({ kind: 'reading', value })),
  ];
  if (options.affected !== undefined) terms.push({ kind: 'git', from: options.affected });
  if (options.filterAffected) terms.push({ kind: 'git', from: '', to: 'HEAD' });
  if (options.external === false) terms.push({ kind: 'not', term: { kind: 'external', value: 'true' } });
  const queries = [
    ...(options.filters ?? []).map((text) => parseFilter(text)),
    ...filterLines.map(({ text, origin }) => parseFilter(text, origin)),
    ...terms.map((term) => [term]),
  ];
  const onlyExcludes = (query: Query): boolean => query.every((term) => term.kind === 'not');
  return { including: queries.filter((query) => !onlyExcludes(query)), excluding: queries.filter(onlyExcludes) };
}

/** A file that the user named must exist; the usual one need not. */
function linesOf(workingDir: string, named: string | undefined, usual: string): { text: string; origin: string }[] {
  const name = named ?? usual;
  const path = resolve(workingDir, name);
  if (!isFile(path)) {
    if (name === usual) return [];
    throw new TfoError(`The file ${path} does not exist.`);
  }
  const lines = readTextFile(path).split(/\r\n?|\n/).map((text, index) => ({ text: text.trim(), origin: `${name}:${index + 1}` }));
  return lines.filter(({ text }) => text !== '' && !text.startsWith('#'));
}
