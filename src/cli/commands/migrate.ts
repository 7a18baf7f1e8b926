import { TfoError } from '../../host/errors.js';
import { relativePosix } from '../../host/paths.js';
import { applyMigration, planMigration, type Change } from '../../migrate/migration.js';
import { defineCommand } from '../command.js';
import { defineFlags } from '../flags/spec.js';

export const command = defineCommand({
  examples: [
    ['tfo migrate', 'Show what would change in and below this folder'],
    ['tfo migrate --write', 'Make those changes'],
  ],
  flags: defineFlags({ write: { type: 'boolean', variables: false, describe: 'Write the changes instead of only showing them' } }),
  async run({ flags, args, workingDir, log, print }) {
    if (args.length > 0)
      throw new TfoError('tfo migrate takes no arguments; choose a folder with --working-dir. To move state, use tfo backend migrate.');
    const migration = planMigration(workingDir);
    const { changes, notes, problems } = migration;
    for (const change of changes) print(await diffOf(change, workingDir));
    for (const note of notes) log.warn(note);
    for (const problem of problems) log.error(problem);
    if (problems.length > 0) throw new TfoError('Nothing was written. Put the faults above right and run tfo migrate again.');
    if (changes.length === 0) return log.info('Nothing here is in the format of Terragrunt before 0.19.');
    const count = changes.length === 1 ? '1 file' : `${changes.length} files`;
    if (!flags.write) return log.info(`Nothing was written. Run tfo migrate --write to convert ${count}.`);
    applyMigration(migration);
    return log.info(`Converted ${count}.`);
  },
});

async function diffOf({ path, before, config, variables }: Change, root: string): Promise<string> {
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import('diff');
  const old = `old/${relativePosix(root, path)}`;
  const patch = (from: string, fromText: string, to: string, toText: string): string =>
    createTwoFilesPatch(from, `new/${relativePosix(root, to)}`, fromText, toText, undefined, undefined, {
      context: 3,
      headerOptions: FILE_HEADERS_ONLY,
    });
  if (variables === undefined) return patch(old, before, config!.path, config!.text);
  return patch(old, before, path, variables) + (config ? patch('/dev/null', '', config.path, config.text) : '');
}
