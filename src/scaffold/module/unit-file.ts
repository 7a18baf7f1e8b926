import { formatHcl, quoteString } from '../../hcl/index.js';
import type { Input } from './inputs.js';

/** The terragrunt.hcl that a module gets when no template is given. */
export function unitFile(sourceUrl: string, rootFileName: string | undefined, inputs: readonly Input[], inherited: readonly string[]): string {
  // A placeholder would silently replace what the root file sets.
  const describe = (input: Input): string => describeInput(input, inherited.includes(input.name) ? rootFileName : undefined);
  const section = (title: string, members: readonly Input[]): string[] => (members.length > 0 ? [`# ${title}`, ...members.map(describe)] : []);
  const paragraphs = [
    ...section(
      'Required inputs',
      inputs.filter(({ required }) => required),
    ),
    ...section(
      'Optional inputs, with their defaults. Uncomment those that you want to set.',
      inputs.filter(({ required }) => !required),
    ),
  ];
  const blocks = [
    ...(rootFileName === undefined ? [] : [`include "root" {\npath = find_in_parent_folders(${quoteString(rootFileName)})\n}`]),
    `terraform {\nsource = ${quoteString(sourceUrl)}\n}`,
    paragraphs.length > 0 ? `inputs = {\n${paragraphs.join('\n\n')}\n}` : 'inputs = {}',
  ];
  return formatHcl(`${blocks.join('\n\n')}\n`, 'terragrunt.hcl');
}

function describeInput(
  { name, description, type = 'any', required, sensitive, fallback, placeholder, value }: Input,
  setIn: string | undefined,
): string {
  // A type over several lines was indented for its place in the module.
  const fullType = formatHcl(`type = ${type}\n`, name).slice('type = '.length);
  const notes = [description?.trim() && `Description: ${description.trim()}`, `Type: ${fullType.trimEnd()}${sensitive ? ' (sensitive)' : ''}`];
  const unset = required ? `${name} = ${placeholder} # TODO: fill in value` : comment(`${name} = ${sensitive ? placeholder : fallback}`);
  const setting = value ? `${name} = ${value}` : setIn ? comment(`${name} is set in ${setIn}.`) : unset;
  return [...notes.flatMap((note) => (note ? comment(note) : [])), setting].join('\n');
}

function comment(text: string): string {
  return text
    .split(/\r\n?|\n/)
    .map((line) => `# ${line}`.trimEnd())
    .join('\n');
}
