// Runs --auth-provider-cmd and reads its reply.
import { capture } from '../host/capture.js';
import type { Environment } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import { isSecretName, registerSecret } from '../host/secrets.js';
import { splitWords } from '../host/words.js';
import { keysEnvironment } from './aws-keys.js';
import type { IamSettings } from './credentials.js';

export interface ProviderReply {
  readonly env: Environment;
  readonly role?: IamSettings;
}

type Fields = Readonly<Record<string, unknown>>;

export async function askProvider(command: string, unitDir: string, env: Environment): Promise<ProviderReply> {
  const [program, ...args] = splitWords(command);
  if (!program) throw new TfoError('--auth-provider-cmd names no program.');
  const result = await capture(program, args, { cwd: unitDir, env, interactive: true });
  const refuse = (fault: string): never => {
    throw new TfoError(`The auth provider command ${program}, run in ${unitDir}, ${fault}.`);
  };
  if (result.exitCode !== 0) refuse(`exited with ${result.exitCode}`);
  return readReply(parseObject(result.stdout) ?? refuse('did not print a JSON object'), refuse);
}

// The parser's message would quote the reply, which holds secrets.
function parseObject(text: string): Fields | undefined {
  try {
    const parsed: unknown = JSON.parse(text.trim());
    return isObject(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

function readReply(reply: Fields, refuse: (fault: string) => never): ProviderReply {
  const section = (name: string): Fields | undefined => {
    const value = field(reply, name) ?? undefined;
    return value === undefined || isObject(value) ? value : refuse(`printed a reply whose ${name} is not an object`);
  };
  const text = (value: unknown, name: string): string =>
    typeof (value ?? '') === 'string' ? String(value ?? '') : refuse(`printed a reply whose ${name} is not a string`);
  const optional = (fields: Fields, name: string): string => text(field(fields, name), name);
  // Going on without them would run TF as whoever started tfo, perhaps in another account.
  const required = (fields: Fields, name: string): string => optional(fields, name) || refuse(`printed a reply with no ${name}`);

  const env = Object.fromEntries(Object.entries(section('envs') ?? {}).map(([name, value]) => [name, text(value, `envs.${name}`)]));
  for (const [name, value] of Object.entries(env)) if (isSecretName(name)) registerSecret(value);

  const keys = section('awsCredentials');
  if (keys) {
    const [accessKeyId, secretAccessKey] = [required(keys, 'ACCESS_KEY_ID'), required(keys, 'SECRET_ACCESS_KEY')];
    return { env: { ...env, ...keysEnvironment({ accessKeyId, secretAccessKey, sessionToken: optional(keys, 'SESSION_TOKEN') }) } };
  }
  const role = section('awsRole');
  if (!role) return { env };
  const duration = field(role, 'duration') ?? 0;
  return {
    env,
    role: {
      role: required(role, 'roleARN'),
      sessionName: optional(role, 'roleSessionName'),
      duration: typeof duration === 'number' ? duration : refuse('printed a reply whose duration is not a number'),
      webIdentityToken: optional(role, 'webIdentityToken'),
    },
  };
}

/** Scripts written for Terragrunt may spell a name in any case, because Go reads JSON that way. */
function field(fields: Fields, name: string): unknown {
  return fields[name] ?? Object.entries(fields).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
