// The settings that keep a unit from running.
import { engineError, type Located, type UnitConfig } from '../../config/index.js';
import { isDestroy, type TfCommand } from '../../engine/arguments.js';
import { satisfies } from '../../engine/version-constraint.js';
import { excludes } from '../../graph/exclusion.js';
import { diagnosticError } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { terragruntVersion } from '../../host/version.js';
import type { UnitOutcome } from '../queue.js';
import type { ActiveUnit } from './active-unit.js';
import { withExtraArguments } from './extra-arguments.js';
import { failureOf, runProcess } from './process.js';

export function checkRunnable(config: UnitConfig): void {
  if (config.engine) throw engineError(config.engine);
  checkVersion(config.terragruntVersionConstraint, terragruntVersion, `tfo stands in for Terragrunt ${terragruntVersion}`);
}

export async function checkTfVersion(unit: ActiveUnit): Promise<void> {
  const { binary, config, session } = unit;
  if (!config.terraformVersionConstraint?.value) return;
  const version = await session.binaries.version(binary, config.dir, async () => {
    const env = await session.environmentFor(config);
    const result = await runProcess(unit, binary.path, ['-version'], { cwd: config.dir, env, role: 'aside', intercept: () => () => {} });
    if (result.exitCode !== 0) throw failureOf(`${binary.name} -version`, result);
    return result.stdout();
  });
  checkVersion(config.terraformVersionConstraint, version, `${binary.name} is version ${version}`);
}

export const protectedOutcome: UnitOutcome = { status: 'excluded', reason: 'prevent destroy', cause: 'prevent_destroy is set' };

export function isProtectedFrom(config: UnitConfig, command: TfCommand): boolean {
  return config.preventDestroy && isDestroy(withExtraArguments(config, config.dir, command));
}

/** Whether an `exclude` block keeps the command from running even when the unit is asked for by itself. */
export function neverRuns({ exclude }: UnitConfig, command: string): boolean {
  return exclude !== undefined && exclude.noRun && excludes(exclude, command);
}

function checkVersion(constraint: Located<string> | undefined, version: string, fact: string): void {
  if (!constraint?.value) return;
  let met: boolean;
  try {
    met = satisfies(version, constraint.value);
  } catch (error) {
    throw error instanceof TfoError ? diagnosticError('Invalid version constraint', error.message, constraint.range) : error;
  }
  if (!met) throw diagnosticError('Unsupported version', `${fact}, which does not meet "${constraint.value}".`, constraint.range);
}
