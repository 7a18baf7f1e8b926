import { resolve } from 'node:path';
import { TfoError } from '../../host/errors.js';
import { Answers } from '../../scaffold/answers.js';
import { originOf } from '../../scaffold/fetch.js';
import { readRecipes, recordName } from '../../scaffold/record.js';
import { update } from '../../scaffold/update.js';
import { defineCommand } from '../command.js';
import { renderFlags } from '../flags/scaffold.js';
import { printOutcome, sessionFor } from '../scaffolding.js';

export const command = defineCommand({
  usage: '[DIR]',
  examples: [
    ['tfo scaffold update', 'Go to the latest release, keeping local edits'],
    ['tfo scaffold update --ref :current: --var region=eu-west-1', 'Change an answer but not the version'],
  ],
  flags: {
    'template-url': { type: 'string', value: 'SOURCE', variables: false, describe: 'Which template to update, or where the only one is now' },
    ...renderFlags,
    'skip-answered': { type: 'boolean', short: 'A', variables: false, describe: 'Accepted; an update asks only new questions' },
  },
  async run(invocation) {
    const { args, flags, workingDir, log } = invocation;
    if (args.length > 1) throw new TfoError(`Unexpected argument "${args[1]}".`);
    const root = resolve(workingDir, args[0] ?? flags['output-folder'] ?? '.');
    const session = sessionFor(invocation);
    const source = flags['template-url'] === undefined ? undefined : originOf(flags['template-url'], workingDir, session);
    const recorded = readRecipes(root, session, flags['answers-file']).filter(
      ({ settings }) => !flags['answers-file'] || settings.answersFile === flags['answers-file'],
    );
    const named = recorded.filter(({ module, template }) => source && (module ?? template)?.source === source.source);
    const recipes = named.length > 0 ? named : recorded;
    if (recipes.length === 0)
      throw new TfoError(`${root} has no ${flags['answers-file'] ?? `${recordName} or .copier-answers.yml`} that says what it was made from.`);
    if (recipes.length > 1 && (source || flags.ref) && flags.ref !== ':current:') {
      throw new TfoError(`${root} was made from ${recipes.length} templates. Pick one with --template-url or --answers-file.`);
    }

    const answers = Answers.fromArguments(flags.var, flags['var-file'], workingDir);
    let conflicts = 0;
    for (const recipe of recipes) {
      const settings = {
        ...recipe.settings,
        noHooks: flags['no-hooks'] ?? recipe.settings.noHooks,
        noShell: flags['no-shell'] ?? recipe.settings.noShell,
      };
      const outcome = await update({ ...recipe, settings }, root, { answers, ref: flags.ref, source }, session);
      printOutcome(outcome, invocation);
      conflicts += outcome.actions.filter(({ verb }) => verb === 'conflict').length;
    }
    if (conflicts > 0) log.error(`${conflicts === 1 ? 'One file has' : `${conflicts} files have`} a conflict between your edits and the template's.`);
    return conflicts > 0 ? 1 : 0;
  },
});
