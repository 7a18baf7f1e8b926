import type { CommandEntry } from '../command.js';

export const scaffoldCommands: readonly CommandEntry[] = [];
