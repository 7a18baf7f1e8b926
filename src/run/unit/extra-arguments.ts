// Applies a unit's `extra_arguments` blocks to a command.
import { resolve } from 'node:path';
import type { StateConfig } from '../../config/index.js';
import { planFileOf, withLeadingArguments, withoutFlags, type TfCommand } from '../../engine/arguments.js';
import { isFile } from '../../host/files.js';
import type { Deployment } from './place.js';

/** `as` names the command whose blocks apply, if it is not the one that runs. */
export function withExtraArguments(config: StateConfig, workingDir: string, command: TfCommand, as: string = command.name): TfCommand {
  const extra = blocksFor(config, as).flatMap((block) => {
    const optional = block.optionalVarFiles.filter((path) => isFile(resolve(workingDir, path)));
    return [...block.arguments, ...[...lastOfEach(block.requiredVarFiles), ...lastOfEach(optional)].map((path) => `-var-file=${path}`)];
  });
  const whole = withLeadingArguments(command, extra);
  // A saved plan has its variables already, and TF refuses more.
  return planFileOf(whole) === undefined ? whole : withLeadingArguments(command, withoutFlags(extra, ['var', 'var-file']));
}

export function extraVariables(config: StateConfig & Deployment, command: string): Record<string, string> {
  // Init refuses a workspace that does not exist yet; any other command creates it.
  const workspace = config.deployment && { TF_WORKSPACE: command === 'init' ? 'default' : config.deployment.workspace };
  return Object.assign({}, ...blocksFor(config, command).map(({ envVars }) => envVars), workspace) as Record<string, string>;
}

function blocksFor({ terraform }: StateConfig, command: string): StateConfig['terraform']['extraArguments'] {
  return terraform.extraArguments.filter(({ commands }) => commands.includes(command));
}

function lastOfEach(paths: readonly string[]): string[] {
  return paths.filter((path, index) => paths.lastIndexOf(path) === index);
}
