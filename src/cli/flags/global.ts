import { inertFlags } from './inert.js';
import { defineFlags } from './spec.js';

/** Every command takes these. */
export const globalFlags = defineFlags({
  'working-dir': { type: 'string', value: 'DIR', aliases: ['terragrunt-working-dir'], describe: 'Work in this folder instead of the current one' },
  'non-interactive': { type: 'boolean', aliases: ['terragrunt-non-interactive'], describe: 'Never ask; go ahead with applying and destroying' },
  'log-level': {
    type: 'string',
    choices: ['stderr', 'stdout', 'error', 'warn', 'info', 'debug', 'trace'],
    aliases: ['terragrunt-log-level'],
    describe: 'The least important messages to show (default: info)',
  },
  'log-format': { type: 'string', choices: ['pretty', 'bare', 'key-value', 'json'], aliases: ['terragrunt-log-format'], describe: 'The form of log lines' },
  'log-custom-format': { type: 'string', value: 'FORMAT', aliases: ['terragrunt-log-custom-format'], describe: 'Log lines made of placeholders such as %time and %msg' },
  'log-disable': { type: 'boolean', aliases: ['terragrunt-log-disable'], describe: "Show no log, only TF's own output" },
  'log-show-abs-paths': { type: 'boolean', aliases: ['terragrunt-log-show-abs-paths'], describe: 'Show absolute paths in logs' },
  'no-color': { type: 'boolean', aliases: ['terragrunt-no-color'], describe: 'Use no colour' },
  'json-log': { type: 'boolean', aliases: ['terragrunt-json-log'], describe: 'The same as --log-format json' },
  experiment: { type: 'list', value: 'NAME', aliases: ['terragrunt-experiment'], describe: '"symlinks" finds units in linked folders; the others need no switch' },
  'experiment-mode': { type: 'boolean', aliases: ['terragrunt-experiment-mode'], describe: 'The same as --experiment symlinks' },
  help: { type: 'boolean', short: 'h', variables: false, describe: 'Show help' },
  ...inertFlags,
});
