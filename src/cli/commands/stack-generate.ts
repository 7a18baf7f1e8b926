import { defineCommand } from '../command.js';
import { stackGenerateFlags } from '../flags/language.js';
import { openSession } from '../session.js';
import { generateStacksFor } from '../stacks.js';

export const command = defineCommand({
  examples: [
    ['tfo stack generate', 'Generate every terragrunt.stack.hcl in and below this folder'],
    ["tfo stack generate --filter './prod/** | type=stack'", 'Generate only the stacks in prod'],
  ],
  flags: stackGenerateFlags,
  async run(invocation) {
    const { flags, log, workingDir } = invocation;
    const generated = await generateStacksFor(invocation, openSession(invocation, { manyUnits: true }));
    if (generated.length === 0 && !flags['no-stack-generate']) log.warn(`There is no terragrunt.stack.hcl to generate in or below ${workingDir}.`);
  },
});
