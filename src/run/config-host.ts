// Connects Terragrunt's functions to processes, sops and AWS.
import type { Credentials, CredentialsOptions } from '../auth/credentials.js';
import type { ConfigHost } from '../config/index.js';
import { capture, type CaptureOptions } from '../host/capture.js';
import { TfoError } from '../host/errors.js';
import type { Logger } from '../host/logger.js';

export interface ConfigHostOptions {
  /** The run's own, or the settings to make them from on first use. */
  readonly credentials?: Credentials | Omit<CredentialsOptions, 'logger'>;
  /** Lets a command ask the user, as for a one-time password. */
  readonly interactive?: boolean;
}

export function createConfigHost(logger: Logger, { credentials: given = {}, interactive = false }: ConfigHostOptions = {}): ConfigHost {
  let made: Promise<Credentials> | undefined;
  const credentials = (): Promise<Credentials> | Credentials =>
    'awsIdentity' in given ? given : (made ??= import('../auth/credentials.js').then((auth) => new auth.Credentials({ logger, ...given })));
  return {
    runCommand: ({ program, args, cwd, env, quiet }) => runCommand(program, args, { cwd, env, interactive }, quiet, logger),
    decryptSops: async (path, request) => (await credentials()).decryptSops(path, request),
    awsIdentity: async (field, request) =>
      field === 'alias'
        ? (await credentials()).awsAccountAlias(request)
        : (await (await credentials()).awsIdentity(request))[field === 'account' ? 'accountId' : field],
  };
}

async function runCommand(
  program: string,
  args: readonly string[],
  options: CaptureOptions,
  quiet: boolean,
  logger: Logger,
): Promise<string> {
  // A quiet command's arguments may be as secret as its output.
  logger.debug(`Running ${quiet ? program : [program, ...args].join(' ')} in ${options.cwd}`);
  const { exitCode, stdout, stderr } = await capture(program, args, options);
  if (exitCode !== 0)
    throw new TfoError(
      [`${program} exited with code ${exitCode}`, ...(quiet ? [] : [stdout.trim()]), stderr.trim()].filter(Boolean).join('\n'),
    );
  if (stderr.trim()) logger.info(stderr.trimEnd());
  if (!quiet && stdout.trim()) logger.info(stdout.trimEnd());
  return stdout;
}
