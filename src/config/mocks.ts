// Which outputs a dependency gives: its state's, its mocks, or both.
import { DiagnosticError, diagnosticError, isMapping, isSequence, isTrue, type Value } from '../hcl/index.js';
import { deepMerge, entriesOf } from './combine.js';
import { isEnabled, missingTargetError, targetOf } from './dependencies.js';
import { MissingOutputsError } from './errors.js';
import type { Evaluation } from './evaluation.js';
import { fieldValue, sectionName, type Section } from './sections.js';
import type { ResolvedDependency } from './unit-config.js';
import type { Unit } from './unit.js';

type OutputMap = ReadonlyMap<string, Value>;
export type Fetched = OutputMap | 'unknown' | undefined;

export interface Outputs {
  readonly values: OutputMap;
  /** Whether there may be outputs beyond `values`, as yet unknown. */
  readonly open: boolean;
  /** The outputs that a mock stands in for, wholly or in part; `all` when there is no state. */
  readonly mocked: ReadonlySet<string> | 'all';
  /** Whose outputs they are; none when they are constants of the configuration. */
  readonly configPath?: string;
}

const none: ReadonlySet<string> = new Set();

/** The mocks of a dependency that is disabled or has `skip_outputs`, which is never asked. Undefined for any other. */
export function constantOutputs(section: Section): Outputs | undefined {
  const enabled = isEnabled(section);
  if (enabled && !isTrue(fieldValue(section, 'skip_outputs'))) return undefined;
  const { missingOutputs, outputs } = section.layer.evaluation.options;
  const mocks = !enabled || (missingOutputs ?? 'error') !== 'error' || !outputs ? mocksOf(section) : allowedMocks(section);
  return { values: mocks ?? new Map(), open: !outputs || missingOutputs === 'show' ? mocks === undefined : false, mocked: none };
}

export function describeDependency(section: Section): ResolvedDependency {
  return { ...targetOf(section), allowedMocks: allowedMocks(section), readsOutputs: !isTrue(fieldValue(section, 'skip_outputs')) };
}

export async function fetchOutputs({ evaluation, configPath }: Unit, dependency: ResolvedDependency): Promise<Fetched> {
  // As in Terragrunt, `try` may pass over a file that is read and points at no unit.
  if (dependency.kind === 'missing') throw missingTargetError(dependency, configPath === evaluation.unit.configPath);
  try {
    if (dependency.kind === 'stack') return await (await import('./stack-outputs.js')).stackOutputs(evaluation, dependency);
    return await evaluation.options.outputs!(dependency);
  } catch (error) {
    if (!(error instanceof DiagnosticError) || error.diagnostic.fatal) throw error;
    // `try(dependency.x.outputs.y, ...)` must not take a fault for an absent output.
    throw new DiagnosticError({ ...error.diagnostic, fatal: true }).via(
      `needed by the dependency "${dependency.label}" at`,
      dependency.range,
    );
  }
}

export function withMocks(section: Section, state: Fetched): Outputs {
  const { evaluation, unit } = section.layer;
  const target = targetOf(section);
  const { configPath } = target;
  if (state === 'unknown') return { values: new Map(), open: true, mocked: none, configPath };
  const lenient = (evaluation.options.missingOutputs ?? 'error') !== 'error';
  if (state && state.size > 0) {
    const strategy = mergeStrategy(section);
    // A stack's outputs are its units', and mocks stand in for those that have no state.
    const isStack = target.kind === 'stack';
    const mocks = isStack && lenient ? mocksOf(section) : isStack || strategy !== 'no_merge' ? allowedMocks(section) : undefined;
    return {
      open: isStack && lenient,
      configPath,
      ...(mocks ? mergeMocks(state, mocks, strategy === 'deep_map_only') : { values: state, mocked: none }),
    };
  }
  const mocks = lenient ? mocksOf(section) : allowedMocks(section);
  if (mocks || lenient) return { values: mocks ?? new Map(), open: lenient, mocked: 'all', configPath };
  const advice = mocksOf(section)
    ? `Its mock_outputs are not allowed for "${mockCommand(evaluation)}": apply it first, or add the command to mock_outputs_allowed_terraform_commands.`
    : 'Apply it first, or give it mock_outputs, or set skip_outputs = true.';
  throw new MissingOutputsError(target, advice, unit === evaluation.unit);
}

function mergeMocks(state: OutputMap, mocks: OutputMap, deep: boolean): Pick<Outputs, 'values' | 'mocked'> {
  const [values, mocked] = [new Map(state), new Set<string>()];
  for (const [name, mock] of mocks) {
    const real = state.get(name);
    const value = !real ? mock : deep ? deepMerge(mock, real, 'replace') : real;
    if (!real || addsKeys(real, value)) {
      values.set(name, value);
      mocked.add(name);
    }
  }
  return { values, mocked };
}

function addsKeys(real: Value, merged: Value): boolean {
  if (!isMapping(real) || !isMapping(merged)) return false;
  return merged.entries.size > real.entries.size || [...real.entries].some(([key, item]) => addsKeys(item, merged.entries.get(key)!));
}

function mergeStrategy(section: Section): string {
  const field = section.fields.get('mock_outputs_merge_strategy_with_state');
  const chosen = field?.value();
  if (chosen?.kind !== 'string') return isTrue(fieldValue(section, 'mock_outputs_merge_with_state')) ? 'shallow' : 'no_merge';
  if (['no_merge', 'shallow', 'deep_map_only'].includes(chosen.value) || !allowedMocks(section)) return chosen.value;
  throw diagnosticError('Unsuitable value', `"${chosen.value}" is not one of no_merge, shallow, deep_map_only.`, field!.range);
}

function mocksOf(section: Section): OutputMap | undefined {
  const field = section.fields.get('mock_outputs');
  const mocks = field?.value();
  if (!mocks || mocks.kind === 'null' || mocks.kind === 'unknown') return undefined;
  if (!isMapping(mocks))
    throw diagnosticError('Unsuitable value type', `${sectionName(section)}.mock_outputs must be an object.`, field!.range);
  return entriesOf(mocks);
}

function allowedMocks(section: Section): OutputMap | undefined {
  const commands = fieldValue(section, 'mock_outputs_allowed_terraform_commands');
  const command = mockCommand(section.layer.evaluation);
  const allowed = isSequence(commands)
    ? commands.items.length === 0 || commands.items.some((item) => item.kind === 'string' && item.value === command)
    : commands.kind === 'null';
  return allowed ? mocksOf(section) : undefined;
}

function mockCommand(evaluation: Evaluation): string {
  return evaluation.options.mocksFor ?? evaluation.command;
}
