// A unit or stack from a catalog is configuration already, and is copied as it is.
import { join } from 'node:path';
import { constantValue } from '../../engine/module.js';
import { childExpressions, formatHcl, isIdentifier, parseNative, referencePath, writeValue, type Body, type Expression } from '../../hcl/index.js';
import { isDirectory, isFile } from '../../host/files.js';
import { readTextFile } from '../../host/text.js';
import { isStatePath } from '../../source/state-files.js';
import { checkInTemplate, fileEntry, listTree, textEntry } from '../entries.js';
import type { Fetched } from '../fetch.js';
import type { Job } from '../job.js';
import { fillInputs, type Input } from './inputs.js';

export const componentFiles = { stack: 'terragrunt.stack.hcl', unit: 'terragrunt.hcl' } as const;
const valuesName = 'terragrunt.values.hcl';
const generatedFolder = /(^|\/)(\.terragrunt-cache|\.terragrunt-stack|\.terraform)$/;

export async function copyComponent({ root, dir }: Fetched, job: Job): Promise<void> {
  const { output } = job;
  for (const name of listTree(dir, { followLinks: true, enter: (folder) => !generatedFolder.test(folder) && join(dir, folder) !== output.root })) {
    if (isDirectory(join(dir, name)) || isStatePath(name) || name.startsWith('.tfo')) continue;
    const entry = fileEntry(join(dir, name));
    checkInTemplate(root, join(dir, name));
    output.add(join(output.root, name), entry, name === valuesName);
  }
  const config = Object.values(componentFiles)
    .map((name) => join(dir, name))
    .find(isFile)!;
  const values = new Map<string, Input>();
  for (const expression of expressionsIn(parseNative(readTextFile(config), config))) findValues(expression, undefined, values);
  if (values.size === 0 || isFile(join(dir, valuesName))) return;
  const all = [...values.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  await fillInputs(all, job);
  const line = ({ name, value, required, fallback }: Input): string =>
    value || required || fallback ? `${name} = ${value ?? (required ? '"TODO"' : fallback)}` : `# ${name} = null`;
  const section = (title: string, members: readonly Input[]): string[] =>
    members.length > 0 ? [[`# ${title}`, ...members.map(line)].join('\n')] : [];
  const sections = [
    ...section(
      'Required',
      all.filter(({ required }) => required),
    ),
    ...section(
      'Optional',
      all.filter(({ required }) => !required),
    ),
  ];
  output.add(join(output.root, valuesName), textEntry(formatHcl(`${sections.join('\n\n')}\n`, valuesName)), true);
}

function expressionsIn(body: Body): Expression[] {
  if (body.kind !== 'native') return [];
  return [...[...body.attributes.values()].map(({ expression }) => expression), ...body.blocks.flatMap((block) => expressionsIn(block.body))];
}

/** `guard` is the `try` or `can` around the expression, which makes a value optional. */
function findValues(node: Expression, guard: Extract<Expression, { kind: 'call' }> | undefined, found: Map<string, Input>): void {
  const [variable, name, ...rest] = referencePath(node) ?? [];
  if (variable === 'values' && name !== undefined && isIdentifier(name)) {
    const direct = guard?.name === 'try' && guard.args.length === 2 && guard.args[0] === node && rest.length === 0;
    const constant = direct ? constantValue({ ...node, name, expression: guard.args[1]! }) : undefined;
    const earlier = found.get(name);
    const [required, fallback] = [!guard || earlier?.required === true, earlier?.fallback ?? (constant && writeValue(constant))];
    found.set(name, {
      name,
      required,
      fallback,
      description: undefined,
      kind: undefined,
      type: undefined,
      sensitive: false,
      fallbackJson: '',
      placeholder: '',
    });
    return;
  }
  const guards = node.kind === 'call' && (node.name === 'try' || node.name === 'can');
  for (const child of childExpressions(node)) findValues(child, guards && (node.name === 'can' || child !== node.args.at(-1)) ? node : guard, found);
}
