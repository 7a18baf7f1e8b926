import type { CredentialsOptions } from '../../auth/credentials.js';
import type { BootstrapPolicy } from '../../backend/types.js';
import { defineFlags, type FlagValues } from './spec.js';

/** For every command that evaluates a config, since `get_aws_account_id` and `sops_decrypt_file` need credentials. */
export const authFlags = defineFlags({
  'auth-provider-cmd': {
    type: 'string',
    value: 'COMMAND',
    aliases: ['terragrunt-auth-provider-cmd'],
    describe: 'Run this command in each unit and take credentials from the JSON that it prints',
  },
  'no-discovery-auth-provider-cmd': { type: 'boolean', describe: 'Do not run --auth-provider-cmd while units are only being found' },
  'iam-assume-role': { type: 'string', value: 'ARN', aliases: ['terragrunt-iam-role'], describe: 'Assume this AWS role; overrides iam_role' },
  'iam-assume-role-duration': {
    type: 'number',
    value: 'SECONDS',
    aliases: ['terragrunt-iam-assume-role-duration'],
    describe: "How long the role's session lasts (default: 3600)",
  },
  'iam-assume-role-session-name': {
    type: 'string',
    value: 'NAME',
    aliases: ['terragrunt-iam-assume-role-session-name'],
    describe: "The name of the role's session",
  },
  'iam-assume-role-web-identity-token': {
    type: 'string',
    value: 'TOKEN',
    aliases: ['terragrunt-iam-web-identity-token'],
    variables: ['TERRAGRUNT_IAM_ASSUME_ROLE_WEB_IDENTITY_TOKEN'],
    describe: 'Assume the role with this OIDC token, or the one in this file',
  },
});

/** For every command that may run `init`. */
export const backendFlags = defineFlags({
  'backend-bootstrap': { type: 'boolean', describe: 'Create or update the state bucket and lock table before using them' },
  'backend-require-bootstrap': {
    type: 'boolean',
    aliases: ['terragrunt-fail-on-state-bucket-creation'],
    describe: 'Fail instead of creating a missing state bucket',
  },
  'disable-bucket-update': { type: 'boolean', aliases: ['terragrunt-disable-bucket-update'], describe: 'Never change a state bucket that exists' },
});

export function authOptions(flags: FlagValues<typeof authFlags>): Pick<CredentialsOptions, 'providerCommand' | 'iam'> {
  return {
    providerCommand: flags['auth-provider-cmd'],
    iam: {
      role: flags['iam-assume-role'],
      duration: flags['iam-assume-role-duration'],
      sessionName: flags['iam-assume-role-session-name'],
      webIdentityToken: flags['iam-assume-role-web-identity-token'],
    },
  };
}

export function bootstrapPolicy(flags: FlagValues<typeof backendFlags>): BootstrapPolicy {
  return { bootstrap: flags['backend-bootstrap'], forbidCreate: flags['backend-require-bootstrap'], forbidUpdate: flags['disable-bucket-update'] };
}
