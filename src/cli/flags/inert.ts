import { defineFlags, type FlagSpec } from './spec.js';

function inert<Type extends FlagSpec['type']>(type: Type, ...aliases: string[]): FlagSpec & { readonly type: Type } {
  return { type, aliases, describe: 'No effect', inert: true };
}

/** They tune Terragrunt's internals, or ask for what tfo always does. Every command accepts them, so that pipelines need no edit. */
export const inertFlags = defineFlags({
  'cas-clone-depth': inert('string'),
  'dependency-fetch-output-from-state': inert('boolean', 'terragrunt-fetch-dependency-output-from-state'),
  'disable-command-validation': inert('boolean', 'terragrunt-disable-command-validation'),
  'disable-log-formatting': inert('boolean', 'terragrunt-disable-log-formatting'),
  'engine-cache-path': inert('string', 'terragrunt-engine-cache-path'),
  'engine-log-level': inert('string', 'terragrunt-engine-log-level'),
  'engine-skip-check': inert('boolean', 'terragrunt-engine-skip-check'),
  'experimental-engine': inert('boolean'),
  'include-module-prefix': inert('boolean', 'terragrunt-include-module-prefix'),
  'no-cas': inert('boolean'),
  'no-destroy-dependencies-check': inert('boolean', 'terragrunt-no-destroy-dependencies-check'),
  'no-engine': inert('boolean'),
  'no-tip': inert('list'),
  'no-tips': inert('boolean'),
  'profile-cpu': inert('string'),
  'profile-dir': inert('string'),
  'profile-goroutine': inert('string'),
  'profile-mem': inert('string'),
  'strict-control': inert('list', 'terragrunt-strict-control'),
  'strict-mode': inert('boolean', 'terragrunt-strict-mode'),
  'tf-logs-to-json': inert('boolean', 'terragrunt-tf-logs-to-json'),
  'use-partial-parse-config-cache': inert('boolean', 'terragrunt-use-partial-parse-config-cache'),
  'version-manager-file-name': inert('list'),
});
