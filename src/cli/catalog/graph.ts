import type { CommandEntry } from '../command.js';

export const graphCommands: readonly CommandEntry[] = [];
