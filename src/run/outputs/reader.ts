// The outputs of units as their states have them, read once in a run.
import { dirname } from 'node:path';
import type { DependencyTarget, OutputsSource, StateConfig } from '../../config/index.js';
import { defaultEdition } from '../../config/instance/instance.js';
import type { Outputs } from '../../engine/plan-json.js';
import { diagnosticError, DiagnosticError } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { remembered } from '../../host/remembered.js';
import type { Session } from '../session.js';
import { readDirectly } from './direct.js';

export interface UnitState {
  readonly outputs: Outputs;
  /** These two are known only when the state was read directly. `version` changes with every write. */
  readonly version?: string;
  readonly resourceCount?: number;
}

export class OutputReader {
  readonly #direct = new Map<string, Promise<UnitState | undefined>>();
  readonly #states = new Map<string, Promise<UnitState>>();
  /** Who asked for whose outputs. */
  readonly #asked = new Map<string, Set<string>>();

  constructor(private readonly session: Session) {}

  /** The source for evaluating the unit with this config file. */
  sourceFor(configPath: string): OutputsSource {
    return async (dependency) => {
      if (this.session.options.noDependencyOutputs) return undefined;
      this.#noteQuestion(configPath, dependency);
      try {
        return (await this.stateOf(dependency.configPath)).outputs;
      } catch (error) {
        throw explain(error, dependency);
      }
    };
  }

  stateOf(configPath: string): Promise<UnitState> {
    return remembered(this.#states, configPath, async () => {
      const state = (await this.#direct.get(configPath)) ?? (await this.#read(configPath));
      if (this.session.instance.edition === defaultEdition || state.outputs.size > 0 || state.resourceCount) return state;
      this.session.loggerFor({ dir: dirname(configPath) }).debug(`This unit has no edition "${this.session.instance.edition}", so its default one gives the outputs.`);
      return this.session.forInstance({ edition: defaultEdition }).outputs.stateOf(configPath);
    });
  }

  /** The state, if it can be read without starting TF. */
  peek(config: StateConfig): Promise<UnitState | undefined> {
    return remembered(this.#direct, config.configPath, async () => {
      const state = await readDirectly(this.session, config);
      if (state.kind === 'found') return { ...state, version: `${state.lineage}:${state.serial}` };
      if (state.kind === 'absent') return { outputs: new Map(), version: 'absent', resourceCount: 0 };
      this.session.loggerFor(config).debug(`Only TF can read this unit's state. ${state.reason}`);
      return undefined;
    });
  }

  /** Call it when the unit's state may have changed. */
  forget(configPath: string): void {
    this.#direct.delete(configPath);
    this.#states.delete(configPath);
  }

  async #read(configPath: string): Promise<UnitState> {
    const config = await this.session.locate(configPath, { command: 'output', args: ['-json'] });
    return (await this.peek(config)) ?? { outputs: await (await import('./through-tf.js')).readThroughTf(this.session, config) };
  }

  /** Reading one unit's outputs can need another's, and a loop of those would wait for ever. */
  #noteQuestion(asker: string, dependency: DependencyTarget): void {
    remembered(this.#asked, asker, () => new Set<string>()).add(dependency.configPath);
    if (!this.#states.has(asker)) return;
    const reached = new Set([dependency.configPath]);
    for (const path of reached) for (const next of this.#asked.get(path) ?? []) reached.add(next);
    if (reached.has(asker)) {
      throw new DiagnosticError({ summary: 'Dependency cycle', detail: `Reading the outputs of ${dependency.path} needs this unit's own.`, range: dependency.range, fatal: true });
    }
  }
}

/** A failed read is never "no outputs", so not even `try` may hide it. */
function explain(error: unknown, { label, path, range }: DependencyTarget): unknown {
  if (!(error instanceof TfoError)) return error;
  const cause = error instanceof DiagnosticError
    ? error.via(`needed by dependency "${label}"`, range)
    : diagnosticError(`Cannot read the outputs of ${path}`, error.message, range);
  return new DiagnosticError({ ...cause.diagnostic, fatal: true });
}
