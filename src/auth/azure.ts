// Microsoft Entra tokens for Azure Storage.
import { capture } from '../host/capture.js';
import type { Environment } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import { httpRequest } from '../host/http.js';
import { registerSecret } from '../host/secrets.js';
import { ExpiringCache } from './expiring-cache.js';

/** With neither a secret nor an OIDC assertion, the token is that of the user signed in to the Azure CLI. */
export interface AzureLogin {
  readonly authority: string;
  readonly tenant: string | undefined;
  readonly client: string | undefined;
  readonly secret: string | undefined;
  readonly assertion: string | undefined;
}

interface Token {
  readonly text: string;
  readonly lifeSeconds: number;
}

const scope = 'https://storage.azure.com/.default';
const tokens = new ExpiringCache<Token>(({ lifeSeconds }) => (lifeSeconds * 1000) / 2);

export async function azureStorageToken(login: AzureLogin, env: Environment): Promise<string> {
  const key = JSON.stringify([login, env['AZURE_CONFIG_DIR'], env['HOME']]);
  const { text } = await tokens.get(key, () => (login.secret || login.assertion ? askEntra(login, env) : askCli(login, env)));
  registerSecret(text);
  return text;
}

async function askEntra({ authority, tenant, client, secret, assertion }: AzureLogin, env: Environment): Promise<Token> {
  if (!tenant || !client) throw new TfoError('Signing in to Azure needs tenant_id and client_id.');
  const form = new URLSearchParams({ grant_type: 'client_credentials', client_id: client, scope });
  form.set(secret ? 'client_secret' : 'client_assertion', secret ?? assertion!);
  if (!secret) form.set('client_assertion_type', 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer');
  const url = `${authority.replace(/\/+$/, '')}/${encodeURIComponent(tenant)}/oauth2/v2.0/token`;
  const reply = await httpRequest(url, {
    env,
    method: 'POST',
    body: String(form),
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
  });
  if (!reply.ok) throw new TfoError(`Cannot sign in to Azure as ${client}: HTTP ${reply.status}`);
  const token = JSON.parse(reply.body.toString()) as { access_token: string; expires_in: number };
  return { text: token.access_token, lifeSeconds: token.expires_in };
}

async function askCli({ tenant }: AzureLogin, env: Environment): Promise<Token> {
  const args = ['account', 'get-access-token', '--scope', scope, '--output', 'json', ...(tenant ? [`--tenant=${tenant}`] : [])];
  const result = await capture('az', args, { env });
  if (result.exitCode !== 0) throw new TfoError(`The Azure CLI gave no token: ${result.stderr.trim()}`);
  const token = JSON.parse(result.stdout) as { accessToken: string; expires_on?: number };
  return { text: token.accessToken, lifeSeconds: (token.expires_on ?? 0) - Date.now() / 1000 };
}
