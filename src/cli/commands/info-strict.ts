import { defineCommand } from '../command.js';

export const command = defineCommand({
  usage: '[list [CONTROL]]',
  flags: { all: { type: 'boolean', short: 'a', inert: true, describe: 'No effect' } },
  run: ({ print }) => print('tfo has no strict controls: older spellings always work, and --strict-mode and --strict-control have no effect.\n'),
});
