// Shell completion by the `complete -C` protocol: the shell starts tfo with the line so far in COMP_LINE.
import { commandCatalog } from './catalog/index.js';
import { findCommand } from './dispatch.js';
import { globalFlags } from './flags/global.js';
import { hasEffect, type FlagGroup } from './flags/spec.js';
import { tfCommands } from './tf-commands.js';

/** The words that could replace the last one of `line`. */
export async function complete(line: string): Promise<string[]> {
  const words = line.trimStart().split(/\s+/).slice(1);
  const partial = words.pop() ?? '';
  const found = await findCommand(words).catch(() => '');
  const flags: FlagGroup = { ...globalFlags, ...(typeof found === 'string' ? {} : (await found.entry.load()).command.flags) };
  const candidates = flags[words.at(-1)?.replace(/^--/, '') ?? '']?.choices ?? (partial.startsWith('-') ? flagNames(flags) : nextWords(words));
  return [...new Set(candidates)].filter((candidate) => candidate.startsWith(partial)).sort();
}

function flagNames(flags: FlagGroup): string[] {
  return Object.entries(flags).flatMap(([name, spec]) => (hasEffect(spec) ? [`--${name}`] : []));
}

function nextWords(words: readonly string[]): string[] {
  const typed = words.filter((word) => !word.startsWith('-')).map((word) => `${word} `).join('');
  const own = commandCatalog.filter(({ name }) => name.startsWith(typed)).map(({ name }) => name.slice(typed.length).split(' ')[0]!);
  return ['', 'run ', 'run-all ', 'stack run '].includes(typed) ? [...own, ...tfCommands] : own;
}
