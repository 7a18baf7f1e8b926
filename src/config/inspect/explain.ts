// Where a setting's value comes from.
import {
  evaluate,
  isMapping,
  isSequence,
  materialize,
  parseExpression,
  referencePath,
  valuesEqual,
  type SourceRange,
  type Value,
} from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { didYouMean } from '../../host/suggest.js';
import { Cell } from '../cells.js';
import { unitNamespace } from '../config-value.js';
import type { Evaluation } from '../evaluation.js';
import { checkFiles } from '../force.js';
import { blockSpecs, settingsSpec } from '../schema.js';
import { cellsBehind, outputsOf, readsOf } from '../trace.js';
import type { UsedOutput } from '../unit-config.js';
import type { Unit } from '../unit.js';
import { definitionsIn, findField, partOf, type Definition, type Path } from './definitions.js';

export interface Explanation {
  /** Undefined when a file sets it but a stronger one replaces the whole map around it. */
  readonly value: Value | undefined;
  /** Undefined for a default, and for a whole block. */
  readonly setAt: SourceRange | undefined;
  /** Strongest first. `merged`: it is part of the value; otherwise it was overridden. */
  readonly weaker: readonly { readonly range: SourceRange; readonly value: Value; readonly merged: boolean }[];
  /** Locals and globals. */
  readonly names: readonly { readonly name: string; readonly range: SourceRange }[];
  readonly files: readonly string[];
  /** Environment variables. */
  readonly variables: readonly string[];
  readonly outputs: readonly UsedOutput[];
}

export async function explain(evaluation: Evaluation, setting: string): Promise<Explanation> {
  const { unit } = evaluation;
  const path = referencePath(parseExpression(setting, '<setting>'));
  if (!path)
    throw new TfoError(`"${setting}" is not the name of a setting, such as inputs.tags.Owner. For other expressions, use "tfo eval".`);
  const { value, definitions } = await evaluation.run(() => {
    checkFiles(unit);
    const all = definitionsIn(unit.root, (spec) => unit.sections(spec), path);
    // A place that is reached twice counts where it is strongest.
    const places = all.map(({ range }) => `${range.file.path} ${range.start}`);
    return { value: valueAt(unit, path), definitions: all.filter((_, index) => places.lastIndexOf(places[index]!) === index) };
  });
  if (!value && definitions.length === 0) throw new TfoError(await evaluation.run(() => absence(unit, path)));
  // A null does not override a setting, so the last definition need not be the one that counts.
  const winner =
    value &&
    (definitions.findLast((found) => valuesEqual(found.value, value)) ?? definitions.findLast((found) => found.value.kind !== 'null'));
  const isMerged = (found: Definition): boolean =>
    Boolean(value && winner && !valuesEqual(winner.value, value) && addsTo(value, found.value));
  const counting = definitions.filter((found) => found === winner || isMerged(found));
  const trace = new Cell(() => {
    if (counting.length === 0) valueAt(unit, path);
    for (const { source } of counting) if (source) evaluate(source.expression, source.layer.scope);
  });
  await evaluation.machine.run(trace);
  return {
    value,
    setAt: winner?.range,
    weaker: definitions
      .filter((found) => found !== winner)
      .reverse()
      .map((found) => ({ range: found.range, value: found.value, merged: isMerged(found) })),
    ...sourcesOf(cellsBehind(trace), counting, setting),
  };
}

/** An expression as the unit's own file would evaluate it. */
export function evaluateIn(evaluation: Evaluation, text: string): Promise<Value> {
  const expression = parseExpression(text, '<expression>');
  const attribute = { name: '', expression, file: expression.file, start: expression.start, end: expression.end };
  return evaluation.machine.run(new Cell(() => evaluate(expression, evaluation.unit.root.scope), undefined, attribute));
}

/** Whether something inside `part` is found at the same place in `whole`. */
function addsTo(whole: Value, part: Value): boolean {
  if (isSequence(whole) && isSequence(part)) return part.items.some((item) => whole.items.some((other) => valuesEqual(item, other)));
  if (!isMapping(whole) || !isMapping(part)) return false;
  return [...part.entries].some(([key, item]) => {
    const kept = whole.entries.get(key);
    return kept !== undefined && (item.kind === 'unknown' || valuesEqual(kept, item) || addsTo(kept, item));
  });
}

function valueAt(unit: Unit, path: Path): Value | undefined {
  const [first, name, ...rest] = path;
  const variable = /^(local|global)s?$/.exec(first!)?.[1] ?? (path[2] === 'outputs' || path[2] === 'value' ? first : undefined);
  const { scope, file } = unit.root;
  const namespace = variable && name !== undefined && variable !== 'inputs' ? scope.variable(variable, file.body) : undefined;
  if (namespace?.kind === 'namespace') {
    const member = namespace.get(name!, file.body);
    return member && partOf(materialize(member, file.body), rest);
  }
  const found = findField((spec) => unit.sections(spec), path);
  if (found) return partOf(found.field.value(), found.rest);
  const whole =
    variable === 'local' || variable === 'global' ? scope.variable(variable, file.body) : unitNamespace(unit).get(first!, file.body);
  return whole && partOf(materialize(whole, file.body), path.slice(1));
}

function absence(unit: Unit, path: Path): string {
  const known = path.findLastIndex((_, length) => length > 0 && valueAt(unit, path.slice(0, length)) !== undefined);
  const holder = known > 0 ? valueAt(unit, path.slice(0, known)) : undefined;
  const names = holder
    ? isMapping(holder) && !holder.sensitive
      ? holder.entries.keys()
      : []
    : ['local', 'global', ...settingsSpec.fields.keys(), ...blockSpecs.map(({ type }) => type)];
  return `${path.join('.')} is not set in this unit.${didYouMean(path[Math.max(known, 0)]!, names)}`;
}

function sourcesOf(
  cells: Set<Cell>,
  definitions: readonly Definition[],
  setting: string,
): Pick<Explanation, 'names' | 'files' | 'variables' | 'outputs'> {
  const used = [...cells].flatMap(({ name, attribute: range }) =>
    range && name && /^(local|global|values|feature)\./.test(name) ? [{ name, range }] : [],
  );
  const carried = definitions.flatMap(({ through }) => through).filter(({ name }) => name !== setting);
  const dataFiles = definitions.filter(({ source }) => !source).map(({ range }) => range.file.path);
  const read = readsOf(cells)
    .filter(({ kind }) => kind !== 'probe' && kind !== 'include')
    .map(({ path, pattern }) => (pattern ? `${path}/${pattern}` : path));
  return {
    names: [...new Map([...carried, ...used].map((entry) => [entry.range, entry])).values()],
    files: [...new Set([...dataFiles, ...read])],
    variables: [...new Set([...cells].flatMap(({ variables }) => variables ?? []))],
    outputs: outputsOf(cells),
  };
}
