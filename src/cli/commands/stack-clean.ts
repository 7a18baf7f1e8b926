import { cleanStacks } from '../../graph/stack/clean.js';
import { relativePosix } from '../../host/paths.js';
import { defineCommand } from '../command.js';

export const command = defineCommand({
  examples: [['tfo stack clean', 'Remove every .terragrunt-stack folder in and below this one; state files stay']],
  flags: {},
  async run({ workingDir, log }) {
    for (const path of await cleanStacks(workingDir, log)) log.info(`Cleaned ${relativePosix(workingDir, path)}`);
  },
});
