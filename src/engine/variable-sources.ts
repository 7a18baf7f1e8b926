// The places other than `inputs` that set a module's variables. Each of them wins over an input.
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { bodyAttributes, parseFile } from '../hcl/index.js';
import type { Environment } from '../host/environment.js';
import { isDirectory, isFile } from '../host/files.js';
import { readTextFile } from '../host/text.js';
import { argumentsFromEnvironment, flagValues, type TfCommand } from './arguments.js';

export interface VariableContext {
  /** Where TF runs. */
  readonly dir: string;
  readonly command: TfCommand;
  /** Without the `TF_VAR_` variables that inputs add. */
  readonly env: Environment;
}

export function variablesSetElsewhere(context: VariableContext): Set<string> {
  const fromEnvironment = Object.keys(context.env).filter((name) => name.startsWith('TF_VAR_') && context.env[name] !== undefined);
  return new Set([
    ...fromEnvironment.map((name) => name.slice('TF_VAR_'.length)),
    ...flagValues(allArguments(context), 'var').map((text) => text.split('=', 1)[0]!.trim()),
    ...varFilesOf(context).flatMap((path) => [...bodyAttributes(parseFile(readTextFile(path), path)).keys()]),
  ]);
}

/** The var files that exist and that TF will read, weakest first. */
export function varFilesOf(context: VariableContext): string[] {
  const { dir } = context;
  return [...automaticVarFiles(dir), ...flagValues(allArguments(context), 'var-file').map((path) => resolve(dir, path)).filter(isFile)];
}

/** Those that TF reads without being told to. */
export function automaticVarFiles(dir: string): string[] {
  const automatic = (isDirectory(dir) ? readdirSync(dir) : []).filter((name) => /\.auto\.tfvars(\.json)?$/.test(name)).sort();
  return ['terraform.tfvars', 'terraform.tfvars.json', ...automatic].map((name) => join(dir, name)).filter(isFile);
}

function allArguments({ command, env }: VariableContext): string[] {
  return [...argumentsFromEnvironment(command.name, env), ...command.args];
}
