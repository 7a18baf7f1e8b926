import type { CommandEntry } from '../command.js';

export const configCommands: readonly CommandEntry[] = [
  { name: 'render', aliases: ['render-json'], summary: "Print a unit's configuration with includes merged and expressions evaluated", load: () => import('../commands/render.js') },
];
