// Finds the command in a command line. Flags may stand before, between and after its words.
import { TfoError } from '../host/errors.js';
import { closestName } from '../host/suggest.js';
import { commandCatalog } from './catalog/index.js';
import type { CommandEntry } from './command.js';
import { spellingsOf, takesSeparateValue } from './flags/parse.js';
import type { FlagGroup } from './flags/spec.js';
import { tfCommands } from './tf-commands.js';

export interface FoundCommand {
  readonly entry: CommandEntry;
  readonly name: string;
  /** The command line without the command's name. */
  readonly argv: readonly string[];
}

const longestName = 3;

/** Any word that is no command of tfo's is TF's. A string is a group of commands, such as "hcl"; "" is all of them. */
export async function findCommand(argv: readonly string[]): Promise<FoundCommand | string> {
  const direct = match(argv, [0, 1, 2]);
  if (direct && !isGroup(direct.name)) return direct;
  const { sharedFlags } = await import('./flags/shared.js');
  const positions = wordPositions(argv, sharedFlags);
  const found = match(argv, positions);
  if (found) return found;
  const [first, second] = positions.map((position) => argv[position]!);
  // Some commands are spelt as flags, such as --version.
  if (first === undefined) return argv.map((_, position) => match(argv, [position])).find((entry) => entry?.name.startsWith('-')) ?? '';
  if (isGroup(first)) {
    if (second === undefined) return first;
    throw unknownCommand(`${first} ${second}`);
  }
  if (!tfCommands.includes(first) && closestName(first, allNames())) throw unknownCommand(first);
  return { entry: commandCatalog.find(({ name }) => name === 'run')!, name: 'run', argv };
}

function match(argv: readonly string[], positions: readonly number[]): FoundCommand | undefined {
  for (let length = Math.min(longestName, positions.length, argv.length); length > 0; length--) {
    const used = positions.slice(0, length);
    const name = used.map((position) => argv[position]).join(' ');
    const entry = commandCatalog.find((candidate) => candidate.name === name || candidate.aliases?.includes(name));
    if (entry) return { entry, name, argv: argv.filter((_, position) => !used.includes(position)) };
  }
  return undefined;
}

function wordPositions(argv: readonly string[], flags: FlagGroup): number[] {
  const spellings = spellingsOf(flags, false);
  const positions: number[] = [];
  for (let position = 0; position < argv.length && argv[position] !== '--' && positions.length < longestName; position++) {
    const name = spellings.get(argv[position]!);
    if (name !== undefined && takesSeparateValue(flags[name]!)) position++;
    else if (!argv[position]!.startsWith('-')) positions.push(position);
  }
  return positions;
}

function isGroup(word: string): boolean {
  return commandCatalog.some(({ name }) => name.startsWith(`${word} `));
}

function allNames(): string[] {
  return [...commandCatalog.flatMap(({ name }) => [name, name.split(' ')[0]!]), ...tfCommands];
}

function unknownCommand(words: string): TfoError {
  const closest = closestName(words, allNames());
  return new TfoError(`Unknown command "${words}". ${closest ? `Did you mean "${closest}"?` : '"tfo --help" lists the commands.'}`);
}
