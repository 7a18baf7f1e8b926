import { defineFlags } from './spec.js';

/** What `explain` and `eval` share. */
export const displayFlags = defineFlags({
  json: { type: 'boolean', variables: false, describe: 'Print JSON' },
  'show-sensitive': { type: 'boolean', variables: false, describe: 'Print sensitive values instead of masking them' },
  command: { type: 'string', value: 'NAME', variables: false, describe: 'Evaluate as for this TF command (default: plan)' },
});
