import { stackFilter } from '../../graph/filter/plain-filter.js';
import { findStacks } from '../../graph/stack/find.js';
import { stackOutputs } from '../../graph/stack/outputs.js';
import { isIdentifier, isMapping, quoteString, toJson, writeBody, writeValue, type MappingValue, type Value } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { defineCommand } from '../command.js';
import { stackOutputFlags } from '../flags/language.js';
import { selectionOptionsOf } from '../selection-options.js';
import { openSession } from '../session.js';

export const command = defineCommand({
  usage: '[KEY]',
  examples: [
    ['tfo stack output', 'The outputs of every unit, by name'],
    ['tfo stack output --raw dev.db.name', 'The output "name" of the unit "db" in the stack "dev"'],
  ],
  flags: stackOutputFlags,
  async run(invocation) {
    const { flags, workingDir, log } = invocation;
    const [key, extra] = [...invocation.args, ...invocation.rest];
    if (extra !== undefined) throw new TfoError('stack output takes one key, such as "vpc" or "vpc.id".');
    const { stacks } = findStacks(workingDir, log);
    if (stacks.length === 0) return log.warn(`There is no terragrunt.stack.hcl in or below ${workingDir}.`);
    const session = openSession(invocation, { command: 'output', manyUnits: true });
    const outputs = await stackOutputs({
      stacks,
      key: key ? key.split('.') : [],
      loader: session.loader,
      accepts: stackFilter(workingDir, selectionOptionsOf(invocation)),
      evaluationFor: (path) => session.evaluationFor(path),
      outputsOf: async (configPath) => (await session.outputs.stateOf(configPath)).outputs,
    });
    if (!outputs || !isMapping(outputs)) return log.warn(`There is no output "${key}".`);
    const format = flags.json ? 'json' : flags.raw ? 'raw' : flags.format;
    invocation.print(format === 'json' ? `${toJson(outputs, { indent: '  ', escapeHtml: true })}\n` : format === 'raw' ? rawText(outputs) : hclText(outputs));
  },
});

function hclText({ entries }: MappingValue): string {
  return [...entries].map(([name, value]) => (isIdentifier(name) ? writeBody([{ name, value }]) : `${quoteString(name)} = ${writeValue(value)}\n`)).join('');
}

/** Follows objects of one attribute down to a single value. */
function rawText(outputs: MappingValue): string {
  if (outputs.entries.size === 0) return '';
  let value: Value = outputs;
  const path: string[] = [];
  while (value.kind === 'object' && value.entries.size === 1) {
    const [name, inner]: [string, Value] = [...value.entries][0]!;
    path.push(name);
    value = inner;
  }
  if (value.kind === 'string') return value.value;
  if (value.kind === 'number' || value.kind === 'bool') return writeValue(value);
  const found = path.length > 0 ? `${path.join('.')} is of type ${value.kind}` : 'there are several units';
  throw new TfoError(`The raw format prints one string, number or bool, but ${found}. Name one output, or use --json.`);
}
