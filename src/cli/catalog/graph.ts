import type { CommandEntry } from '../command.js';

export const graphCommands: readonly CommandEntry[] = [
  { name: 'find', aliases: ['fd'], summary: 'Print the units and stacks below this folder, one a line or as JSON', load: () => import('../commands/find.js') },
  { name: 'list', aliases: ['ls'], summary: 'Show the units and stacks below this folder as columns, a table or a tree', load: () => import('../commands/list.js') },
  { name: 'dag graph', aliases: ['graph-dependencies'], summary: 'Draw the dependency graph in DOT or Mermaid', load: () => import('../commands/dag-graph.js') },
  { name: 'output-module-groups', summary: 'Print the groups of units that can run together, as JSON', load: () => import('../commands/output-module-groups.js') },
  { name: 'atlantis generate', summary: 'Write an atlantis.yaml with a project for each unit', load: () => import('../commands/atlantis-generate.js') },
];
