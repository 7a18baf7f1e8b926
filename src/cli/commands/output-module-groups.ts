import { levelsOf } from '../../graph/ordering.js';
import { TfoError } from '../../host/errors.js';
import { defineCommand } from '../command.js';
import { configFlags } from '../flags/config.js';
import { selectionFlags } from '../flags/selection.js';
import { loaderFor } from '../loader.js';
import { selectFor } from '../selection.js';

export const command = defineCommand({
  usage: '[apply|destroy]',
  flags: { ...selectionFlags, ...configFlags },
  async run(invocation) {
    const [action = 'apply', ...more] = invocation.args;
    if (!['apply', 'destroy'].includes(action) || more.length > 0) {
      throw new TfoError(`${invocation.name} takes apply or destroy, not "${invocation.args.join(' ')}".`);
    }
    const selection = await selectFor(invocation, { loader: loaderFor(invocation, { command: action }), command: action });
    selection.dispose();
    const dirs = selection.units.map(({ dir }) => dir).sort();
    const levels = levelsOf(selection.order, new Set(dirs), action === 'destroy');
    const groups: string[][] = [];
    for (const dir of dirs) (groups[levels.get(dir)!] ??= []).push(dir);
    invocation.print(`${JSON.stringify(Object.fromEntries(groups.map((group, level) => [`Group ${level + 1}`, group])), null, 2)}\n`);
  },
});
