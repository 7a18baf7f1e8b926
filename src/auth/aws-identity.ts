// Who the caller is, asked once for each identity.
import { TfoError } from '../host/errors.js';
import { awsClientConfig, callAws, sessionKey, type AwsSession } from './aws-session.js';
import { ExpiringCache } from './expiring-cache.js';

export interface AwsIdentity {
  readonly accountId: string;
  readonly arn: string;
  readonly userId: string;
}

const identities = new ExpiringCache<AwsIdentity>();
const aliases = new ExpiringCache<string>();

export function callerIdentity(session: AwsSession): Promise<AwsIdentity> {
  return identities.get(sessionKey(session), async () => {
    const { STS } = await import('@aws-sdk/client-sts');
    const sts = new STS(await awsClientConfig(session, 'sts'));
    const { Account, Arn, UserId } = await callAws('find the AWS identity', () => sts.getCallerIdentity({}));
    if (!Account || !Arn || !UserId) throw new TfoError('Cannot find the AWS identity: the reply is incomplete.');
    return { accountId: Account, arn: Arn, userId: UserId };
  });
}

export function accountAlias(session: AwsSession): Promise<string> {
  return aliases.get(sessionKey(session), async () => {
    const { IAM } = await import('@aws-sdk/client-iam');
    const iam = new IAM(await awsClientConfig(session, 'iam'));
    return (await callAws("find the AWS account's alias", () => iam.listAccountAliases({}))).AccountAliases?.[0] ?? '';
  });
}
