import type { CommandEntry } from '../command.js';

export const configCommands: readonly CommandEntry[] = [
  {
    name: 'render',
    aliases: ['render-json'],
    summary: "Print a unit's configuration with includes merged and expressions evaluated",
    load: () => import('../commands/render.js'),
  },
  {
    name: 'explain',
    summary: "Show where a setting's value comes from and what it overrides",
    load: () => import('../commands/explain.js'),
  },
  { name: 'eval', summary: 'Evaluate an expression as the unit would', load: () => import('../commands/eval.js') },
  {
    name: 'hcl validate',
    aliases: ['hclvalidate', 'validate-inputs'],
    summary: 'Check the configurations below this folder, without state',
    load: () => import('../commands/hcl-validate.js'),
  },
];
