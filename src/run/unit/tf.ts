// Runs one TF process in a unit.
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { changesState, hasFlag, takesInputFlag, takesNoColorFlag, takesVariables, withLeadingArguments, type TfCommand } from '../../engine/arguments.js';
import { withReadableVarFiles } from '../../engine/var-file-encoding.js';
import { variablesSetElsewhere } from '../../engine/variable-sources.js';
import type { Environment } from '../../host/environment.js';
import { removeScratch, scratchPath } from '../../host/scratch.js';
import type { CommandFailure } from '../queue.js';
import type { ActiveUnit } from './active-unit.js';
import { failureOf, runProcess, type ProcessOptions, type ProcessResult } from './process.js';
import { checkRoomForState } from './state-safety.js';

export interface TfOptions extends Pick<ProcessOptions, 'role' | 'intercept'> {
  /** The folder of the root module, in place of the working directory. `path.cwd` stays the working directory. */
  readonly moduleDir?: string | undefined;
  /** In place of the working directory, `path.cwd` included. */
  readonly cwd?: string | undefined;
  readonly env?: Environment | undefined;
}

export async function runTf(unit: ActiveUnit, command: TfCommand, options: TfOptions): Promise<ProcessResult> {
  const { session, job, binary } = unit;
  const { env, base, overflow } = await unit.environment(command.name);
  if (changesState(command)) checkRoomForState(unit, { ...base, ...options.env });
  const added: string[] = [];
  if (!session.options.color && takesNoColorFlag(command) && !hasFlag(command.args, 'no-color')) added.push('-no-color');
  if (!job.stdin && takesInputFlag(command) && !hasFlag(command.args, 'input')) added.push('-input=false');

  const varFile = takesVariables(command) ? writeOverflow(unit, command, overflow, base) : undefined;
  if (varFile) added.push(`-var-file=${varFile}`);
  const cwd = options.cwd ?? unit.workingDir;
  const { name, args } = withLeadingArguments(takesVariables(command) ? withReadableVarFiles(command, options.moduleDir ?? cwd) : command, added);
  const start = (processEnv: Environment): Promise<ProcessResult> =>
    runProcess(unit, binary.path, [...(options.moduleDir ? [`-chdir=${options.moduleDir}`] : []), name, ...args], {
      ...options,
      cwd,
      env: processEnv,
      stdin: true,
      durable: changesState(command) || name === 'plan',
      direct: job.stdin && (name === 'console' || name === 'login'),
      // git and ssh may ask for a password while modules download.
      ownsTerminal: job.stdin && process.stdin.isTTY && ['init', 'get', 'console', 'login'].includes(name),
    });
  const whole = { ...env, ...options.env };
  try {
    if (name !== 'init') return await start(whole);
    return await session.providers.init({ workingDir: cwd, env: whole, args: [name, ...args], signal: session.interrupts.signal }, start);
  } finally {
    if (varFile) removeScratch(varFile);
  }
}

/** Runs TF for its standard output, which nobody else sees. Its errors are shown, and thrown. */
export async function captureTf(unit: ActiveUnit, command: TfCommand, options: Omit<TfOptions, 'role' | 'intercept'> = {}): Promise<string> {
  const chunks: Buffer[] = [];
  const result = await runTf(unit, command, {
    ...options,
    role: 'aside',
    intercept: (emit) => (stream, chunk) => (stream === 'stdout' ? void chunks.push(chunk) : emit(stream, chunk)),
  });
  // The output may hold secrets, so it takes no part in the failure.
  if (result.exitCode !== 0) throw tfFailure(unit, command, { ...result, stdout: () => '' });
  return Buffer.concat(chunks).toString();
}

export function tfFailure({ binary }: ActiveUnit, { name }: TfCommand, result: ProcessResult): CommandFailure {
  return failureOf(`${basename(binary.name)} ${name}`, result);
}

/** A var file outranks the other ways to set a variable, and an input must not: so it holds only what nothing else sets. */
function writeOverflow(unit: ActiveUnit, command: TfCommand, overflow: ReadonlyMap<string, string>, env: Environment): string | undefined {
  if (overflow.size === 0) return undefined;
  const taken = variablesSetElsewhere({ dir: unit.workingDir, command, env });
  const lines = [...overflow].flatMap(([name, line]) => (taken.has(name) ? [] : [`${line}\n`]));
  if (lines.length === 0) return undefined;
  const path = scratchPath('inputs.tfvars');
  writeFileSync(path, lines.join(''), { mode: 0o600 });
  return path;
}
