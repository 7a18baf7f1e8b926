import { formatDot, formatMermaid } from '../../graph/listing/drawings.js';
import { formatColumns, formatLong } from '../../graph/listing/tables.js';
import { formatDependencyTree, formatFolderTree } from '../../graph/listing/trees.js';
import { defineCommand } from '../command.js';
import { listingFlags } from '../flags/listing.js';
import { entriesFor } from '../listing.js';

const pipeWidth = 80;

export const command = defineCommand({
  flags: {
    format: { type: 'string', choices: ['text', 'long', 'tree', 'dot', 'mermaid'], variables: ['TG_LIST_FORMAT'], describe: 'The form of the output (default: text)' },
    long: { type: 'boolean', short: 'l', variables: ['TG_LIST_LONG'], describe: 'Same as --format long' },
    tree: { type: 'boolean', short: 'T', variables: ['TG_LIST_TREE'], describe: 'Same as --format tree' },
    dag: { type: 'boolean', variables: ['TG_LIST_DAG'], describe: 'Sort dependencies first; in a tree, put units under their dependencies' },
    dependencies: { type: 'boolean', variables: ['TG_LIST_DEPENDENCIES'], describe: 'Show dependencies in the long, dot and mermaid formats' },
    ...listingFlags,
  },
  examples: [
    ['tfo list -l --dependencies', 'A table of units and their dependencies'],
    ['tfo list -T --dag', 'A tree of what depends on what'],
  ],
  async run(invocation) {
    const { flags } = invocation;
    const all = await entriesFor(invocation, { details: flags.dependencies, dag: flags.dag });
    const entries = all.filter(({ excluded }) => !excluded);
    const formats: Record<string, () => string> = {
      text: () => formatColumns(entries, process.stdout.columns || pipeWidth),
      long: () => formatLong(entries, flags.dependencies ?? false),
      tree: () => (flags.dag || flags['queue-construct-as'] ? formatDependencyTree(entries) : formatFolderTree(entries)),
      dot: () => formatDot(all),
      mermaid: () => formatMermaid(all),
    };
    invocation.print(formats[flags.tree ? 'tree' : flags.long ? 'long' : (flags.format ?? 'text')]!());
  },
});
