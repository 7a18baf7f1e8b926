import { displayable, displayText } from '../../config/inspect/display.js';
import { evaluateIn } from '../../config/inspect/explain.js';
import { toJson } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { defineCommand } from '../command.js';
import { displayFlags } from '../flags/display.js';
import { sessionFlags } from '../flags/run.js';
import { openInspection } from '../inspection.js';

export const command = defineCommand({
  usage: 'EXPRESSION',
  examples: [
    ["tfo eval 'path_relative_to_include()'", 'Try a function in this unit'],
    ["tfo eval --json 'dependency.vpc.outputs'", "Print a dependency's outputs as JSON"],
  ],
  flags: { ...displayFlags, ...sessionFlags },
  async run(invocation) {
    const { flags, args, rest, print } = invocation;
    const [expression, ...more] = [...args, ...rest];
    if (expression === undefined || more.length > 0) throw new TfoError("eval takes one expression. Quote it: tfo eval 'local.name'.");
    const inspection = openInspection(invocation, { command: flags.command ?? 'plan' });
    const value = await evaluateIn(await inspection.evaluation(inspection.configPath, { markSecrets: true }), expression);
    const show = flags['show-sensitive'] ?? false;
    print(`${flags.json ? toJson(displayable(value, show)) : displayText(value, show)}\n`);
  },
});
