import yargs from 'yargs';
import { commandCatalog } from './catalog/index.js';
import type { Command, CommandEntry } from './command.js';
import { globalFlags } from './flags/global.js';
import { hasEffect, type FlagGroup, type FlagSpec } from './flags/spec.js';

const overview = `tfo runs Terraform or OpenTofu across a Terragrunt repository.

Usage: tfo <command> [flags]
Any other word is a TF command for the unit in this folder, as in "tfo plan".`;

/** Lists the commands of a group such as "hcl", or all of them for "". */
export function groupHelp(group: string): Promise<string> {
  const parser = newParser(group ? `Usage: tfo ${group} <command> [flags]` : overview);
  for (const { name, summary } of commandCatalog) {
    // yargs would read the second word of a name as an argument.
    if (group === '' || name.startsWith(`${group} `)) parser.command(name.replaceAll(' ', '\u2800'), summary);
  }
  addFlags(parser, globalFlags, 'Global flags:');
  parser.epilogue('"tfo <command> --help" describes a command. "tfo --version" prints the version.');
  return parser.getHelp().then((text) => `${text.replaceAll('\u2800', ' ')}\n`);
}

export async function commandHelp(entry: CommandEntry, command: Command): Promise<string> {
  const aliases = entry.aliases?.length ? `\n\nAlso: ${entry.aliases.join(', ')}` : '';
  const parser = newParser(`Usage: tfo ${entry.name} [flags]${command.usage ? ` ${command.usage}` : ''}\n\n${entry.summary}${aliases}`);
  addFlags(parser, command.flags, 'Flags:');
  addFlags(parser, globalFlags, 'Global flags:');
  for (const [commandLine, meaning] of command.examples ?? []) parser.example(commandLine, meaning);
  const inert = Object.entries({ ...command.flags, ...globalFlags }).filter(([, spec]) => !hasEffect(spec));
  parser.epilogue('Most flags can be set by a variable: --log-level by TFO_LOG_LEVEL or TG_LOG_LEVEL. docs/cli.md lists all spellings.\n');
  parser.epilogue(`Accepted for Terragrunt's sake, with no effect: ${inert.map(([name]) => `--${name}`).join(', ')}`);
  return `${await parser.getHelp()}\n`;
}

function newParser(usage: string): ReturnType<typeof yargs> {
  const width = Math.min(120, process.stdout.columns || 120);
  return yargs([]).scriptName('tfo').usage(usage).help(false).version(false).locale('en').wrap(width);
}

function addFlags(parser: ReturnType<typeof yargs>, flags: FlagGroup, group: string): void {
  for (const [name, spec] of Object.entries(flags)) {
    if (hasEffect(spec)) parser.option(`${name}${placeholder(spec)}`, { group, describe: describe(spec), alias: spec.short });
  }
}

export function placeholder(spec: FlagSpec): string {
  if (spec.type === 'boolean') return '';
  const value = spec.value ?? (spec.type === 'number' ? 'N' : 'VALUE');
  return spec.type === 'optional' ? `[=${value}]` : ` ${value}`;
}

function describe({ describe: text, choices, type }: FlagSpec): string {
  return `${text}${choices ? ` [${choices.join(', ')}]` : ''}${type === 'list' ? ' [repeatable]' : ''}`;
}
