// A unit's before, after and error hooks.
import { resolve } from 'node:path';
import type { Hook } from '../../config/index.js';
import { diagnosticError } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { CommandFailure } from '../queue.js';
import type { ActiveUnit } from './active-unit.js';
import { matchesFailure } from './failure-patterns.js';
import { failureOf, runProcess, stderrOnly } from './process.js';

type HookType = 'before_hook' | 'after_hook' | 'error_hook';

export interface HookEvent {
  /** A TF command, `init-from-module` or `terragrunt-read-config`. */
  readonly name: string;
  /** Where hooks run unless they say otherwise; by default the working directory. */
  readonly dir?: string;
  /** It has happened already, so it has no before hooks. */
  readonly isPast?: boolean;
}

/** Runs `action` between the event's hooks. The first failure is thrown once every hook that asked to run after one has. */
export async function withHooks<Result>(unit: ActiveUnit, event: HookEvent, action: () => Promise<Result>): Promise<Result> {
  const { terraform } = unit.config;
  const applies = (hook: Hook): boolean => hook.enabled && hook.commands.includes(event.name) && !unit.session.options.noHooks;
  const failures: unknown[] = [];
  const attempt = async <T>(step: () => Promise<T>): Promise<T | undefined> => {
    // After an interrupt nothing new starts, and the first failure tells more than that does.
    if (failures.length > 0 && unit.session.interrupts.interrupted) return undefined;
    return step().catch((error: unknown) => void failures.push(error));
  };
  const runEach = async (hooks: readonly Hook[], type: HookType): Promise<void> => {
    for (const hook of hooks.filter(applies)) {
      if (failures.length === 0 || hook.runOnError) await attempt(() => runHook(unit, hook, type, event));
    }
  };

  if (!event.isPast) await runEach(terraform.beforeHooks, 'before_hook');
  const result = failures.length === 0 ? await attempt(action) : undefined;
  await runEach(terraform.afterHooks, 'after_hook');
  if (failures.length === 0) return result as Result;

  const causes = [...failures];
  for (const hook of terraform.errorHooks.filter(applies)) {
    const matches = await Promise.all(causes.map((cause) => matchesFailure(hook.onErrors, cause, hook.range)));
    if (matches.includes(true)) await attempt(() => runHook(unit, hook, 'error_hook', event));
  }
  for (const later of failures.slice(1)) if (later instanceof TfoError) unit.log.error(later.message);
  throw failures[0];
}

async function runHook(unit: ActiveUnit, hook: Hook, type: HookType, { name: event, dir }: HookEvent): Promise<void> {
  const { config, job, binary } = unit;
  unit.log.info(`Running the hook "${hook.name}"`);
  const env = {
    ...(await unit.environment(event)).env,
    TG_CTX_TF_PATH: binary.name,
    TG_CTX_COMMAND: event,
    TG_CTX_HOOK_NAME: hook.name,
    TG_CTX_HOOK_TYPE: type,
    TG_CTX_SOURCE: unit.session.loader.options.source ?? config.terraform.source ?? '.',
    TG_CTX_TERRAGRUNT_DIR: config.dir,
  };
  const cwd = hook.workingDir ? resolve(config.dir, hook.workingDir) : (dir ?? unit.workingDir);
  const commands = hook.execute[0] === 'tflint' ? (await import('./tflint.js')).tflintCommands(unit, hook) : [hook.execute];
  try {
    for (const [program, ...args] of commands) {
      const result = await runProcess(unit, program!, args, {
        cwd,
        env,
        stdin: true,
        ownsTerminal: job.stdin && process.stdin.isTTY,
        interruptGroup: true,
        role: job.quiet ? 'aside' : 'hook',
        intercept: hook.suppressStdout ? stderrOnly : undefined,
      });
      if (result.exitCode !== 0) throw failureOf(`The hook "${hook.name}"`, result);
    }
  } catch (error) {
    const didNotStart = error instanceof TfoError && !(error instanceof CommandFailure) && !unit.session.interrupts.interrupted;
    throw didNotStart ? diagnosticError('Hook failed', error.message, hook.range) : error;
  } finally {
    unit.forgetFiles();
    unit.session.loader.refresh();
  }
}
