import type { Environment } from '../host/environment.js';
import { registerSecret } from '../host/secrets.js';

export interface AwsKeys {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string | undefined;
  readonly expiration?: Date | undefined;
}

/** The variables that hand keys to a process. Registers the secret ones. */
export function keysEnvironment(keys: AwsKeys): Environment {
  // An empty token must still be set, or one from the outer environment would be sent with these keys.
  const token = keys.sessionToken ?? '';
  registerSecret(keys.secretAccessKey);
  registerSecret(token);
  return { AWS_ACCESS_KEY_ID: keys.accessKeyId, AWS_SECRET_ACCESS_KEY: keys.secretAccessKey, AWS_SESSION_TOKEN: token, AWS_SECURITY_TOKEN: token };
}

export function keysFromEnvironment(env: Environment): AwsKeys | undefined {
  const accessKeyId = env['AWS_ACCESS_KEY_ID'] || env['AWS_ACCESS_KEY'];
  const secretAccessKey = env['AWS_SECRET_ACCESS_KEY'] || env['AWS_SECRET_KEY'];
  return accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey, sessionToken: env['AWS_SESSION_TOKEN'] || undefined } : undefined;
}
