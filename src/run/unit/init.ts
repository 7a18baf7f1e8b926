// Runs `init`, by itself only when something that it acts on has changed.
import { join } from 'node:path';
import { backendConfigArguments } from '../../backend/index.js';
import { argumentsFromEnvironment, flagValues, withLeadingArguments, type TfCommand } from '../../engine/arguments.js';
import { initNeeds, lockFileName, savedBackend } from '../../engine/init-needs.js';
import { providersIntact } from '../../engine/providers/cache.js';
import { diagnosticError } from '../../hcl/index.js';
import type { Environment } from '../../host/environment.js';
import { isDirectory, readIfExists, writeFileAtomic } from '../../host/files.js';
import type { ActiveUnit } from './active-unit.js';
import { extraVariables, withExtraArguments } from './extra-arguments.js';
import { withHooks } from './hooks.js';
import { stderrOnly } from './process.js';
import { digestOf } from './record.js';
import { setAsideDamagedNotes } from './state-safety.js';
import { runTf, tfFailure } from './tf.js';

const plainInit: TfCommand = { name: 'init', args: [] };

/** Returns whether it ran. */
export async function initIfNeeded(unit: ActiveUnit): Promise<boolean> {
  const { options } = unit.session;
  const env = { ...options.env, ...extraVariables(unit.config, unit.job.command) };
  const needed = !options.noAutoInit && (unit.record.notes.init !== initDigest(unit) || !isIntact(unit, env));
  if (needed) await runInit(unit, plainInit, 'aside');
  else if (options.bootstrap?.bootstrap) await ensureBackend(unit);
  return needed;
}

export async function runInit(unit: ActiveUnit, asked: TfCommand, role: 'command' | 'aside'): Promise<void> {
  const command = initCommand(unit, asked);
  const usesBackend = flagValues(command.args, 'backend').at(-1) !== 'false';
  // Further settings may name another bucket than remote_state does.
  const overridden = flagValues(withExtraArguments(unit.config, unit.workingDir, asked).args, 'backend-config').length > 0;
  if (usesBackend && (!overridden || unit.session.options.bootstrap?.bootstrap)) await ensureBackend(unit);
  unit.record.update({ init: undefined });
  setAsideDamagedNotes(unit);
  await withHooks(unit, { name: 'init' }, async () => {
    if (usesBackend) checkBackendBlock(unit);
    // In a run of many, the same greeting from each unit would bury the plans. With a user there, init may ask questions.
    const hushed = role === 'aside' && !unit.job.stdin;
    if (hushed) unit.log.info('Initialising');
    const result = await runTf(unit, command, { role, intercept: hushed ? stderrOnly : undefined });
    if (hushed && (result.exitCode !== 0 || result.stdout().includes('Warning: '))) unit.log.info(result.stdout().trim());
    if (result.exitCode !== 0) throw tfFailure(unit, command, result);
    copyLockFileBack(unit);
  });
  const complete = role === 'aside' || (usesBackend && flagValues(command.args, 'get').at(-1) !== 'false');
  if (complete) unit.record.update({ init: initDigest(unit) });
}

/** So that it can be committed with the unit. */
export function copyLockFileBack({ place, config, workingDir }: ActiveUnit): void {
  const lockFile = place.inPlace || !config.terraform.copyTerraformLockFile ? undefined : readIfExists(join(workingDir, lockFileName));
  const target = join(config.dir, lockFileName);
  if (lockFile && !readIfExists(target)?.equals(lockFile)) writeFileAtomic(target, lockFile);
}

function initCommand({ config, workingDir }: ActiveUnit, asked: TfCommand): TfCommand {
  const { remoteState } = config;
  const backendArguments = remoteState && !remoteState.generate ? backendConfigArguments(remoteState.backend, remoteState.config) : [];
  return withLeadingArguments(withExtraArguments(config, workingDir, asked), backendArguments);
}

function initDigest(unit: ActiveUnit): string {
  const args = [...argumentsFromEnvironment('init', unit.session.options.env), ...initCommand(unit, plainInit).args];
  // An init hook may be what selects the workspace or fetches a module.
  const hooks = [...unit.config.terraform.beforeHooks, ...unit.config.terraform.afterHooks].filter(({ commands }) => commands.includes('init'));
  // Another tool's init may have pointed this folder at another state.
  const backend = JSON.stringify(savedBackend(unit.dataDir) ?? null);
  return digestOf(unit.binary.path, backend, ...initNeeds(unit.modules, args), JSON.stringify(hooks.map(({ execute, enabled }) => [execute, enabled])));
}

function isIntact(unit: ActiveUnit, env: Environment): boolean {
  const hasModules = unit.module.calls.length === 0 || isDirectory(join(unit.dataDir, 'modules'));
  return hasModules && providersIntact(unit.workingDir, env);
}

async function ensureBackend(unit: ActiveUnit): Promise<void> {
  const { remoteState, dir } = unit.config;
  if (!remoteState) return;
  const { base } = await unit.environment('init');
  await unit.session.backends.ensureBackend(remoteState, { unitDir: dir, workingDir: unit.workingDir, env: base });
}

/** Without a backend block TF ignores -backend-config, and would keep the state on this disk. */
function checkBackendBlock({ config: { remoteState }, module }: ActiveUnit): void {
  if (!remoteState || remoteState.generate || !module.complete || module.backend?.type === remoteState.backend) return;
  const advice = `Add terraform { backend "${remoteState.backend}" {} } to the module, or give remote_state a "generate" setting.`;
  throw diagnosticError('Missing backend block', `The module in ${module.dir} declares no "${remoteState.backend}" backend. ${advice}`, remoteState.range);
}
