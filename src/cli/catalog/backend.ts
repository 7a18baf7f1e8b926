import type { CommandEntry } from '../command.js';

export const backendCommands: readonly CommandEntry[] = [];
