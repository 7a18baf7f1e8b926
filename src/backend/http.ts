// Reads state from an `http` backend, such as GitLab's.
import { TfoError } from '../host/errors.js';
import { describeUrl, httpRequest } from '../host/http.js';
import { defaultWorkspace } from './location.js';
import type { Options } from './options.js';

const modelled = `address username password headers skip_cert_verification client_ca_certificate_pem client_certificate_pem
  client_private_key_pem update_method lock_address lock_method unlock_address unlock_method retry_max retry_wait_min retry_wait_max`.split(/\s+/);

export async function readHttpState(options: Options, workspace: string): Promise<Buffer | undefined> {
  options.allowOnly(modelled);
  if (workspace !== defaultWorkspace) throw new TfoError('The http backend has no workspaces.');
  const setting = (name: string): string | undefined => options.text(name, `TF_HTTP_${name.toUpperCase()}`);
  const address = options.required('address', 'TF_HTTP_ADDRESS');
  const user = setting('username');
  const login = user && { authorization: `Basic ${Buffer.from(`${user}:${setting('password') ?? ''}`).toString('base64')}` };
  const reply = await httpRequest(address, {
    env: options.env,
    headers: { ...options.textMap('headers'), ...login },
    retries: Number(setting('retry_max') ?? 2) || 0,
    tls: {
      ca: setting('client_ca_certificate_pem'),
      cert: setting('client_certificate_pem'),
      key: setting('client_private_key_pem'),
      rejectUnauthorized: !options.flag('skip_cert_verification'),
    },
  });
  // A redirect may have dropped the login, and some servers answer a stranger with 404.
  const isDirect = reply.url === new URL(address).href;
  if (reply.status === 200 && reply.body.length > 0) return reply.body;
  if (isDirect && [200, 204, 404].includes(reply.status)) return undefined;
  throw new TfoError(`Cannot read ${describeUrl(address)}: HTTP ${reply.status}`);
}
