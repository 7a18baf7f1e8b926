// Writes docs/cli.md from the command catalog and the flag table.
import { commandCatalog } from '../../src/cli/catalog/index.js';
import { globalFlags } from '../../src/cli/flags/global.js';
import { runFlags } from '../../src/cli/flags/run.js';
import { hasEffect, variablesOf, type FlagSpec } from '../../src/cli/flags/spec.js';
import { placeholder } from '../../src/cli/help.js';

type Flag = [string, FlagSpec];

const code = (text: string) => `\`${text.replaceAll('|', '\\|')}\``;
const names = (flags: Flag[]) => flags.map(([name]) => code(`--${name}`)).join(', ');

function table(flags: Flag[]) {
  const rows = flags.map(([name, spec]) => {
    const spellings = [...(spec.short ? [`-${spec.short}`] : []), ...(spec.aliases ?? []).map((alias) => `--${alias}`)];
    const meaning = [spec.describe.replaceAll('|', '\\|'), spec.choices && `One of ${spec.choices.map(code).join(', ')}`, spec.type === 'list' && 'Repeatable'].filter(Boolean);
    return `| ${code(`--${name}${placeholder(spec)}`)} | ${meaning.join('. ')} | ${spellings.map(code).join(' ')} | ${variablesOf(name, spec).map(code).join(' ')} |`;
  });
  return rows.length > 0 ? ['| Flag | Meaning | Also | Variables |', '| --- | --- | --- | --- |', ...rows].join('\n') : '';
}

export async function referencePage() {
  const inert = new Map<string, FlagSpec>(Object.entries(globalFlags).filter(([, spec]) => !hasEffect(spec)));
  const sections: string[] = [];
  const described = new Map<unknown, string>();
  for (const entry of commandCatalog) {
    const { command } = await entry.load();
    const all = Object.entries(command.flags);
    for (const flag of all) if (!hasEffect(flag[1])) inert.set(...flag);
    const flags = all.filter(([, spec]) => hasEffect(spec));
    const shared = entry.name === 'run' ? [] : flags.filter(([name, spec]) => runFlags[name as keyof typeof runFlags] === spec);
    const twin = described.get(command.flags);
    described.set(command.flags, twin ?? entry.name);
    sections.push(
      `## tfo ${entry.name}`,
      `${entry.summary}.${entry.aliases ? ` Also ${entry.aliases.map(code).join(', ')}.` : ''}`,
      `\`\`\`sh\ntfo ${entry.name} [flags]${command.usage ? ` ${command.usage}` : ''}\n\`\`\``,
      ...(twin ? [`It takes the flags of ${code(twin)}.`] : [table(flags.filter((flag) => !shared.includes(flag))), shared.length > 0 ? `As for \`run\`: ${names(shared)}.` : '']),
    );
  }
  const parts = [
    '# Commands and flags',
    '<!-- Generated from src/cli. Renew it with: npx vitest run test/cli --update -->',
    "A word that is no command of tfo's is a TF command: `tfo plan` is `tfo run plan`. tfo takes its own flags out of the line, wherever they stand, and gives TF the rest in order. Everything after `--` is TF's.",
    'A flag beats its variables, and of those the first that is set wins. A list in a variable is separated by commas. A switch takes `=false`.',
    '## Flags of every command',
    table(Object.entries(globalFlags).filter(([, spec]) => hasEffect(spec))),
    ...sections,
    '## Flags with no effect',
    "These tune Terragrunt's internals, or ask for what tfo always does. They are accepted in their `--terragrunt-` spellings too.",
    `${names([...inert].sort(([a], [b]) => (a < b ? -1 : 1)))}.`,
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
