import type { CommandEntry } from '../command.js';

export const reportCommands: readonly CommandEntry[] = [
  { name: 'report merge', summary: "Join several jobs' reports into one summary and report", load: () => import('../commands/report-merge.js') },
];
