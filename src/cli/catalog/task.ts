import type { CommandEntry } from '../command.js';

export const taskCommands: readonly CommandEntry[] = [
  { name: 'task', summary: "Run a Taskfile's tasks, here or in every unit", load: () => import('../commands/task.js') },
];
