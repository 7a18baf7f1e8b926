import { versionLine } from '../../host/version.js';
import { defineCommand } from '../command.js';

export const command = defineCommand({
  flags: {},
  examples: [['tfo run -- version', "TF's version instead"]],
  run: ({ print }) => print(versionLine),
});
