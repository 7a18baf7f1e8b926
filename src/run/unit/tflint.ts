// A hook whose program is plain `tflint` gets its plugins installed, its config found and the unit's var files passed.
import { dirname, join } from 'node:path';
import type { Hook } from '../../config/index.js';
import { flagValues } from '../../engine/arguments.js';
import { diagnosticError } from '../../hcl/index.js';
import { isFile } from '../../host/files.js';
import type { ActiveUnit } from './active-unit.js';
import { withExtraArguments } from './extra-arguments.js';

export function tflintCommands(unit: ActiveUnit, hook: Hook): string[][] {
  const own = hook.execute.slice(1).filter((word) => word !== '--terragrunt-external-tflint');
  const [chosen] = flagValues(own, 'config');
  const config = chosen ?? nearestConfig(unit.workingDir) ?? nearestConfig(unit.config.dir);
  if (!config) throw diagnosticError('Missing tflint configuration', `There is no .tflint.hcl in ${unit.config.dir} or any folder above it.`, hook.range);
  const { args } = withExtraArguments(unit.config, unit.workingDir, { name: unit.job.command, args: [] });
  const variables = ['var-file', 'var'].flatMap((flag) => flagValues(args, flag).map((value) => `--${flag}=${value}`));
  return [
    ['tflint', '--init', '--config', config],
    ['tflint', ...own, ...(chosen ? [] : ['--config', config]), ...variables],
  ];
}

function nearestConfig(dir: string): string | undefined {
  const path = join(dir, '.tflint.hcl');
  return isFile(path) ? path : dirname(dir) === dir ? undefined : nearestConfig(dirname(dir));
}
