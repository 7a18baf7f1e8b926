// Everything that a unit reads, found without state or credentials.
import { resolve } from 'node:path';
import { containsUnknown, formatRange, isSequence, sourceText, walkExpression, type SourceRange, type Value } from '../hcl/index.js';
import { Cell } from './cells.js';
import { Evaluation } from './evaluation.js';
import { evaluateEach, noting } from './force.js';
import { namesFile } from './functions/effects.js';
import { readsFiles } from './functions/index.js';
import type { EvaluateOptions } from './options.js';
import { terraformSpec } from './schema.js';
import { fieldValue, type Section } from './sections.js';
import { cellsBehind, readsOf } from './trace.js';
import type { UnitReads } from './unit-config.js';
import type { Unit } from './unit.js';
import type { Workspace } from './workspace.js';

/** Commands are run only if the answer is in doubt without them. */
export async function findReads(workspace: Workspace, configPath: string, options: EvaluateOptions): Promise<UnitReads> {
  const quick = await survey(workspace, configPath, options, 'no-commands');
  return quick.doubts.length === 0 ? quick : survey(workspace, configPath, options, 'commands');
}

async function survey(
  workspace: Workspace,
  configPath: string,
  options: EvaluateOptions,
  offline: 'commands' | 'no-commands',
): Promise<UnitReads> {
  const calls = new Map<SourceRange, boolean>();
  const onReadingCall = (call: SourceRange, known: boolean): void => void calls.set(call, known && calls.get(call) !== false);
  const evaluation = new Evaluation(workspace, configPath, { ...options, outputs: undefined, offline, onReadingCall });
  const doubts = new Set<string>();
  const root = new Cell(() => visitUnit(evaluation.unit, doubts));
  const source = await evaluation.machine.run(root);
  const cells = cellsBehind(root);
  for (const [call, known] of calls) if (!known) doubts.add(`${formatRange(call)}: the path rests on a value that is not known`);
  for (const call of skippedCalls(cells, calls))
    doubts.add(`${formatRange(call)}: the call stands in a loop over a value that is not known`);
  return { reads: readsOf(cells).filter(({ path }) => path !== configPath), source, doubts: [...doubts] };
}

/** Evaluates all that can be evaluated, and returns the source. */
function visitUnit(unit: Unit, doubts: Set<string>): string | undefined {
  const attempt = noting((error) => doubts.add(error.message.split('\n')[0]!));
  evaluateEach(unit, attempt);
  const terraform = attempt(() => unit.sections(terraformSpec)[0]);
  for (const section of terraform?.nested ?? []) attempt(() => recordNamedFiles(unit, section, doubts));
  const contextFiles = attempt(() => unit.evaluation.workspace.options.instance?.filesOf(unit.dir));
  for (const path of contextFiles ?? []) unit.evaluation.record({ kind: 'var-file', path });
  const source = attempt(() => fieldValue(terraform, 'source'));
  if (source?.kind === 'unknown') doubts.add('terraform.source rests on a value that is not known');
  return source?.kind === 'string' && source.value !== '' ? source.value : undefined;
}

/** The var files of an `extra_arguments` block, or the scripts of a hook. */
function recordNamedFiles({ dir, evaluation }: Unit, section: Section, doubts: Set<string>): void {
  const texts = (name: string, matters: boolean): string[] => {
    const value = fieldValue(section, name);
    if (matters && containsUnknown(value)) doubts.add(`${formatRange(section.range)}: ${name} rests on a value that is not known`);
    return isSequence(value) ? value.items.flatMap((item) => (item.kind === 'string' ? [item.value] : [])) : [];
  };
  const words = texts('arguments', sourceText(section.fields.get('arguments')?.range ?? section.range).includes('-var-file'));
  const fromArguments = words.flatMap((word, index) =>
    /^--?var-file$/.test(word) ? words.slice(index + 1, index + 2) : (/^--?var-file=(.+)/s.exec(word)?.slice(1) ?? []),
  );
  for (const path of [...texts('required_var_files', true), ...texts('optional_var_files', true), ...fromArguments]) {
    evaluation.record({ kind: 'var-file', path: resolve(dir, path) });
  }
  for (const path of texts('execute', false).map((word) => resolve(dir, word)))
    if (namesFile(path)) evaluation.record({ kind: 'command', path });
}

/** Calls that read files and were never made, in an attribute whose result is not wholly known. */
function skippedCalls(cells: Iterable<Cell>, made: ReadonlyMap<SourceRange, boolean>): SourceRange[] {
  const skipped: SourceRange[] = [];
  for (const { attribute, state, result } of cells) {
    if (!attribute || state !== 'done' || !containsUnknown(result as Value)) continue;
    walkExpression(attribute.expression, (node) => {
      if (node.kind === 'call' && readsFiles(node.name) && !made.has(node)) skipped.push(node);
    });
  }
  return skipped;
}
