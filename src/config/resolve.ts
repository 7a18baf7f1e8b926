// The whole of a unit, for running it.
import { resolve } from 'node:path';
import { Cell } from './cells.js';
import { unitValue } from './config-value.js';
import { refuseDependencyCycle } from './cycles.js';
import { decodeCatalog, decodeErrors, decodeExclude, decodeState, settingsOf } from './decode.js';
import { isEnabled, missingTargetError, orderingTargets } from './dependencies.js';
import type { Evaluation } from './evaluation.js';
import { featureValues } from './features.js';
import { checkFiles, evaluateAll } from './force.js';
import { describeDependency } from './mocks.js';
import { dependencySpec, engineSpec } from './schema.js';
import { cellsBehind, outputsOf, readsOf } from './trace.js';
import type { Located, UnitConfig } from './unit-config.js';
import type { Unit } from './unit.js';

export async function resolveUnit(evaluation: Evaluation): Promise<UnitConfig> {
  await evaluateUnit(evaluation);
  const { unit } = evaluation;
  const root = new Cell(() => ({ config: decodeUnit(unit), value: unitValue(unit) }));
  const { config, value } = await evaluation.machine.run(root);
  const cells = cellsBehind(root);
  return { ...config, usedOutputs: outputsOf(cells), reads: readsOf(cells), toValue: () => value };
}

/** Evaluates every expression of the unit and makes the checks that do not need known values. */
export async function evaluateUnit(evaluation: Evaluation): Promise<void> {
  const {
    unit,
    workspace: { disk },
  } = evaluation;
  evaluation.workspace.options.logger.debug(`Evaluating ${unit.configPath}`);
  await evaluation.run(() => checkFiles(unit));
  await refuseDependencyCycle(evaluation);
  await evaluation.run(() => {
    evaluateAll(unit);
    featureValues(unit);
    // Any folder will do here: it only orders a run.
    const missing = orderingTargets(unit).find(
      (target) => target.kind === 'missing' && disk.kind(resolve(unit.dir, target.path)) === 'absent',
    );
    if (missing) throw missingTargetError(missing);
  });
}

function decodeUnit(unit: Unit): Omit<UnitConfig, 'usedOutputs' | 'reads' | 'toValue'> {
  evaluateAll(unit);
  const settings = settingsOf(unit);
  const located = (name: string): Located<string> | undefined => {
    const value = settings.text(name);
    return value === undefined ? undefined : { value, range: settings.range(name)! };
  };
  return {
    ...decodeState(unit),
    inputs: settings.mapping('inputs', 'outermost') ?? new Map(),
    dependencies: [
      ...unit.sections(dependencySpec).filter(isEnabled).map(describeDependency),
      ...orderingTargets(unit).map((target) => ({ ...target, readsOutputs: false })),
    ],
    errors: decodeErrors(unit),
    exclude: decodeExclude(unit),
    features: featureValues(unit),
    preventDestroy: settings.flag('prevent_destroy') ?? false,
    terraformVersionConstraint: located('terraform_version_constraint'),
    terragruntVersionConstraint: located('terragrunt_version_constraint'),
    catalog: decodeCatalog(unit),
    engine: unit.sections(engineSpec)[0]?.range,
    skip: settings.flag('skip') ?? false,
    retryableErrors: settings.range('retryable_errors') && settings.texts('retryable_errors'),
    retryMaxAttempts: settings.count('retry_max_attempts'),
    retrySleepIntervalSec: settings.count('retry_sleep_interval_sec'),
  };
}
