import { parseTfArguments, planFileOf, withDestroyNamed, withFlagsFirst, type TfCommand } from '../../engine/arguments.js';
import { TfoError } from '../../host/errors.js';
import { closestName } from '../../host/suggest.js';
import { defineCommand, type Invocation } from '../command.js';
import { globalFlags } from '../flags/global.js';
import { runFlags } from '../flags/run.js';
import type { selectionFlags } from '../flags/selection.js';
import { tfCommands } from '../tf-commands.js';

export const command = defineCommand({
  usage: '[--] TF-COMMAND [TF arguments]',
  examples: [
    ['tfo plan', 'Plan the unit in this folder'],
    ['tfo run-all plan', 'Plan every unit below it, through the plans of its dependencies'],
    ['tfo run-all apply --include-dir "prod/*"', 'Plan, ask once, and apply some units'],
    ['tfo run --all -- output -json', 'Everything after -- goes to TF as it is'],
  ],
  flags: runFlags,
  passThrough: true,
  async run(invocation) {
    const { name, flags } = invocation;
    refuseMisspeltFlags(invocation.args);
    if (flags.all && flags.graph) throw new TfoError('--all and --graph select different units. Give one of them.');
    const words = [...(/^(?!run)\w+(?=-all$)/.exec(name) ?? []), ...invocation.args, ...invocation.rest];
    // Once, `graph plan` was what `run --graph plan` is now.
    const olderGraph = words[0] === 'graph' && tfCommands.includes(words[1] ?? '');
    const tfCommand = tfCommandOf(olderGraph ? words.slice(1) : words);
    if (name === 'run' && !flags.all && !flags.graph && !olderGraph && !selectsUnits(invocation)) {
      return (await import('../run-single.js')).runSingle(invocation, tfCommand);
    }
    return (await import('../run-many.js')).runMany({ ...invocation, flags: { ...flags, graph: flags.graph || olderGraph } }, tfCommand);
  },
});

function tfCommandOf(words: readonly string[]): TfCommand {
  const parsed = parseTfArguments(words);
  const named = parsed.find(({ flag }) => flag === undefined) ?? parsed[0];
  if (!named) throw new TfoError('Name the TF command to run, as in "tfo run-all plan".');
  const asked = { name: named.words[0]!, args: parsed.flatMap((argument) => (argument === named ? argument.words.slice(1) : argument.words)) };
  const stray = asked.name === 'destroy' ? planFileOf(asked) : undefined;
  if (stray !== undefined) throw new TfoError(`"destroy" takes no plan file. If ${stray} is one, "apply" carries it out, whatever it does.`);
  return withFlagsFirst(withDestroyNamed(asked));
}

/** As in Terragrunt, a filter implies --all. */
function selectsUnits({ flags }: Invocation<typeof selectionFlags>): boolean {
  return flags.filter.length > 0 || flags.affected !== undefined || flags['filter-affected'] === true;
}

/** TF takes its own flags with two dashes too, so only a near miss of one of tfo's counts as a mistake. */
function refuseMisspeltFlags(args: readonly string[]): void {
  for (const { flag, words } of parseTfArguments(args)) {
    if (flag === undefined || flag.length < 8 || !words[0]!.startsWith('--') || flag === 'auto-approve') continue;
    const meant = closestName(flag, Object.keys({ ...runFlags, ...globalFlags }));
    if (meant) throw new TfoError(`Unknown flag --${flag}. Did you mean --${meant}? Put TF's own flags after "--".`);
  }
}
