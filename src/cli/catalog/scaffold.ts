import type { CommandEntry } from '../command.js';

export const scaffoldCommands: readonly CommandEntry[] = [
  { name: 'scaffold', summary: 'Make a unit from a module, or a project from a Boilerplate or Copier template', load: () => import('../commands/scaffold.js') },
  { name: 'scaffold update', summary: "Merge a template's or module's newer version into what it made", load: () => import('../commands/scaffold-update.js') },
  { name: 'catalog', summary: "List and search the catalog's modules, and scaffold one", load: () => import('../commands/catalog.js') },
];
