import type { CommandEntry } from '../command.js';

export const configCommands: readonly CommandEntry[] = [];
