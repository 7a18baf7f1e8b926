// What TF gets to see of a `remote_state` block.
import { boolValue, formatHcl, isMapping, isSequence, quoteString, sortedMap, toJson, writeValue, type Value } from '../hcl/index.js';
import { registerSensitive } from '../hcl/value/secrets.js';
import { TfoError } from '../host/errors.js';
import { isSecretName } from '../host/secrets.js';
import { parseFlag } from './options.js';
import type { BackendConfig } from './types.js';

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

const bootstrapOptions = new Map([
  [
    's3',
    words(`s3_bucket_tags dynamodb_table_tags disable_bucket_update enable_lock_table_ssencryption disable_aws_client_checksums
      bucket_sse_algorithm bucket_sse_kms_key_id skip_bucket_versioning skip_bucket_ssencryption skip_bucket_accesslogging
      skip_bucket_root_access skip_bucket_enforced_tls skip_bucket_public_access_blocking accesslogging_bucket_name
      accesslogging_bucket_tags accesslogging_target_prefix accesslogging_target_object_partition_date_source
      skip_accesslogging_bucket_acl skip_accesslogging_bucket_enforced_tls skip_accesslogging_bucket_public_access_blocking
      skip_accesslogging_bucket_ssencryption`),
  ],
  ['gcs', words('project location gcs_bucket_labels skip_bucket_versioning skip_bucket_creation enable_bucket_policy_only')],
  [
    'azurerm',
    words(`location tags account_tier account_replication_type account_kind access_tier skip_resource_group_creation
      skip_storage_account_creation skip_container_creation skip_versioning enable_soft_delete soft_delete_retention_days
      allow_blob_public_access msi_resource_id`),
  ],
]);

// A conditional between two objects turns their bools into strings.
const flagOptions = new Map([
  ['s3', words('encrypt force_path_style use_lockfile skip_credentials_validation')],
  ['azurerm', words('use_azuread_auth use_msi use_oidc snapshot')],
]);

/** The config in key order, without the options that only bootstrapping reads. Credentials in it are registered as secrets. */
export function tfBackendConfig(backend: string, config: BackendConfig): BackendConfig {
  const visible = new Map<string, Value>();
  for (const [name, value] of config) {
    if (bootstrapOptions.get(backend)?.has(name)) continue;
    const flag = value.kind === 'string' && flagOptions.get(backend)?.has(name) ? parseFlag(value.value) : undefined;
    visible.set(backend === 's3' && name === 'lock_table' ? 'dynamodb_table' : name, flag === undefined ? value : boolValue(flag));
  }
  registerCredentials(visible);
  return sortedMap(visible);
}

/** The arguments for `init` when the block has no `generate`. */
export function backendConfigArguments(backend: string, config: BackendConfig): string[] {
  return [...tfBackendConfig(backend, config)]
    .filter(([, value]) => value.kind !== 'null')
    .map(([name, value]) => `-backend-config=${name}=${value.kind === 'string' ? value.value : oneLine(value)}`);
}

/** The text of the generated backend file, without its signature line. */
export function backendFileText(backend: string, config: BackendConfig, encryption?: BackendConfig): string {
  const settings = [...tfBackendConfig(backend, config)].flatMap(([name, value]) => {
    if (!/^assume_role(_with_web_identity)?$/.test(name)) return attribute(name, value);
    return value.kind === 'null' ? [] : attribute(name, isMapping(value) ? { ...value, entries: withoutBlanks(value.entries) } : value);
  });
  const blocks = [block(`backend ${quoteString(backend)}`, settings), ...(encryption?.size ? [encryptionBlock(encryption)] : [])];
  return formatHcl(block('terraform', blocks), 'backend.tf');
}

function encryptionBlock(encryption: BackendConfig): string {
  const provider = encryption.get('key_provider');
  if (provider?.kind !== 'string' || !/^[A-Za-z_][\w-]*$/.test(provider.value)) {
    throw new TfoError('remote_state.encryption needs a key_provider, such as "pbkdf2", "aws_kms", "gcp_kms" or "openbao".');
  }
  registerCredentials(encryption);
  const settings = [...sortedMap(new Map(encryption))].filter(
    ([name, value]) => name !== 'key_provider' && !(value.kind === 'string' && value.value === ''),
  );
  const method = ['method = method.aes_gcm.default\n'];
  return block('encryption', [
    block(
      `key_provider "${provider.value}" "default"`,
      settings.map(([name, value]) => attribute(name, value)),
    ),
    block('method "aes_gcm" "default"', [`keys = key_provider.${provider.value}.default\n`]),
    block('state', method),
    block('plan', method),
  ]);
}

function block(header: string, items: readonly string[]): string {
  return `${header} {\n${items.join('')}}\n`;
}

function attribute(name: string, value: Value): string {
  if (!/^[\p{ID_Start}_][\p{ID_Continue}-]*$/u.test(name))
    throw new TfoError(`"${name}" in remote_state is not a name that a backend option can have.`);
  return `${name} = ${writeValue(value)}\n`;
}

function withoutBlanks(entries: BackendConfig): BackendConfig {
  return new Map([...entries].filter(([, value]) => !['null', '""', '[]', '{}'].includes(toJson(value))));
}

function oneLine(value: Value): string {
  if (isSequence(value)) return `[${value.items.map(oneLine).join(',')}]`;
  if (!isMapping(value)) return writeValue(value);
  return `{${[...value.entries].map(([key, item]) => `${/^[A-Za-z_]\w*$/.test(key) ? key : quoteString(key)}=${oneLine(item)}`).join(',')}}`;
}

function registerCredentials(config: BackendConfig): void {
  for (const [name, value] of config) {
    if (isMapping(value) && !value.sensitive) registerCredentials(value.entries);
    else registerSensitive(value, isSecretName(name) && value.kind === 'string');
  }
}
