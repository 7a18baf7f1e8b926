import { commandCatalog } from './catalog/index.js';
import type { CommandEntry } from './command.js';

export interface FoundCommand {
  readonly entry: CommandEntry;
  readonly name: string;
  /** The command line without the command's name. */
  readonly argv: readonly string[];
}

export function findCommand(argv: readonly string[]): FoundCommand | undefined {
  for (const length of [3, 2, 1]) {
    const name = argv.slice(0, length).join(' ');
    const entry = commandCatalog.find((candidate) => candidate.name === name || candidate.aliases?.includes(name));
    if (entry) return { entry, name, argv: argv.slice(length) };
  }
  return undefined;
}
