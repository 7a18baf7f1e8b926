// Reads state from Azure Blob Storage. One GET does not justify the size of Azure's SDKs.
import { createHmac } from 'node:crypto';
import { resolve } from 'node:path';
import { azureStorageToken } from '../auth/azure.js';
import { TfoError } from '../host/errors.js';
import { httpRequest } from '../host/http.js';
import { readTextFile } from '../host/text.js';
import { azureBlob } from './location.js';
import type { Options } from './options.js';

const modelled = `storage_account_name container_name key environment resource_group_name subscription_id snapshot timeout_seconds
  access_key sas_token use_azuread_auth tenant_id client_id client_secret use_oidc oidc_token oidc_token_file_path use_cli use_msi`.split(/\s+/);

const unmodelledVariables = /^ARM_(METADATA_HOST|ENDPOINT|USE_DNS_ZONE|CUSTOMER_PROVIDED_KEY|CLIENT_CERTIFICATE|CLIENT_(ID|SECRET)_FILE|USE_AKS)/;

const clouds = new Map([
  ['public', { storage: 'core.windows.net', login: 'login.microsoftonline.com' }],
  ['usgovernment', { storage: 'core.usgovcloudapi.net', login: 'login.microsoftonline.us' }],
  ['china', { storage: 'core.chinacloudapi.cn', login: 'login.chinacloudapi.cn' }],
]);

export async function readAzureState(options: Options, workspace: string, workingDir: string): Promise<Buffer | undefined> {
  const { env } = options;
  options.allowOnly(modelled);
  const variable = Object.keys(env).find((name) => env[name] && unmodelledVariables.test(name));
  const cloud = clouds.get(options.text('environment', 'ARM_ENVIRONMENT') ?? 'public');
  const account = options.required('storage_account_name');
  if (variable || !cloud || !/^[a-z\d]+$/.test(account)) throw new TfoError(`${variable ?? 'This Azure account'} is left to TF.`);

  const blob = [options.required('container_name'), ...azureBlob(options, workspace).split('/')].map(encodeURIComponent).join('/');
  const url = new URL(`${env['TFO_AZURE_BLOB_ENDPOINT'] || `https://${account}.blob.${cloud.storage}`}/${blob}`);
  const headers: Record<string, string> = { 'x-ms-date': new Date().toUTCString(), 'x-ms-version': '2023-11-03' };
  const [accessKey, sasToken] = [options.text('access_key', 'ARM_ACCESS_KEY'), options.text('sas_token', 'ARM_SAS_TOKEN')];
  if (accessKey) headers['authorization'] = `SharedKey ${account}:${signature(accessKey, headers, `/${account}${url.pathname}`)}`;
  else if (sasToken) url.search = sasToken;
  else headers['authorization'] = `Bearer ${await entraToken(options, cloud.login, workingDir)}`;

  const reply = await httpRequest(url.href, { env, headers });
  if (reply.status === 200) return reply.body;
  const code = reply.headers['x-ms-error-code'];
  if (code === 'BlobNotFound') return undefined;
  throw new TfoError(`Cannot read ${blob} in the storage account ${account}: ${String(code ?? 'the server refused')} (HTTP ${reply.status})`);
}

function signature(accessKey: string, headers: Readonly<Record<string, string>>, resource: string): string {
  // The eleven standard headers that a signature covers are all empty in this request.
  const lines = ['GET', ...Array<string>(11).fill(''), ...Object.entries(headers).map(([name, value]) => `${name}:${value}`), resource];
  return createHmac('sha256', Buffer.from(accessKey, 'base64')).update(lines.join('\n')).digest('base64');
}

function entraToken(options: Options, loginHost: string, workingDir: string): Promise<string> {
  const leave = (): never => {
    throw new TfoError('This way to sign in to Azure is left to TF.');
  };
  if (!options.flag('use_azuread_auth', 'ARM_USE_AZUREAD') || options.flag('use_msi', 'ARM_USE_MSI')) leave();
  const setting = (name: string): string | undefined => options.text(name, `ARM_${name.toUpperCase()}`);
  const readOidcToken = (file = setting('oidc_token_file_path')): string => (file ? readTextFile(resolve(workingDir, file)).trim() : leave());
  const secret = setting('client_secret');
  const assertion = !secret && options.flag('use_oidc', 'ARM_USE_OIDC') ? (setting('oidc_token') ?? readOidcToken()) : undefined;
  if (!secret && !assertion && setting('use_cli') === 'false') leave();
  const authority = options.env['AZURE_AUTHORITY_HOST'] || `https://${loginHost}`;
  return azureStorageToken({ authority, tenant: setting('tenant_id'), client: setting('client_id'), secret, assertion }, options.env);
}
