import type { CommandEntry } from '../command.js';

export const sourcesCommands: readonly CommandEntry[] = [];
