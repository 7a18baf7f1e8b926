// Every fault of a unit that can be found without state.
import { DiagnosticError, type Diagnostic } from '../../hcl/index.js';
import { decodeCatalog, decodeErrors, decodeExclude, decodeState } from '../decode.js';
import { dependencyTargets } from '../dependencies.js';
import { engineError } from '../errors.js';
import type { Evaluation } from '../evaluation.js';
import { featureValues } from '../features.js';
import { checkFiles, evaluateEach, noting } from '../force.js';
import { blockSpecs, engineSpec } from '../schema.js';
import { ifKnown } from '../shape.js';
import type { DependencyTarget } from '../unit-config.js';
import type { Unit } from '../unit.js';

export interface Findings {
  /** The same fault may be listed more than once. */
  readonly faults: readonly Diagnostic[];
  readonly missingDependencies: readonly DependencyTarget[];
}

/** Give an evaluation without an outputs source. */
export function validateUnit(evaluation: Evaluation): Promise<Findings> {
  const { unit } = evaluation;
  return evaluation.run(() => {
    const faults = new Set<Diagnostic>();
    const attempt = noting((error) => faults.add(diagnosticOf(error)));
    attempt(() => checkFiles(unit));
    evaluateEach(unit, attempt);
    // What follows would mostly repeat the first faults in other words.
    if (faults.size > 0) return { faults: [...faults], missingDependencies: [] };
    for (const spec of blockSpecs) attempt(() => unit.sections(spec));
    for (const check of [featureValues, checkSettings]) attempt(() => check(unit));
    const missingDependencies = attempt(() => dependencyTargets(unit))?.filter(({ kind }) => kind === 'missing') ?? [];
    return { faults: [...faults], missingDependencies };
  });
}

/** Finds the faults that evaluating does not, such as a hook without a command. */
export function checkSettings(unit: Unit): void {
  for (const decode of [decodeState, decodeErrors, decodeExclude, decodeCatalog]) ifKnown(() => decode(unit));
  const [engine] = unit.sections(engineSpec);
  if (engine) throw engineError(engine.range);
}

export function diagnosticOf(error: Error): Diagnostic {
  return error instanceof DiagnosticError ? error.diagnostic : { summary: 'Invalid configuration', detail: error.message };
}
