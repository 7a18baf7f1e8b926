// The backend that context.json gives to a unit with no `remote_state` of its own, in the forms of tf-tasks.
import { dirname, join } from 'node:path';
import { sectionAt, settingAt } from '../../config/instance/contexts.js';
import type { UnitContext, UnitInstance } from '../../config/instance/instance.js';
import { fromPlain, type MappingValue, type Value } from '../../hcl/index.js';
import { readIfExists } from '../../host/files.js';

const kinds = ['s3', 's3ddb', 'r2'] as const;

/** The settings of an S3 backend, or undefined if the context names no bucket. */
export function contextBackend(context: UnitContext, { product, unitName }: UnitInstance): ReadonlyMap<string, Value> | undefined {
  for (const kind of kinds) {
    const section = sectionAt(context.settings, 'backends', kind) ?? sectionAt(context.settings, `backend_${kind}`);
    const text = (name: string): string | undefined => settingAt(section, name);
    if (text('tfstate_bucket') === undefined) continue;
    const [role, endpoint, table] = [text('role_arn'), text('s3_api_endpoint'), text('tfstate_ddb_table')];
    const notAws = ['skip_credentials_validation', 'skip_metadata_api_check', 'skip_region_validation', 'skip_requesting_account_id', 'skip_s3_checksum', 'use_path_style'];
    const settings = fromPlain({
      bucket: text('tfstate_bucket'),
      region: text('region'),
      key: `${keyPrefix(context)}/${product}/${text('tfstate_dir') ?? ''}/${unitName}.tfstate`,
      workspace_key_prefix: 'workspaces',
      ...(table ? { dynamodb_table: table } : { use_lockfile: true }),
      ...(kind === 'r2' ? { ...Object.fromEntries(notAws.map((name) => [name, true])), endpoints: endpoint && { s3: endpoint } } : { encrypt: true }),
      assume_role: role && { role_arn: role },
    });
    return (settings as MappingValue).entries;
  }
  return undefined;
}

/** Releases of tf-tasks differ in it, and the project's own tasks say which one its states were written under. */
function keyPrefix({ contextsDir }: UnitContext): string {
  const tasks = readIfExists(join(dirname(dirname(contextsDir)), 'tasks', 'tft', 'Taskfile.yaml'))?.toString() ?? '';
  return /[="]key=([\w./-]+)\/\{\{\s*\.CURRENT_\w*PRODUCT_NAME/.exec(tasks)?.[1] ?? 'components';
}
