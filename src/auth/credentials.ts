// One run's credentials. This file stays small: whatever talks to a cloud or starts a process loads on first use.
import type { Environment } from '../host/environment.js';
import type { Logger } from '../host/logger.js';
import type { AwsIdentity } from './aws-identity.js';
import { ExpiringCache } from './expiring-cache.js';
import type { ProviderReply } from './provider-command.js';

/** A unit's `iam_role` family, or the `--iam-assume-role*` flags. Empty texts and 0 count as not set. */
export interface IamSettings {
  readonly role?: string | undefined;
  readonly sessionName?: string | undefined;
  /** Seconds. */
  readonly duration?: number | undefined;
  /** The token itself, or the path of a file that holds it. */
  readonly webIdentityToken?: string | undefined;
}

export interface CredentialsOptions {
  readonly logger: Logger;
  /** `--auth-provider-cmd`. */
  readonly providerCommand?: string | undefined;
  /** From flags; each setting overrides the unit's. */
  readonly iam?: IamSettings | undefined;
}

export interface CredentialsRequest {
  readonly unitDir: string;
  /** The environment that tfo was started with, never one that `environmentFor` has added to. */
  readonly env: Environment;
  readonly iam?: IamSettings | undefined;
}

// The command's reply does not say how long it holds, and a CI system's OIDC token lasts only minutes.
const providerReplyLifeMs = 60_000;

export class Credentials {
  readonly #options: CredentialsOptions;
  readonly #replies = new ExpiringCache<ProviderReply>(() => providerReplyLifeMs);

  constructor(options: CredentialsOptions) {
    this.#options = options;
  }

  /** Whether `providerEnvironment` has anything to do. */
  get hasProvider(): boolean {
    return Boolean(this.#options.providerCommand);
  }

  /** What `--auth-provider-cmd` adds to a unit's environment. Ask before evaluating its config: `get_env` and `run_cmd` see it. */
  async providerEnvironment({ unitDir, env }: CredentialsRequest): Promise<Environment> {
    const command = this.#options.providerCommand;
    if (!command) return {};
    const reply = await this.#replies.get(unitDir, async () => (await import('./provider-command.js')).askProvider(command, unitDir, env));
    return reply.role ? { ...reply.env, ...(await this.#assume(reply.role, unitDir, { ...env, ...reply.env })) } : reply.env;
  }

  /**
   * What to add to the environment of one unit's TF, hooks and state reads: the provider's variables, then the role's keys.
   * Ask again before each process; it is cached, and a role's keys always have at least half their life left.
   */
  async environmentFor(request: CredentialsRequest): Promise<Environment> {
    const provided = await this.providerEnvironment(request);
    const [flags, unit] = [this.#options.iam, request.iam];
    const role = flags?.role || unit?.role;
    if (!role) return provided;
    const iam: IamSettings = {
      role,
      sessionName: flags?.sessionName || unit?.sessionName,
      duration: flags?.duration || unit?.duration,
      webIdentityToken: flags?.webIdentityToken || unit?.webIdentityToken,
    };
    return { ...provided, ...(await this.#assume(iam, request.unitDir, { ...request.env, ...provided })) };
  }

  /** For `get_aws_account_id`, `get_aws_caller_identity_arn` and `get_aws_caller_identity_user_id`. */
  async awsIdentity(request: CredentialsRequest): Promise<AwsIdentity> {
    return (await import('./aws-identity.js')).callerIdentity({ env: await this.#wholeEnvironment(request) });
  }

  /** For `get_aws_account_alias`; "" when the account has none. */
  async awsAccountAlias(request: CredentialsRequest): Promise<string> {
    return (await import('./aws-identity.js')).accountAlias({ env: await this.#wholeEnvironment(request) });
  }

  /** For `sops_decrypt_file`: the text that `sops decrypt` prints for the file at this absolute path. Its values are registered as secrets. */
  async decryptSops(path: string, request: CredentialsRequest): Promise<string> {
    return (await import('./sops/decrypt.js')).decryptSopsFile(path, { ...request.env, ...(await this.providerEnvironment(request)) });
  }

  async #wholeEnvironment(request: CredentialsRequest): Promise<Environment> {
    return { ...request.env, ...(await this.environmentFor(request)) };
  }

  async #assume(iam: IamSettings, unitDir: string, env: Environment): Promise<Environment> {
    this.#options.logger.debug(`Using the AWS role ${iam.role}.`);
    return (await import('./aws-role.js')).roleEnvironment(iam, unitDir, env);
  }
}
