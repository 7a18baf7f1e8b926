// Filters for things that are chosen before, or without, any graph: files to format and stacks to generate.
import { TfoError } from '../../host/errors.js';
import { relativePosix } from '../../host/paths.js';
import type { SelectionOptions } from '../selection.js';
import { plainTest } from './evaluate.js';
import { gatherQueries } from './gather.js';
import type { Query, Term } from './syntax.js';

type PathTest = (path: string) => boolean;

/** Matches the names and paths of files. */
export function fileFilter(workingDir: string, options: SelectionOptions): PathTest {
  return plainFilter(workingDir, options, 'unit', () => true);
}

/** Matches the folders of stacks. Only queries that say `type=stack` count: the others are about the units that will be generated. */
export function stackFilter(workingDir: string, options: SelectionOptions): PathTest {
  const isType = (term: Term, type: string): boolean => term.kind === 'type' && term.value === type;
  const aimsAtStacks = (query: Query): boolean => query.some((term) => isType(term, 'stack') || (term.kind === 'not' && isType(term.term, 'unit')));
  // A term that needs the graph cannot be answered yet. Generating too much is harmless; too little is not.
  const isPlain = (term: Term): boolean => (term.kind === 'not' ? isPlain(term.term) : plainTest(term, workingDir) !== undefined);
  return plainFilter(workingDir, options, 'stack', (query) => aimsAtStacks(query) && query.every(isPlain));
}

function plainFilter(workingDir: string, options: SelectionOptions, type: 'unit' | 'stack', counts: (query: Query) => boolean): PathTest {
  const compile = (term: Term): PathTest => {
    if (term.kind === 'not') {
      const inner = compile(term.term);
      return (path) => !inner(path);
    }
    const test = plainTest(term, workingDir);
    if (!test) throw new TfoError(`A ${term.kind} filter selects units, but this command works on files. Filter by name or path.`);
    return (path) => test({ type, external: false, dir: path, name: relativePosix(workingDir, path) });
  };
  const queries = gatherQueries(workingDir, options);
  const including = queries.including.filter(counts).map((query) => query.map(compile));
  const excluding = queries.excluding.filter(counts).flat().map(compile);
  return (path) => (including.length === 0 || including.some((tests) => tests.every((test) => test(path)))) && excluding.every((test) => test(path));
}
