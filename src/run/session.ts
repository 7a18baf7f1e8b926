// What all units of one run share.
import { dirname, resolve } from 'node:path';
import type { Credentials } from '../auth/credentials.js';
import { Bootstrapper } from '../backend/index.js';
import type { ConfigLoader, EvaluateOptions, StateConfig, UnitConfig } from '../config/index.js';
import { Instance, instanceVariables, type InstanceChoice } from '../config/instance/instance.js';
import { Binaries } from '../engine/binary.js';
import { createProviderCache, type ProviderCache } from '../engine/providers/cache.js';
import { isBareUnit } from '../host/bare-units.js';
import type { Environment } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import { Interrupts } from '../host/interrupts.js';
import type { Logger } from '../host/logger.js';
import { relativePosix } from '../host/paths.js';
import { remembered } from '../host/remembered.js';
import type { CacheLayout } from '../source/layout.js';
import { createSourceStore, type SourceStore } from '../source/store.js';
import type { RunEvent, UnitRef } from './events.js';
import { OutputReader } from './outputs/reader.js';
import type { SessionOptions } from './settings.js';
import { placeOf } from './unit/place.js';

export interface Unit extends UnitRef {
  readonly configPath: string;
}

export class Session {
  readonly loader: ConfigLoader;
  readonly interrupts: Interrupts;
  readonly credentials: Credentials;
  readonly binaries: Binaries;
  readonly sources: SourceStore;
  readonly providers: ProviderCache;
  readonly backends: Bootstrapper;
  readonly outputs = new OutputReader(this);
  readonly instance: Instance;
  /** The unit that each plan file of this run belongs to. */
  readonly planFiles = new Map<string, string>();
  readonly layouts = new Map<string, CacheLayout>();
  readonly #siblings = new Map<string, Session>();
  #lastQuestion: Promise<unknown> = Promise.resolve();

  constructor(readonly options: SessionOptions) {
    const { env, logger } = options;
    this.loader = options.loader;
    this.instance = options.instance ?? options.loader.options.instance ?? new Instance({}, env);
    this.interrupts = options.interrupts ?? new Interrupts();
    this.credentials = options.credentials;
    this.binaries = new Binaries(env, logger);
    this.sources = createSourceStore({ env, logger, update: options.sourceUpdate });
    this.providers = createProviderCache({ logger, dir: options.providerCacheDir, disabled: options.noProviderCache });
    this.backends = new Bootstrapper({ logger, ...options.bootstrap, confirm: options.confirm && ((question) => this.confirm(question)) });
  }

  /** The same run, looking at another context or edition. */
  forInstance(choice: InstanceChoice): Session {
    return remembered(this.#siblings, JSON.stringify(choice), () => new Session({ ...this.options, interrupts: this.interrupts, instance: this.instance.with(choice) }));
  }

  unitAt(configPath: string): Unit {
    const dir = dirname(configPath);
    return { dir, configPath, name: relativePosix(this.options.workingDir, dir) };
  }

  loggerFor(unit: Pick<UnitRef, 'dir'> & Partial<UnitRef>): Logger {
    const { logger, workingDir, manyUnits } = this.options;
    // A removed unit runs in a temporary checkout, and is known by the place that it had.
    const dir = unit.name === undefined ? unit.dir : resolve(workingDir, unit.name);
    return dir === workingDir && !manyUnits ? logger : (logger.forUnit?.(dir) ?? logger);
  }

  emit(event: RunEvent): void | Promise<void> {
    return this.options.listener?.(event);
  }

  /** The whole config, evaluated with the unit's credentials and, unless others are given, its dependencies' outputs from state. */
  async resolve(configPath: string, options: EvaluateOptions = {}): Promise<UnitConfig> {
    return this.#deployed(await this.loader.resolve(configPath, await this.evaluationFor(configPath, options)));
  }

  /** As `resolve`, for only what locates the unit's state. */
  async locate(configPath: string, options: EvaluateOptions = {}): Promise<StateConfig> {
    return this.#deployed(await this.loader.locate(configPath, await this.evaluationFor(configPath, options)));
  }

  /** tfo's environment with the unit's credentials, which are renewed as they age: ask again for each process. */
  async environmentFor({ dir, iam }: Pick<StateConfig, 'dir' | 'iam'>): Promise<Environment> {
    const { env } = this.options;
    return { ...env, ...(await this.credentials.environmentFor({ unitDir: dir, env, iam })) };
  }

  /** Questions are put one at a time. With nobody to ask, and after an interrupt, the answer is no. */
  confirm(question: string): Promise<boolean> {
    const ask = async (): Promise<boolean> => {
      if (!this.options.confirm || this.interrupts.interrupted) return false;
      await this.emit({ type: 'pause' });
      try {
        return await this.options.confirm(question);
      } finally {
        await this.emit({ type: 'resume' });
      }
    };
    const answer = this.#lastQuestion.then(ask, ask);
    this.#lastQuestion = answer;
    return answer;
  }

  /** What to give the loader for this unit. */
  async evaluationFor(configPath: string, options: EvaluateOptions = {}): Promise<EvaluateOptions> {
    const { env, noDependencyOutputs } = this.options;
    const provided = this.credentials.hasProvider && (await this.credentials.providerEnvironment({ unitDir: dirname(configPath), env }));
    return {
      outputs: this.outputs.sourceFor(configPath),
      workingDirOf: (config) => this.#workingDirOf(config),
      ...(this.options.instance && { variables: instanceVariables(this.instance.of(dirname(configPath))) }),
      ...(provided && { env: { ...env, ...provided } }),
      ...(noDependencyOutputs && { missingOutputs: 'mock-or-unknown' }),
      ...options,
    };
  }

  async #workingDirOf(config: StateConfig): Promise<string> {
    return placeOf(this, this.instance.isPlain ? config : (await import('./instance/deploy.js')).relocate(config, this.instance)).workingDir;
  }

  async #deployed<Config extends StateConfig>(config: Config): Promise<Config> {
    if (this.instance.context === undefined && isBareUnit(config.dir)) throw new TfoError(`${config.dir} is a tf-tasks unit, which needs a context. Pass --context NAME.`);
    return this.instance.isPlain ? config : (await import('./instance/deploy.js')).deploy(this, config, this.instance);
  }
}
