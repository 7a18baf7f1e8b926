// Evaluates what nothing may read. People rely on the commands and the errors in such places.
import { DiagnosticError } from '../hcl/index.js';
import { nodesOf } from './includes.js';
import type { Layer } from './layer.js';
import { awaitOutputs } from './outputs.js';
import { blockSpecs, dependencySpec, settingsSpec } from './schema.js';
import { globalVariable } from './scope.js';
import type { Section } from './sections.js';
import type { Unit } from './unit.js';

/** Locals first, because their commands may log in or write files; then all outputs at once; then the rest. */
export function evaluateAll(unit: Unit): void {
  unit.remember('all', () => {
    checkFiles(unit);
    const layers = effectiveLayers(unit);
    for (const layer of layers) for (const name of layer.locals.keys()) layer.local(name);
    awaitOutputs(unit.sections(dependencySpec));
    const globals = globalVariable(unit);
    for (const name of globals.names()) globals.get(name, unit.root.file.body);
    for (const layer of layers) for (const spec of [settingsSpec, ...blockSpecs]) layer.sections(spec).forEach(evaluateSection);
  });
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
export function effectiveLayers(unit: Unit): Layer[] {
  const layers = nodesOf(unit.tree()).filter(({ merged, include }) => merged || include?.expose).map(({ layer }) => layer);
  const auto = unit.autoinclude();
  return auto ? [...layers, auto] : layers;
}

function evaluateSection(section: Section): void {
  for (const field of section.fields.values()) field.value();
  section.nested.forEach(evaluateSection);
}
