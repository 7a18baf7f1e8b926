// The blocks and attributes of a unit's configuration: their types, how an include merges them, and how `render` shows them.
import {
  BOOL,
  DYNAMIC,
  FALSE,
  listType,
  mapType,
  NUMBER,
  STRING,
  stringValue,
  type BodySchema,
  type Type,
  type Value,
} from '../hcl/index.js';

/**
 * How the included file's (parent's) value and the including file's (child's) become one.
 * `override`: the child's unless null. `unless-empty`: likewise, and "" counts as null. `parent`: the parent's, even if unset.
 * `append`, `prepend`: the child's items after or before the parent's. `union`: each item once. `sorted-union`: likewise, in order.
 * `keys`: the child's keys replace the parent's. `deep`: maps merge at every level and lists join.
 */
export type Combine = 'override' | 'unless-empty' | 'parent' | 'append' | 'prepend' | 'union' | 'sorted-union' | 'keys' | 'deep';

export interface FieldSpec {
  /** `mapping` is an object or a map with values of any types. */
  readonly type: Type | 'mapping';
  readonly required?: boolean;
  readonly choices?: readonly string[];
  /** `override` unless given. */
  readonly shallow?: Combine;
  /** As `shallow` unless given. */
  readonly deep?: Combine;
  /** What `render` shows when it is not set: null unless given. */
  readonly unset?: Value | 'omit';
  /** Its name in `render --json`, where that differs. */
  readonly rendered?: string;
}

/** `fields`: blocks of one name merge field by field. `replace`: the child's block wins whole. `refuse`: one name in both is an error. */
export type BlockMerge = 'fields' | 'replace' | 'refuse';

export interface BlockSpec {
  readonly type: string;
  readonly labelled: boolean;
  readonly fields: ReadonlyMap<string, FieldSpec>;
  readonly nested: readonly BlockSpec[];
  readonly shallow: BlockMerge;
  readonly deep: BlockMerge;
  readonly body: BodySchema;
}

type BlockOptions = Partial<Pick<BlockSpec, 'labelled' | 'nested' | 'shallow' | 'deep'>>;

function block(type: string, fields: Record<string, FieldSpec>, options: BlockOptions = {}): BlockSpec {
  const { labelled = false, nested = [], shallow = 'replace', deep = shallow } = options;
  const names = Object.keys(fields);
  const body = {
    attributes: names.filter((name) => !fields[name]!.required),
    required: names.filter((name) => fields[name]!.required),
    blocks: Object.fromEntries(nested.map((spec) => [spec.type, 1])),
  };
  return { type, labelled, nested, shallow, deep, body, fields: new Map(Object.entries(fields)) };
}

const text: FieldSpec = { type: STRING };
const flag: FieldSpec = { type: BOOL };
const count: FieldSpec = { type: NUMBER };
const texts: FieldSpec = { type: listType(STRING) };
const mapping: FieldSpec = { type: 'mapping' };
const offByDefault: FieldSpec = { type: BOOL, unset: FALSE };
const setting: FieldSpec = { type: STRING, shallow: 'unless-empty', unset: stringValue('') };
const required = (spec: FieldSpec): FieldSpec => ({ ...spec, required: true });
const omitted = (spec: FieldSpec): FieldSpec => ({ ...spec, unset: 'omit' });
const ifExists = required({ type: STRING, choices: ['overwrite', 'overwrite_terragrunt', 'skip', 'error'] });

const hook = { commands: required(texts), execute: required(texts), working_dir: text, suppress_stdout: flag };
export const beforeHookSpec = block('before_hook', { ...hook, run_on_error: flag, if: flag }, { labelled: true });
export const afterHookSpec = block('after_hook', { ...hook, run_on_error: flag, if: flag }, { labelled: true });
export const errorHookSpec = block('error_hook', { ...hook, on_errors: required(texts) }, { labelled: true });
export const extraArgumentsSpec = block(
  'extra_arguments',
  {
    commands: required(texts),
    arguments: texts,
    required_var_files: texts,
    optional_var_files: texts,
    env_vars: { type: mapType(STRING) },
  },
  { labelled: true },
);

// Terragrunt's shallow merge drops the child's copy lists when the parent has a terraform block. Honouring them would change which files are applied.
const copyList: FieldSpec = { ...texts, shallow: 'parent', deep: 'prepend' };

export const terraformSpec = block(
  'terraform',
  {
    source: text,
    version: omitted(text),
    include_in_copy: copyList,
    exclude_from_copy: copyList,
    copy_terraform_lock_file: flag,
    mutable: omitted(flag),
    update_source_with_cas: omitted(flag),
  },
  { nested: [extraArgumentsSpec, beforeHookSpec, afterHookSpec, errorHookSpec], shallow: 'fields' },
);

export const remoteStateSpec = block('remote_state', {
  backend: required(text),
  disable_init: offByDefault,
  disable_dependency_optimization: offByDefault,
  generate: mapping,
  config: required(mapping),
  encryption: mapping,
});

/** The value of `remote_state.generate`. */
export const backendFileSpec = block('remote_state.generate', { path: required(text), if_exists: ifExists });

export const generateSpec = block(
  'generate',
  {
    path: required(text),
    if_exists: ifExists,
    if_disabled: { type: STRING, choices: ['remove', 'remove_terragrunt', 'skip'], unset: stringValue('skip') },
    comment_prefix: { type: STRING, unset: stringValue('# ') },
    disable_signature: offByDefault,
    disable: offByDefault,
    hcl_fmt: flag,
    mutable: flag,
    contents: required(text),
  },
  { labelled: true, shallow: 'refuse', deep: 'replace' },
);

export const dependencySpec = block(
  'dependency',
  {
    config_path: required({ type: DYNAMIC, deep: 'unless-empty' }),
    enabled: flag,
    skip_outputs: { type: BOOL, rendered: 'skip' },
    mock_outputs: { type: DYNAMIC, deep: 'deep' },
    mock_outputs_allowed_terraform_commands: { ...texts, deep: 'append' },
    mock_outputs_merge_with_state: flag,
    mock_outputs_merge_strategy_with_state: text,
  },
  { labelled: true, deep: 'fields' },
);

export const dependenciesSpec = block(
  'dependencies',
  { paths: required({ ...texts, shallow: 'union', deep: 'append' }) },
  { shallow: 'fields' },
);

export const featureSpec = block('feature', { default: { type: DYNAMIC, deep: 'deep' } }, { labelled: true, deep: 'fields' });

export const excludeSpec = block('exclude', {
  if: required(flag),
  actions: required(texts),
  exclude_dependencies: offByDefault,
  no_run: offByDefault,
});

const patterns = required({ ...texts, deep: 'sorted-union' });
export const retrySpec = block(
  'retry',
  { retryable_errors: patterns, max_attempts: required(count), sleep_interval_sec: required(count) },
  { labelled: true, shallow: 'fields' },
);
export const ignoreSpec = block(
  'ignore',
  { ignorable_errors: patterns, message: setting, signals: { type: mapType(DYNAMIC), deep: 'keys' } },
  { labelled: true, shallow: 'fields' },
);
export const errorsSpec = block('errors', {}, { nested: [retrySpec, ignoreSpec], deep: 'fields' });

export const catalogSpec = block('catalog', { urls: required(texts), default_template: text, no_shell: flag, no_hooks: flag });

export const engineSpec = block('engine', { source: required(text), version: text, type: text, meta: mapping });

export const includeSpec = block('include', {
  path: required(text),
  expose: flag,
  merge_strategy: { type: STRING, choices: ['shallow', 'deep', 'no_merge'] },
});

/** The attributes at the top of a file, taken as one block. */
export const settingsSpec = block(
  '',
  {
    terraform_binary: setting,
    terraform_version_constraint: setting,
    terragrunt_version_constraint: setting,
    download_dir: setting,
    prevent_destroy: omitted(flag),
    iam_role: setting,
    iam_assume_role_duration: count,
    iam_assume_role_session_name: setting,
    iam_web_identity_token: setting,
    skip: omitted(flag),
    retryable_errors: omitted({ ...texts, deep: 'append' }),
    retry_max_attempts: omitted(count),
    retry_sleep_interval_sec: omitted(count),
    inputs: { type: 'mapping', shallow: 'keys', deep: 'deep' },
  },
  { shallow: 'fields' },
);

/** The blocks that includes merge, in the order that `render` writes them. */
export const blockSpecs: readonly BlockSpec[] = [
  terraformSpec,
  remoteStateSpec,
  dependenciesSpec,
  dependencySpec,
  generateSpec,
  featureSpec,
  engineSpec,
  excludeSpec,
  errorsSpec,
  catalogSpec,
];

/** Blocks that may also be written as one attribute: `generate = local.common.generate`. */
export const attributeForms: readonly BlockSpec[] = [remoteStateSpec, generateSpec];

export const fileSchema: BodySchema = {
  attributes: [...settingsSpec.fields.keys(), ...attributeForms.map((spec) => spec.type)],
  blocks: {
    locals: 0,
    globals: 0,
    include: 'optional',
    ...Object.fromEntries(blockSpecs.map((spec) => [spec.type, spec.labelled ? 1 : 0])),
  },
};
