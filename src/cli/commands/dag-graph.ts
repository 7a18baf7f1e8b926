import { formatDot, formatMermaid } from '../../graph/listing/drawings.js';
import { byName } from '../../graph/unit-graph.js';
import { defineCommand } from '../command.js';
import { listingFlags } from '../flags/listing.js';
import { entriesFor } from '../listing.js';

export const command = defineCommand({
  flags: { format: { type: 'string', choices: ['dot', 'mermaid'], variables: false, describe: 'The language of the drawing (default: dot)' }, ...listingFlags },
  examples: [
    ['tfo dag graph | dot -Tsvg > graph.svg', 'Draw the graph with Graphviz'],
    ['tfo dag graph --format mermaid', 'For a Markdown page'],
  ],
  async run(invocation) {
    const entries = (await entriesFor(invocation, { dag: true })).sort(byName);
    invocation.print(invocation.flags.format === 'mermaid' ? formatMermaid(entries) : formatDot(entries));
  },
});
