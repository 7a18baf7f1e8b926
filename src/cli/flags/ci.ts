import { queueFlags } from './queue.js';
import { reportFlags } from './report.js';
import { runFlags, sessionFlags } from './run.js';
import { selectionFlags } from './selection.js';
import { defineFlags } from './spec.js';

/** For the commands that write a pipeline. */
export const pipelineFlags = defineFlags({
  out: { type: 'string', value: 'FILE', variables: false, describe: 'Write to this file instead of standard output' },
  jobs: { type: 'number', value: 'N', variables: false, describe: 'Use at most this many plan jobs, and as many apply jobs (default: 20)' },
  'plan-only': { type: 'boolean', variables: false, describe: 'Write no gate and no apply jobs' },
  'no-gate': { type: 'boolean', variables: false, describe: 'Apply without waiting for approval, once every plan has succeeded' },
  'no-replan': { type: 'boolean', variables: false, describe: 'Stop at a plan that rested on unknown or changed outputs, instead of planning it afresh' },
  setup: { type: 'list', value: 'COMMAND', variables: false, describe: 'Run this first in each job, such as a command that installs tfo' },
  template: { type: 'string', value: 'FILE', variables: false, describe: 'YAML settings for each job: its image or runner, credentials, first steps' },
  'tfo-command': { type: 'string', value: 'COMMAND', variables: false, describe: 'How jobs start tfo (default: tfo)' },
  ...selectionFlags,
  'no-stack-generate': runFlags['no-stack-generate'],
  ...sessionFlags,
});

/** For the commands that a pipeline's jobs run. */
export const jobFlags = defineFlags({
  plans: { type: 'string', value: 'FILE', variables: false, describe: 'The file that takes the plans from the plan job to the apply job' },
  'forbid-destroy': runFlags['forbid-destroy'],
  'follow-symlinks': selectionFlags['follow-symlinks'],
  'no-stack-generate': runFlags['no-stack-generate'],
  ...queueFlags,
  ...reportFlags,
  ...sessionFlags,
});
