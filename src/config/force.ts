// Evaluates what nothing may read. People rely on the commands and the errors in such places.
import { DiagnosticError } from '../hcl/index.js';
import { errorCode, TfoError } from '../host/errors.js';
import { nodesOf } from './includes.js';
import type { Layer } from './layer.js';
import { awaitOutputs } from './outputs.js';
import { blockSpecs, dependencySpec, settingsSpec } from './schema.js';
import { globalVariable } from './scope.js';
import type { Section } from './sections.js';
import type { Unit } from './unit.js';

/** Runs one step. It may catch the step's fault, so that the others still run; it then gives undefined. */
export type Attempt = <T>(step: () => T) => T | undefined;

export function evaluateAll(unit: Unit): void {
  unit.remember('all', () => {
    checkFiles(unit);
    evaluateEach(unit, (step) => step());
  });
}

/** Locals first, because their commands may log in or write files; then all outputs at once; then the rest. */
export function evaluateEach(unit: Unit, attempt: Attempt): void {
  const layers = attempt(() => effectiveLayers(unit)) ?? attempt(() => [unit.root]) ?? [];
  for (const layer of layers) for (const name of attempt(() => layer.locals.keys()) ?? []) attempt(() => layer.local(name));
  attempt(() => awaitOutputs(unit.sections(dependencySpec)));
  const globals = attempt(() => globalVariable(unit));
  for (const name of globals?.names() ?? []) attempt(() => globals!.get(name, unit.root.file.body));
  const visit = (section: Section): void => {
    for (const field of section.fields.values()) attempt(() => field.value());
    section.nested.forEach(visit);
  };
  for (const layer of layers) {
    attempt(() => layer.sections(settingsSpec))?.forEach(visit);
    for (const spec of blockSpecs) attempt(() => layer.sections(spec))?.forEach(visit);
  }
}

/** An Attempt that hands each fault of the user's to `note`. */
export function noting(note: (error: Error) => void): Attempt {
  return (step) => {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof TfoError) && errorCode(error) === undefined) throw error;
      note(error as Error);
      return undefined;
    }
  };
}

/** Throws for an unknown block or attribute in the unit or in a file that it merges or exposes. */
export function checkFiles(unit: Unit): void {
  unit.root.file.check();
  for (const { layer, include, merged } of nodesOf(unit.tree())) {
    try {
      if (merged || include?.expose) layer.file.check();
    } catch (error) {
      throw error instanceof DiagnosticError && include ? error.via('included by', include.range) : error;
    }
  }
  unit.autoinclude()?.file.check();
}

/** The files that are merged or exposed, weakest first. */
function effectiveLayers(unit: Unit): Layer[] {
  const layers = nodesOf(unit.tree())
    .filter(({ merged, include }) => merged || include?.expose)
    .map(({ layer }) => layer);
  const auto = unit.autoinclude();
  return auto ? [...layers, auto] : layers;
}
