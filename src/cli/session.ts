// Turns a command line into what units run in.
import { resolve } from 'node:path';
import { Credentials } from '../auth/credentials.js';
import type { TfCommand } from '../engine/arguments.js';
import { createConfigHost } from '../run/config-host.js';
import { Session } from '../run/session.js';
import type { SessionOptions } from '../run/settings.js';
import type { Invocation } from './command.js';
import { authOptions, bootstrapPolicy } from './flags/backend.js';
import type { sessionFlags } from './flags/run.js';
import { loaderFor } from './loader.js';

export { sessionFlags } from './flags/run.js';

export interface SessionRequest extends Pick<SessionOptions, 'listener' | 'interrupts' | 'manyUnits'> {
  /** What `get_terraform_command()` and `get_terraform_cli_args()` give. */
  readonly command?: string;
  readonly args?: TfCommand['args'];
}

export function openSession(invocation: Invocation<typeof sessionFlags>, { command, args, ...more }: SessionRequest = {}): Session {
  const { flags, workingDir, env, log, interactive } = invocation;
  const credentials = new Credentials({ logger: log, ...authOptions(flags) });
  const host = createConfigHost(log, { credentials, interactive });
  // Older pipelines turn these off by setting the opposite variable to false.
  const isOff = (variable: string): boolean => env[variable] === 'false';
  return new Session({
    workingDir,
    env,
    logger: log,
    credentials,
    loader: loaderFor(invocation, { command, args, host, manyUnits: more.manyUnits }),
    confirm: interactive ? async (question) => (await import('./prompt.js')).confirm(question, more.interrupts?.signal) : undefined,
    tfPath: flags['tf-path'] ?? env['TFT_CLI_EXE'],
    color: invocation.color,
    noAutoInit: flags['no-auto-init'] ?? isOff('TERRAGRUNT_AUTO_INIT'),
    noAutoRetry: flags['no-auto-retry'] ?? isOff('TERRAGRUNT_AUTO_RETRY'),
    noHooks: flags['no-hooks'],
    noDependencyOutputs: flags['no-dependency-outputs'],
    noStateReads: flags['no-dependency-fetch-output-from-state'],
    inputsDebug: flags['inputs-debug'],
    sourceUpdate: flags['source-update'],
    providerCacheDir: flags['provider-cache-dir'] && resolve(workingDir, flags['provider-cache-dir']),
    noProviderCache: flags['no-auto-provider-cache-dir'],
    bootstrap: bootstrapPolicy(flags),
    ...more,
  });
}
