// Turns a unit's environment into the settings of an AWS SDK client. The SDK would otherwise read tfo's own environment.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { homeDir, type Environment } from '../host/environment.js';
import { errorMessage, TfoError } from '../host/errors.js';
import { silentLogger } from '../host/logger.js';
import { proxyAgentFor } from '../host/proxy.js';
import { remembered } from '../host/remembered.js';
import { keysFromEnvironment, type AwsKeys } from './aws-keys.js';

/** Who calls AWS. What is not given comes from `env`, then from the SDK's own credential chain. */
export interface AwsSession {
  readonly env: Environment;
  readonly region?: string | undefined;
  readonly profile?: string | undefined;
  readonly keys?: AwsKeys | undefined;
  readonly credentialsFile?: string | undefined;
  readonly configFile?: string | undefined;
  readonly endpoints?: Readonly<Partial<Record<AwsService, string | undefined>>>;
}

export type AwsService = 's3' | 'dynamodb' | 'sts' | 'iam';

export interface AwsClientConfig {
  readonly region: string;
  readonly profile?: string | undefined;
  readonly endpoint?: string | undefined;
  readonly credentials: () => Promise<AwsKeys>;
  readonly maxAttempts: number;
  readonly requestHandler: Record<string, unknown>;
}

const maxAttempts = 5;
const chains = new Map<string, () => Promise<AwsKeys>>();

export async function awsClientConfig(session: AwsSession, service: AwsService): Promise<AwsClientConfig> {
  const { env } = session;
  // The SDK offers no other way to keep its notice about future Node versions out of every run's output.
  process.env['AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED'] = 'true';
  const region = session.region || env['AWS_REGION'] || env['AWS_DEFAULT_REGION'] || 'us-east-1';
  const given = session.endpoints?.[service] || env[`AWS_ENDPOINT_URL_${service.toUpperCase()}`] || env['AWS_ENDPOINT_URL'] || undefined;
  const endpoint = given && !given.includes('://') ? `https://${given}` : given;
  if (endpoint && !URL.canParse(endpoint)) throw new TfoError(`The ${service} endpoint "${endpoint}" is not an address.`);
  const agents = await agentsFor(new URL(endpoint ?? `https://${service}.${region}.amazonaws.com`), env);
  return {
    region,
    profile: session.profile || env['AWS_PROFILE'] || undefined,
    endpoint,
    credentials: () => resolveKeys(session),
    maxAttempts,
    requestHandler: { connectionTimeout: 10_000, socketTimeout: 60_000, ...agents },
  };
}

/** Equal for two sessions only when they reach the same place as the same identity. */
export function sessionKey({ env, ...settings }: AwsSession): string {
  return JSON.stringify([settings, Object.entries(env).filter(([name]) => /^(AWS_|HOME$|USERPROFILE$)|_proxy$/i.test(name))]);
}

/** Runs an SDK call; its failure says what tfo was doing, and keeps the SDK's error as the cause. */
export async function callAws<Result>(action: string, call: () => Promise<Result>): Promise<Result> {
  try {
    return await call();
  } catch (error) {
    if (error instanceof TfoError) throw error;
    const name = error instanceof Error && !/^(Error|Unknown)$/.test(error.name) ? `${error.name}: ` : '';
    const status = (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;
    throw new TfoError(`Cannot ${action}: ${name}${errorMessage(error)}${status ? ` (HTTP ${status})` : ''}`, { cause: error });
  }
}

async function agentsFor(url: URL, env: Environment): Promise<object> {
  const proxy = await proxyAgentFor(url, env);
  if (proxy) return { httpAgent: proxy, httpsAgent: proxy };
  const bundle = env['AWS_CA_BUNDLE'] || env['SSL_CERT_FILE'];
  return bundle ? { httpsAgent: { ca: [readFileSync(bundle, 'utf8'), ...rootCertificates] } } : {};
}

async function resolveKeys(session: AwsSession): Promise<AwsKeys> {
  // As in TF, a profile that the config names beats keys in the environment, and those beat AWS_PROFILE.
  const keys = session.keys ?? (session.profile ? undefined : keysFromEnvironment(session.env));
  // The SDK writes to the object that it is given.
  if (keys) return { ...keys };
  const { defaultProvider } = await import('@aws-sdk/credential-provider-node');
  const { env } = session;
  const { region, endpoint, profile, requestHandler } = await awsClientConfig(session, 'sts');
  const chain = remembered(chains, sessionKey(session), () =>
    defaultProvider({
      // Naming a profile keeps the chain from taking keys out of tfo's own environment.
      profile: profile ?? 'default',
      logger: silentLogger,
      filepath: session.credentialsFile || env['AWS_SHARED_CREDENTIALS_FILE'] || join(homeDir(env), '.aws', 'credentials'),
      configFilepath: session.configFile || env['AWS_CONFIG_FILE'] || join(homeDir(env), '.aws', 'config'),
      webIdentityTokenFile: env['AWS_WEB_IDENTITY_TOKEN_FILE'],
      roleArn: env['AWS_ROLE_ARN'],
      roleSessionName: env['AWS_ROLE_SESSION_NAME'],
      clientConfig: { region, endpoint, requestHandler },
      // The auth provider command may have written the files since they were last read.
      ignoreCache: true,
    }),
  );
  return chain();
}
