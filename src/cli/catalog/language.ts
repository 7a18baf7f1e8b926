import type { CommandEntry } from '../command.js';

export const languageCommands: readonly CommandEntry[] = [
  { name: 'hcl fmt', aliases: ['hcl format', 'hclfmt'], summary: 'Rewrite .hcl files in the canonical layout', load: () => import('../commands/hcl-fmt.js') },
  { name: 'stack generate', summary: 'Generate the units that stack files declare', load: () => import('../commands/stack-generate.js') },
  { name: 'stack output', summary: 'Print the outputs of all units of the stacks below this folder', load: () => import('../commands/stack-output.js') },
  { name: 'stack clean', summary: 'Remove generated stack folders, except for state files', load: () => import('../commands/stack-clean.js') },
];
