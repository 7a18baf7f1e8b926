// Assumes AWS roles, once for each role and caller.
import { resolve } from 'node:path';
import type { AssumeRoleCommandInput } from '@aws-sdk/client-sts';
import type { Environment } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import { isFile } from '../host/files.js';
import { registerSecret } from '../host/secrets.js';
import { readTextFile } from '../host/text.js';
import { keysEnvironment, type AwsKeys } from './aws-keys.js';
import { awsClientConfig, callAws, sessionKey, type AwsSession } from './aws-session.js';
import type { IamSettings } from './credentials.js';
import { ExpiringCache } from './expiring-cache.js';

export type RoleRequest = Partial<AssumeRoleCommandInput> & { readonly RoleArn: string; readonly WebIdentityToken?: string | undefined };

const defaultDurationSeconds = 3600;

// A process cannot renew the keys that it was started with, so it gets at least half their life.
const sessions = new ExpiringCache<AwsKeys>(({ expiration }) => ((expiration?.getTime() ?? 0) - Date.now()) / 2);

export async function roleEnvironment(iam: IamSettings, unitDir: string, env: Environment): Promise<Environment> {
  const request: RoleRequest = {
    RoleArn: iam.role!,
    RoleSessionName: iam.sessionName || undefined,
    DurationSeconds: iam.duration || defaultDurationSeconds,
    WebIdentityToken: iam.webIdentityToken ? readToken(iam.webIdentityToken, unitDir) : undefined,
  };
  return keysEnvironment(await assumeRole({ env }, request));
}

export function assumeRole(caller: AwsSession, request: RoleRequest): Promise<AwsKeys> {
  registerSecret(request.WebIdentityToken ?? '');
  return sessions.get(JSON.stringify(request) + sessionKey(caller), () =>
    callAws(`assume the AWS role ${request.RoleArn}`, () => askSts(caller, request)),
  );
}

async function askSts(caller: AwsSession, { WebIdentityToken, ...request }: RoleRequest): Promise<AwsKeys> {
  const { STS } = await import('@aws-sdk/client-sts');
  const sts = new STS(await awsClientConfig(caller, 'sts'));
  // Trust policies and audit queries match on this prefix.
  const input = { ...request, RoleSessionName: request.RoleSessionName ?? `terragrunt-${Date.now()}000000` };
  const { Credentials: keys } = await (WebIdentityToken
    ? sts.assumeRoleWithWebIdentity({ ...input, WebIdentityToken })
    : sts.assumeRole(input));
  if (!keys?.AccessKeyId || !keys.SecretAccessKey)
    throw new TfoError(`Cannot assume the AWS role ${request.RoleArn}: the reply holds no keys.`);
  return {
    accessKeyId: keys.AccessKeyId,
    secretAccessKey: keys.SecretAccessKey,
    sessionToken: keys.SessionToken,
    expiration: keys.Expiration,
  };
}

function readToken(tokenOrPath: string, unitDir: string): string {
  // A token is longer than a file name may be.
  if (tokenOrPath.split(/[\\/]/).some((part) => part.length > 255)) return tokenOrPath;
  const file = [resolve(tokenOrPath), resolve(unitDir, tokenOrPath)].find(isFile);
  return file ? readTextFile(file).trim() : tokenOrPath;
}
