// From merged blocks to the plain data that a run acts on: a decoder for each block.
import { containsSensitive } from '../hcl/index.js';
import { Fields } from './fields.js';
import {
  afterHookSpec,
  backendFileSpec,
  beforeHookSpec,
  catalogSpec,
  errorHookSpec,
  errorsSpec,
  excludeSpec,
  extraArgumentsSpec,
  generateSpec,
  ignoreSpec,
  remoteStateSpec,
  retrySpec,
  settingsSpec,
  terraformSpec,
  type BlockSpec,
} from './schema.js';
import { objectSection, type Section } from './sections.js';
import type {
  CatalogConfig,
  ErrorsConfig,
  ExcludeConfig,
  ExtraArguments,
  GenerateConfig,
  Hook,
  IamConfig,
  IfDisabled,
  IfExists,
  RemoteStateConfig,
  StateConfig,
  TerraformConfig,
} from './unit-config.js';
import type { Unit } from './unit.js';

export function decodeState(unit: Unit): StateConfig {
  return {
    ...decodePlace(unit),
    terraform: decodeTerraform(unit.sections(terraformSpec)[0]),
    generate: unit.sections(generateSpec).map(decodeGenerate),
  };
}

/** Without hooks, extra arguments and generated files. */
export function decodePlace(unit: Unit): StateConfig {
  const [terraform] = unit.sections(terraformSpec);
  const settings = settingsOf(unit);
  const [remoteState] = unit.sections(remoteStateSpec);
  return {
    configPath: unit.configPath,
    dir: unit.dir,
    terraform: decodeTerraform(terraform && { ...terraform, nested: [] }),
    remoteState: remoteState && decodeRemoteState(remoteState),
    generate: [],
    iam: decodeIam(unit),
    downloadDir: settings.text('download_dir'),
    terraformBinary: settings.text('terraform_binary'),
  };
}

export function settingsOf(unit: Unit): Fields {
  return new Fields(unit.sections(settingsSpec)[0]);
}

export function decodeIam(unit: Unit): IamConfig {
  const settings = settingsOf(unit);
  return {
    role: settings.text('iam_role'),
    duration: settings.count('iam_assume_role_duration'),
    sessionName: settings.text('iam_assume_role_session_name'),
    webIdentityToken: settings.text('iam_web_identity_token'),
  };
}

export function decodeExclude(unit: Unit): ExcludeConfig | undefined {
  const [section] = unit.sections(excludeSpec);
  const fields = new Fields(section);
  return (
    section && {
      if: fields.flag('if') ?? false,
      actions: fields.texts('actions'),
      excludeDependencies: fields.flag('exclude_dependencies') ?? false,
      noRun: fields.flag('no_run') ?? false,
    }
  );
}

export function decodeErrors(unit: Unit): ErrorsConfig {
  const [errors] = unit.sections(errorsSpec);
  return {
    retry: decodeNested(errors, retrySpec, (fields) => ({
      retryableErrors: fields.texts('retryable_errors'),
      maxAttempts: fields.count('max_attempts')!,
      sleepIntervalSec: fields.count('sleep_interval_sec')!,
    })),
    ignore: decodeNested(errors, ignoreSpec, (fields) => ({
      ignorableErrors: fields.texts('ignorable_errors'),
      message: fields.text('message'),
      signals: fields.mapping('signals') ?? new Map(),
    })),
  };
}

export function decodeCatalog(unit: Unit): CatalogConfig | undefined {
  const [section] = unit.sections(catalogSpec);
  const fields = new Fields(section);
  return (
    section && {
      file: section.layer.file.path,
      urls: fields.texts('urls'),
      defaultTemplate: fields.text('default_template'),
      noShell: fields.flag('no_shell'),
      noHooks: fields.flag('no_hooks'),
    }
  );
}

function decodeTerraform(section: Section | undefined): TerraformConfig {
  const fields = new Fields(section);
  return {
    source: fields.text('source'),
    sourceRange: fields.range('source'),
    version: fields.text('version'),
    includeInCopy: fields.texts('include_in_copy'),
    excludeFromCopy: fields.texts('exclude_from_copy'),
    copyTerraformLockFile: fields.flag('copy_terraform_lock_file') ?? true,
    extraArguments: decodeNested(section, extraArgumentsSpec, decodeExtraArguments),
    beforeHooks: decodeNested(section, beforeHookSpec, decodeHook),
    afterHooks: decodeNested(section, afterHookSpec, decodeHook),
    errorHooks: decodeNested(section, errorHookSpec, decodeHook),
  };
}

type Named = Pick<Section, 'name' | 'range'>;

function decodeNested<T>(outer: Section | undefined, spec: BlockSpec, decode: (fields: Fields) => T): (T & Named)[] {
  const sections = outer?.nested.filter((section) => section.spec === spec) ?? [];
  return sections.map((section) => ({ name: section.name, range: section.range, ...decode(new Fields(section)) }));
}

function decodeExtraArguments(fields: Fields): Omit<ExtraArguments, keyof Named> {
  return {
    commands: fields.texts('commands'),
    arguments: fields.texts('arguments'),
    requiredVarFiles: fields.texts('required_var_files'),
    optionalVarFiles: fields.texts('optional_var_files'),
    envVars: fields.textMap('env_vars'),
  };
}

function decodeHook(fields: Fields): Omit<Hook, keyof Named> {
  const execute = fields.texts('execute');
  if (!execute[0]) throw fields.invalid('execute', 'must start with a command');
  return {
    commands: fields.texts('commands'),
    execute,
    workingDir: fields.text('working_dir'),
    runOnError: fields.flag('run_on_error') ?? false,
    suppressStdout: fields.flag('suppress_stdout') ?? false,
    enabled: fields.flag('if') ?? true,
    onErrors: fields.texts('on_errors'),
  };
}

function decodeRemoteState(section: Section): RemoteStateConfig {
  const fields = new Fields(section);
  const backend = fields.text('backend');
  if (!backend) throw fields.invalid('backend', 'must not be empty');
  const file =
    fields.mapping('generate') && new Fields(objectSection(section.fields.get('generate')!.origins.at(-1)!, backendFileSpec, ''));
  return {
    range: section.range,
    backend,
    config: fields.mapping('config') ?? new Map(),
    encryption: fields.mapping('encryption'),
    generate: file && { path: file.exactText('path')!, ifExists: file.text('if_exists') as IfExists },
    disableInit: fields.flag('disable_init') ?? false,
    disableDependencyOptimization: fields.flag('disable_dependency_optimization') ?? false,
  };
}

function decodeGenerate(section: Section): GenerateConfig {
  const fields = new Fields(section);
  return {
    name: section.name,
    range: section.range,
    path: fields.exactText('path')!,
    contents: fields.exactText('contents')!,
    sensitive: containsSensitive(fields.value('contents')),
    ifExists: fields.text('if_exists') as IfExists,
    ifDisabled: (fields.text('if_disabled') as IfDisabled | undefined) ?? 'skip',
    commentPrefix: fields.exactText('comment_prefix') ?? '# ',
    disableSignature: fields.flag('disable_signature') ?? false,
    disable: fields.flag('disable') ?? false,
    hclFmt: fields.flag('hcl_fmt') ?? /\.(tf|tofu|hcl)$/.test(fields.exactText('path')!),
  };
}
