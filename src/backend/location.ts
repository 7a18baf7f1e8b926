// Where a backend keeps one workspace's state.
import { join, posix, resolve } from 'node:path';
import { toJson } from '../hcl/index.js';
import { TfoError } from '../host/errors.js';
import { readIfExists } from '../host/files.js';
import { Options } from './options.js';
import type { BackendConfig, StateContext } from './types.js';

export const defaultWorkspace = 'default';

/** For backends that only TF reads: the options that name a state, and the variables that may point at another server. */
const otherBackends = new Map<string, { readonly names: readonly string[]; readonly variables: RegExp }>([
  ['consul', { names: ['path'], variables: /^CONSUL_/ }],
  ['kubernetes', { names: ['secret_suffix'], variables: /^KUBE/ }],
  ['pg', { names: ['schema_name'], variables: /^PG/ }],
  ['oss', { names: ['bucket', 'key'], variables: /^(ALICLOUD|OSS)_/ }],
  ['cos', { names: ['bucket', 'key'], variables: /^TENCENTCLOUD_/ }],
  ['oci', { names: ['bucket', 'key'], variables: /^OCI_/ }],
]);

/** Equal texts mean one state. Undefined when the config does not settle where the state is. */
export function stateLocation(backend: string, config: BackendConfig, context: StateContext): string | undefined {
  if (hasOutsideSettings(context)) return undefined;
  try {
    return locate(backend, new Options(config, context.env), workspaceOf(context), context.workingDir);
  } catch (error) {
    if (error instanceof TfoError) return undefined;
    throw error;
  }
}

export function workspaceOf({ workspace, workingDir, env }: StateContext): string {
  if (workspace || env['TF_WORKSPACE']) return workspace || env['TF_WORKSPACE']!;
  return (
    readIfExists(resolve(workingDir, env['TF_DATA_DIR'] || '.terraform', 'environment'))
      ?.toString()
      .trim() || defaultWorkspace
  );
}

/** Whether the environment adds arguments to TF that can move its state. */
export function hasOutsideSettings({ env }: StateContext): boolean {
  return ['', '_init', '_output', '_apply'].some((command) => /(^|[\s"'])--?(backend|state)/.test(env[`TF_CLI_ARGS${command}`] ?? ''));
}

export function localStatePath(options: Options, workspace: string, workingDir: string): string {
  if (workspace === defaultWorkspace) return resolve(workingDir, options.text('path') ?? 'terraform.tfstate');
  return join(localWorkspacesDir(options, workingDir), workspace, 'terraform.tfstate');
}

export function localWorkspacesDir(options: Options, workingDir: string): string {
  return resolve(workingDir, options.text('workspace_dir') ?? 'terraform.tfstate.d');
}

export function s3Key(options: Options, workspace: string): string {
  const key = options.required('key');
  return workspace === defaultWorkspace ? key : posix.join(s3WorkspacePrefix(options), workspace, key);
}

export function s3WorkspacePrefix(options: Options): string {
  return options.exactText('workspace_key_prefix') ?? 'env:';
}

/** The endpoint that the config or the environment gives for an AWS service, in TF's order. */
export function awsEndpoint(options: Options, service: 's3' | 'dynamodb' | 'sts'): string | undefined {
  const upper = service.toUpperCase();
  const older = service === 's3' ? 'endpoint' : `${service}_endpoint`;
  return (
    options.section('endpoints').text(service) ??
    options.text(older, `AWS_ENDPOINT_URL_${upper}`, `AWS_${upper}_ENDPOINT`, 'AWS_ENDPOINT_URL')
  );
}

export function gcsObject(options: Options, workspace: string): string {
  return posix.join((options.text('prefix') ?? '').replace(/^\/+/, ''), `${workspace}.tfstate`);
}

export function gcsEndpoint(options: Options): string | undefined {
  return options.text('storage_custom_endpoint', 'GOOGLE_BACKEND_STORAGE_CUSTOM_ENDPOINT', 'GOOGLE_STORAGE_CUSTOM_ENDPOINT');
}

export function azureBlob(options: Options, workspace: string): string {
  return options.required('key') + (workspace === defaultWorkspace ? '' : `env:${workspace}`);
}

function locate(backend: string, options: Options, workspace: string, workingDir: string): string | undefined {
  const at = (place: string | undefined): string => (place ? ` at ${place.replace(/^https:\/\/|\/+$/g, '')}` : '');
  switch (backend) {
    case 'local':
      return localStatePath(options, workspace, workingDir);
    case 's3': {
      const partition = /^(cn|us-gov)(?=-)/.exec(options.text('region', 'AWS_REGION', 'AWS_DEFAULT_REGION') ?? '')?.[0];
      return `s3://${options.required('bucket')}/${s3Key(options, workspace)}${at(awsEndpoint(options, 's3') ?? partition)}`;
    }
    case 'gcs':
      return `gs://${options.required('bucket')}/${gcsObject(options, workspace)}${at(gcsEndpoint(options))}`;
    case 'azurerm': {
      const cloud =
        options.text('metadata_host', 'ARM_METADATA_HOSTNAME', 'ARM_METADATA_HOST') ?? options.text('environment', 'ARM_ENVIRONMENT');
      const container = `${options.required('storage_account_name')}/${options.required('container_name')}`;
      return `azurerm://${container}/${azureBlob(options, workspace)}${at(cloud === 'public' ? undefined : cloud)}`;
    }
    case 'http':
      return options.required('address', 'TF_HTTP_ADDRESS').replace(/\/\/[^/]*@/, '//');
    default:
      return locateOther(backend, options, workspace);
  }
}

function locateOther(backend: string, options: Options, workspace: string): string | undefined {
  const rule = otherBackends.get(backend);
  if (!rule) return undefined;
  const name = rule.names.map((option) => options.required(option)).join('/');
  const variables = Object.entries(options.env).filter(([variable]) => rule.variables.test(variable));
  const settings = JSON.stringify([[...options.config].map(([option, value]) => option + toJson(value)).sort(), variables.sort()]);
  const digest = process.getBuiltinModule('node:crypto').createHash('sha256').update(settings).digest('hex').slice(0, 12);
  return `${backend} ${name} in workspace ${workspace} (settings ${digest})`;
}
