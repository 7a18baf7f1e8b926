import type { CommandEntry } from '../command.js';

export const runCommands: readonly CommandEntry[] = [];
