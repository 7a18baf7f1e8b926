import type { CommandEntry } from '../command.js';

export const ciCommands: readonly CommandEntry[] = [];
