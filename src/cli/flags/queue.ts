import { defineFlags } from './spec.js';

/** How many units run at once, and what one's failure does to the others. */
export const queueFlags = defineFlags({
  parallelism: {
    type: 'number',
    value: 'N',
    aliases: ['terragrunt-parallelism'],
    describe: 'Run at most this many units at once (default: twice the cores, from 4 to 16)',
  },
  'fail-fast': { type: 'boolean', describe: 'Start no more units after one has failed' },
  'ignore-dependency-errors': {
    type: 'boolean',
    aliases: ['queue-ignore-errors', 'terragrunt-ignore-dependency-errors'],
    describe: 'Run a unit although one of its dependencies failed',
  },
  'ignore-dependency-order': {
    type: 'boolean',
    aliases: ['queue-ignore-dag-order', 'terragrunt-ignore-dependency-order'],
    describe: 'Start units without waiting for their dependencies',
  },
});
