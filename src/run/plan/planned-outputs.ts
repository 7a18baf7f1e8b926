// Evaluates a unit with what its dependencies' outputs will be once their plans are applied.
import { describeOutput, UnknownValueError, type EvaluateOptions, type OutputsSource, type UnitConfig, type UnknownOutput } from '../../config/index.js';
import type { Outputs } from '../../engine/plan-json.js';
import { containsSensitive, containsUnknown, isMapping, isSequence, markSensitive, unmarkDeep, valuesEqual, type Value } from '../../hcl/index.js';
import type { Basis, BasisKind } from '../events.js';
import type { Session } from '../session.js';
import { Refusal } from '../unit/error-rules.js';

/** The planned outputs of each unit whose plan changes any, by its config file. */
export type PlannedOutputs = Map<string, { readonly outputs: Outputs; readonly changed: readonly string[] }>;

/** The unit cannot be planned before these outputs exist. */
export class Deferral extends Refusal {
  constructor(outputs: readonly UnknownOutput[]) {
    super(`waits for ${[...new Set(outputs.map(describeOutput))].join(', ') || 'an output that is not known yet'}`);
  }
}

interface StandIn {
  readonly value: Value;
  readonly kind: 'stale' | 'mock';
}

const keyOf = ({ configPath, name }: UnknownOutput): string => `${configPath}\n${name}`;

/** One unit's view of the plans so far. It falls back, one output at a time, to the state's value and then to a mock. */
export class PlannedView {
  readonly #standIns = new Map<string, StandIn>();
  readonly #mocks = new Map<string, Outputs | undefined>();
  /** Stand-ins that hold for the whole config; the others hold only for the inputs that needed them. */
  readonly #everywhere = new Set<string>();

  constructor(
    private readonly session: Session,
    private readonly configPath: string,
    private readonly planned: PlannedOutputs,
    private readonly evaluation: EvaluateOptions,
  ) {}

  /** Only inputs may hold unknowns. Throws a Deferral if something else needs one that nothing stands in for. */
  async resolve(): Promise<UnitConfig> {
    for (;;) {
      try {
        return await this.#resolveWith((key, value) => (this.#everywhere.has(key) ? this.#standIns.get(key)!.value : value));
      } catch (error) {
        if (!(error instanceof UnknownValueError)) throw error;
        const outputs = this.#stillUnknown(error.outputs).filter((output) => !this.#everywhere.has(keyOf(output)));
        const found = await this.#findStandIns(outputs);
        if (found.length === 0) throw new Deferral(outputs);
        for (const output of found) this.#everywhere.add(keyOf(output));
      }
    }
  }

  /** New values for these inputs, with stand-ins for the unknown outputs behind them. Throws a Deferral if there is none left to try. */
  async fallBack(config: UnitConfig, names: readonly string[], current: ReadonlyMap<string, Value>): Promise<Map<string, Value>> {
    const behind = await this.#outputsBehind(config, names);
    await this.#findStandIns(behind);
    const { inputs } = await this.#resolveWith((key, value) => this.#standIns.get(key)?.value ?? value);
    const improved = names.filter((name) => inputs.has(name) && !sameShape(inputs.get(name)!, current.get(name)!));
    if (improved.length === 0) throw new Deferral(behind.filter((output) => !this.#standIns.has(keyOf(output))));
    return new Map(improved.map((name) => [name, inputs.get(name)!]));
  }

  basisOf({ usedOutputs }: UnitConfig): Basis[] {
    return usedOutputs.map((used) => {
      const fromPlan: BasisKind = this.planned.get(used.configPath)?.changed.includes(used.name) ? 'planned' : 'state';
      const kind = this.#standIns.get(keyOf(used))?.kind ?? (used.mocked ? 'mock' : containsUnknown(used.value) ? 'unknown' : fromPlan);
      return { kind, output: describeOutput(used) };
    });
  }

  #resolveWith(adjust: (key: string, value: Value) => Value): Promise<UnitConfig> {
    const fromState = this.session.outputs.sourceFor(this.configPath);
    const outputs: OutputsSource = async (dependency) => {
      const { configPath } = dependency;
      const planned = this.planned.get(configPath)?.outputs;
      if (!planned) return fromState(dependency);
      this.#mocks.set(configPath, dependency.allowedMocks);
      return new Map([...planned].map(([name, value]) => [name, adjust(keyOf({ configPath, name, label: '' }), value)]));
    };
    return this.session.resolve(this.configPath, { ...this.evaluation, outputs });
  }

  #stillUnknown(outputs: readonly UnknownOutput[]): UnknownOutput[] {
    return outputs.flatMap((output) => {
      const planned = [...(this.planned.get(output.configPath)?.outputs ?? [])];
      return planned.flatMap(([name, value]) => (containsUnknown(value) && [name, '*'].includes(output.name) ? [{ ...output, name }] : []));
    });
  }

  /** Returns those of the outputs that now have one. */
  async #findStandIns(outputs: readonly UnknownOutput[]): Promise<UnknownOutput[]> {
    for (const output of outputs) {
      const stale = (await this.session.outputs.stateOf(output.configPath)).outputs.get(output.name);
      const value = stale ?? this.#mocks.get(output.configPath)?.get(output.name);
      if (value) this.#standIns.set(keyOf(output), { value, kind: stale ? 'stale' : 'mock' });
    }
    return outputs.filter((output) => this.#standIns.has(keyOf(output)));
  }

  /** A sensitive mark follows a value through every expression, so marking one output shows which inputs it reaches. */
  async #outputsBehind(config: UnitConfig, names: readonly string[]): Promise<UnknownOutput[]> {
    const candidates = this.#stillUnknown(config.usedOutputs.filter(({ value }) => containsUnknown(value)));
    if (candidates.length < 2) return candidates;
    const behind: UnknownOutput[] = [];
    for (const output of candidates) {
      const { inputs } = await this.#resolveWith((key, value) => {
        if (this.#everywhere.has(key)) return this.#standIns.get(key)!.value;
        return key === keyOf(output) ? markUnknowns(value) : unmarkDeep(value);
      });
      if (names.some((name) => inputs.has(name) && containsSensitive(inputs.get(name)!))) behind.push(output);
    }
    return behind.length > 0 ? behind : candidates;
  }
}

function markUnknowns(value: Value): Value {
  if (value.kind === 'unknown' || (value.kind === 'set' && containsUnknown(value))) return markSensitive(value);
  if (isSequence(value)) return { ...value, items: value.items.map(markUnknowns) };
  return isMapping(value) ? { ...value, entries: new Map([...value.entries].map(([key, item]) => [key, markUnknowns(item)])) } : value;
}

/** Equal, with unknowns in the same places. */
function sameShape(left: Value, right: Value): boolean {
  if (isSequence(left) && isSequence(right)) return left.items.length === right.items.length && left.items.every((item, index) => sameShape(item, right.items[index]!));
  if (isMapping(left) && isMapping(right)) {
    return left.entries.size === right.entries.size && [...left.entries].every(([key, item]) => right.entries.has(key) && sameShape(item, right.entries.get(key)!));
  }
  return (left.kind === 'unknown' && right.kind === 'unknown') || valuesEqual(left, right);
}
