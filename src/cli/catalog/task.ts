import type { CommandEntry } from '../command.js';

export const taskCommands: readonly CommandEntry[] = [];
