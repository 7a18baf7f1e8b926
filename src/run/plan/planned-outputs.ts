// Evaluates a unit with what its dependencies' outputs will be once their plans are applied.
import { describeOutput, UnknownValueError, type EvaluateOptions, type OutputsSource, type UnitConfig, type UnknownOutput } from '../../config/index.js';
import type { Outputs } from '../../engine/plan-json.js';
import { containsSensitive, containsUnknown, isMapping, isSequence, markSensitive, unmarkDeep, valuesEqual, type Value } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { remembered } from '../../host/remembered.js';
import type { Basis, BasisKind } from '../events.js';
import type { Session, Unit } from '../session.js';
import { Refusal } from '../unit/error-rules.js';

/** What each unit's plan says of its outputs, by its config file. */
export type PlannedOutputs = Map<string, {
  /** Undefined if they stay as they are in state. */
  readonly outputs?: Outputs | undefined;
  readonly changed: readonly string[];
  /** The plan itself rested on a stand-in, so any of its outputs may turn out otherwise. */
  readonly doubt?: StandIn['kind'] | undefined;
  /** The unit is in the run, and its plan has not ended or did not give its outputs. */
  readonly pending?: boolean;
}>;

export function plannedOutputsFor(units: readonly Unit[]): PlannedOutputs {
  return new Map(units.map(({ configPath }) => [configPath, { changed: [], pending: true }]));
}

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

/** An unknown output of one unit. `usedAs` differs from it if the config reaches it through a stack. */
interface Gap {
  readonly configPath: string;
  readonly name: string;
  readonly usedAs: UnknownOutput;
}

const weakestFirst: readonly BasisKind[] = ['mock', 'stale', 'unknown', 'planned'];

const keyOf = ({ configPath, name }: Pick<Gap, 'configPath' | 'name'>): string => `${configPath}\n${name}`;

/** One unit's view of the plans so far. It falls back, one output at a time, to the state's value and then to a mock. */
export class PlannedView {
  readonly #standIns = new Map<string, StandIn>();
  readonly #mocks = new Map<string, Outputs | undefined>();
  /** Stand-ins that hold for the whole config; the others hold only for the inputs that needed them. */
  readonly #everywhere = new Set<string>();
  /** The units that each dependency's label has led to: one, or all of a stack's. */
  readonly #asked = new Map<string, Set<string>>();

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
        const config = await this.#resolveWith((key, value) => (this.#everywhere.has(key) ? this.#standIns.get(key)!.value : value));
        await this.#learnOldSecrets(config);
        return config;
      } catch (error) {
        if (!(error instanceof UnknownValueError)) throw error;
        const outputs = this.#stillUnknown(error.outputs).filter((output) => !this.#everywhere.has(keyOf(output)));
        const found = await this.#findStandIns(outputs);
        if (found.length === 0) throw new Deferral(outputs.map(({ usedAs }) => usedAs));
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
    if (improved.length === 0) throw new Deferral(behind.filter((output) => !this.#standIns.has(keyOf(output))).map(({ usedAs }) => usedAs));
    return new Map(improved.map((name) => [name, inputs.get(name)!]));
  }

  basisOf({ usedOutputs }: UnitConfig): Basis[] {
    return usedOutputs.map((used) => {
      const sources = this.#sourcesOf(used);
      const isUsed = (name: string, configPath: string): boolean => configPath !== used.configPath || name === used.name;
      const kinds = sources.flatMap((configPath): (BasisKind | undefined)[] => {
        const { outputs, changed, doubt } = this.planned.get(configPath) ?? {};
        const standIns = [...(outputs?.keys() ?? [])].filter((name) => isUsed(name, configPath)).map((name) => this.#standIns.get(keyOf({ configPath, name }))?.kind);
        const isUnknown = containsUnknown(used.value);
        return [...standIns, isUnknown ? 'unknown' : doubt, changed?.some((name) => isUsed(name, configPath)) ? 'planned' : undefined];
      });
      const kind = used.mocked ? 'mock' : (weakestFirst.find((candidate) => kinds.includes(candidate)) ?? 'state');
      return { kind, output: describeOutput(used) };
    });
  }

  /** The config files of the units whose outputs this one is made of. */
  #sourcesOf({ label, configPath }: UnknownOutput): string[] {
    const asked = this.#asked.get(label) ?? new Set();
    return asked.has(configPath) ? [configPath] : [...asked];
  }

  /** A plan shows the old value beside the new. Evaluating with the old outputs hides that too, and whatever is computed from it. */
  async #learnOldSecrets({ usedOutputs }: UnitConfig): Promise<void> {
    const changes = (used: UnknownOutput): boolean => this.#sourcesOf(used).some((configPath) => this.planned.get(configPath)?.outputs);
    if (!usedOutputs.some((used) => containsSensitive(used.value) && changes(used))) return;
    await this.session.resolve(this.configPath, this.evaluation).catch((error: unknown) => {
      if (!(error instanceof TfoError)) throw error;
    });
  }

  #resolveWith(adjust: (key: string, value: Value) => Value): Promise<UnitConfig> {
    const fromState = this.session.outputs.sourceFor(this.configPath);
    const outputs: OutputsSource = async (dependency) => {
      const { configPath, label = '' } = dependency;
      const asked = remembered(this.#asked, label, () => new Set<string>());
      if (!asked.has(configPath) && this.planned.get(configPath)?.pending) this.#warnOfOrder(configPath);
      asked.add(configPath);
      const planned = this.planned.get(configPath)?.outputs;
      if (!planned) return fromState(dependency);
      this.#mocks.set(configPath, dependency.allowedMocks);
      return new Map([...planned].map(([name, value]) => [name, adjust(keyOf({ configPath, name }), value)]));
    };
    return this.session.resolve(this.configPath, { ...this.evaluation, outputs });
  }

  #warnOfOrder(configPath: string): void {
    const { session } = this;
    const cause = 'a dependency in a file that is read with read_terragrunt_config does not order the run';
    const advice = 'Name it in a "dependencies" block of this unit.';
    session.loggerFor(session.unitAt(this.configPath)).warn(`${session.unitAt(configPath).name} is not planned yet, so its outputs come from state: ${cause}. ${advice}`);
  }

  #stillUnknown(outputs: readonly UnknownOutput[]): Gap[] {
    return outputs.flatMap((used) =>
      this.#sourcesOf(used).flatMap((configPath) => {
        const inStack = configPath !== used.configPath;
        const unknown = [...(this.planned.get(configPath)?.outputs ?? [])].filter(([name, value]) => containsUnknown(value) && (inStack || [name, '*'].includes(used.name)));
        return unknown.map(([name]) => ({ configPath, name, usedAs: inStack ? used : { ...used, name } }));
      }),
    );
  }

  /** Returns those of the outputs that now have one. */
  async #findStandIns(outputs: readonly Gap[]): Promise<Gap[]> {
    for (const output of outputs) {
      const stale = (await this.session.outputs.stateOf(output.configPath)).outputs.get(output.name);
      const value = stale ?? this.#mocks.get(output.configPath)?.get(output.name);
      if (value) this.#standIns.set(keyOf(output), { value, kind: stale ? 'stale' : 'mock' });
    }
    return outputs.filter((output) => this.#standIns.has(keyOf(output)));
  }

  /** A sensitive mark follows a value through every expression, so marking one output shows which inputs it reaches. */
  async #outputsBehind(config: UnitConfig, names: readonly string[]): Promise<Gap[]> {
    const candidates = this.#stillUnknown(config.usedOutputs.filter(({ value }) => containsUnknown(value)));
    if (candidates.length < 2) return candidates;
    const behind: Gap[] = [];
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
