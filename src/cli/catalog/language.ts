import type { CommandEntry } from '../command.js';

export const languageCommands: readonly CommandEntry[] = [];
