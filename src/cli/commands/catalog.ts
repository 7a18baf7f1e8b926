import { resolve } from 'node:path';
import { errorMessage, TfoError } from '../../host/errors.js';
import { readTextFile } from '../../host/text.js';
import { discoverComponents, searchComponents } from '../../scaffold/catalog/discover.js';
import { formatJsonLines, formatMarkdown, formatTable } from '../../scaffold/catalog/listing.js';
import { findComponent, pickComponent } from '../../scaffold/catalog/picker.js';
import { defineCommand } from '../command.js';
import { createFlags } from '../flags/scaffold.js';
import { catalogFor, create, sessionFor } from '../scaffolding.js';

export const command = defineCommand({
  usage: '[REPOSITORY...]',
  examples: [
    ['tfo catalog', "Browse the repositories of the root file's catalog block"],
    ['tfo catalog --search postgres --format jsonl', 'List what matches, for a script'],
    ['tfo catalog --pick modules/vpc --output-folder live/dev/vpc', 'Scaffold one without browsing'],
  ],
  flags: {
    search: { type: 'string', value: 'WORDS', variables: false, describe: 'Keep the entries that hold all these words' },
    pick: { type: 'string', value: 'NAME', variables: false, describe: 'Scaffold the entry with this name or folder' },
    format: {
      type: 'string',
      choices: ['tui', 'table', 'jsonl', 'md'],
      describe: 'Print a list in this form (default: browse in a terminal, else table)',
    },
    'ignore-file': { type: 'string', value: 'FILE', describe: 'More rules, after those of .terragrunt-catalog-ignore' },
    ...createFlags,
  },
  async run(invocation) {
    const { args, flags, workingDir, log, print } = invocation;
    const session = sessionFor(invocation, { askInputs: !flags.defaults && !flags.force });
    const catalog = await catalogFor(invocation, workingDir);
    const [urls, baseDir] = args.length > 0 ? [args, workingDir] : catalog?.urls.length ? [catalog.urls, catalog.dir] : [['.'], workingDir];
    const rules = flags['ignore-file'] === undefined ? '' : readTextFile(resolve(workingDir, flags['ignore-file']));
    const loads = await Promise.allSettled([...new Set(urls)].map((url) => discoverComponents(url, baseDir, rules, session)));
    // One repository that cannot be reached does not hide the others.
    const failures = loads.filter((load) => load.status === 'rejected');
    for (const { reason } of failures) log.error(errorMessage(reason));
    const components = searchComponents(
      loads.flatMap((load) => (load.status === 'fulfilled' ? load.value : [])),
      flags.search ?? '',
    );

    const browser = (flags.format ?? 'tui') === 'tui' && process.stdout.isTTY ? session.user : undefined;
    if (flags.pick === undefined && !browser) {
      print(
        flags.format === 'jsonl' ? formatJsonLines(components) : flags.format === 'md' ? formatMarkdown(components) : formatTable(components, false),
      );
      return failures.length > 0 ? 1 : 0;
    }
    if (components.length === 0)
      throw new TfoError(
        flags.search
          ? `Nothing in the catalog matches "${flags.search}".`
          : 'The catalog is empty. Name a repository, or list some in a catalog block.',
      );
    const picked = flags.pick === undefined ? await pickComponent(components, browser!) : findComponent(components, flags.pick);
    if (picked) await create(invocation, { source: picked.source, catalog }, session);
    return 0;
  },
});
