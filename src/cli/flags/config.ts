import { instanceFlags } from './instance.js';
import { defineFlags } from './spec.js';

/** Every command that reads units' configurations takes these. */
export const configFlags = defineFlags({
  config: { type: 'string', value: 'FILE', aliases: ['terragrunt-config'], describe: "A unit's config file (default: terragrunt.hcl)" },
  feature: { type: 'list', value: 'NAME=VALUE', describe: 'Set a feature flag' },
  source: {
    type: 'string',
    value: 'SOURCE',
    aliases: ['terragrunt-source'],
    describe: 'Use this module source instead of terraform.source',
  },
  'source-map': { type: 'list', value: 'FROM=TO', aliases: ['terragrunt-source-map'], describe: 'Replace the source URL FROM by TO' },
  'download-dir': {
    type: 'string',
    value: 'DIR',
    aliases: ['terragrunt-download-dir', 'terragrunt-download'],
    describe: 'Where sources are put and run (default: .terragrunt-cache in each unit)',
  },
  'tf-path': { type: 'string', value: 'PATH', aliases: ['terragrunt-tfpath'], describe: 'The OpenTofu or Terraform binary' },
  ...instanceFlags,
});
