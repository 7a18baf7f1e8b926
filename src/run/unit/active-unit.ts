// A unit while it holds its lock: its config, folder, binary and environment.
import type { UnitConfig } from '../../config/index.js';
import { splitApplyArguments } from '../../engine/arguments.js';
import type { Binary } from '../../engine/binary.js';
import { encodeInputs, type EncodedInputs } from '../../engine/inputs.js';
import { readModuleTree, type TfModule } from '../../engine/module.js';
import type { Value } from '../../hcl/index.js';
import type { Environment } from '../../host/environment.js';
import type { Lock } from '../../host/lock.js';
import type { Logger } from '../../host/logger.js';
import type { Session, Unit } from '../session.js';
import { extraVariables } from './extra-arguments.js';
import type { Place } from './place.js';
import { dataDirOf, UnitRecord } from './record.js';

/** Lets a hook or a provisioner call tfo in the unit that started it. */
export const heldLocksVariable = 'TFO_HELD_LOCKS';

export interface UnitJob {
  readonly unit: Unit;
  readonly config: UnitConfig;
  /** The command that the user asked for; its `env_vars` hold for init and hooks too. */
  readonly command: string;
  /** The command is an `apply` done as a plan and then that plan's apply, so the plan must get what `apply` would. */
  readonly inTwoSteps?: boolean | undefined;
  /** TF and hooks may read the user's answers. */
  readonly stdin?: boolean | undefined;
  /** Standard output is for the command's result alone. */
  readonly quiet?: boolean | undefined;
}

export interface UnitEnvironment extends EncodedInputs {
  readonly env: Readonly<Record<string, string>>;
  /** Without the inputs. */
  readonly base: Environment;
}

export class ActiveUnit {
  readonly config: UnitConfig;
  readonly workingDir: string;
  /** TF's own folder, usually .terraform. */
  readonly dataDir: string;
  readonly log: Logger;
  /** The config's, until stand-ins take the place of some. */
  inputs: ReadonlyMap<string, Value>;
  #modules: readonly TfModule[] | undefined;
  #record: UnitRecord | undefined;

  constructor(
    readonly session: Session,
    readonly job: UnitJob,
    readonly place: Place,
    readonly binary: Binary,
    readonly lock: Lock,
  ) {
    this.config = job.config;
    this.inputs = job.config.inputs;
    this.workingDir = place.workingDir;
    this.dataDir = dataDirOf(this.workingDir, { TF_DATA_DIR: session.options.env['TF_DATA_DIR'], ...extraVariables(job.config, job.command) });
    this.log = session.loggerFor(job.unit);
  }

  /** The root module, then the local modules that it calls. */
  get modules(): readonly TfModule[] {
    return (this.#modules ??= readModuleTree(this.workingDir));
  }

  get module(): TfModule {
    return this.modules[0]!;
  }

  get record(): UnitRecord {
    return (this.#record ??= new UnitRecord(this.workingDir, this.dataDir));
  }

  forgetModules(): void {
    this.#modules = undefined;
  }

  /** Call it after anything that may have written to the working directory. */
  forgetFiles(): void {
    this.forgetModules();
    this.#record = undefined;
  }

  /** For a process that runs for `command`. */
  async environment(command: string): Promise<UnitEnvironment> {
    const outer = await this.session.environmentFor(this.config);
    const { inTwoSteps } = this.job;
    const configured = {
      ...outer,
      ...extraVariables(this.config, this.job.command),
      ...(inTwoSteps && command === 'plan' ? {} : extraVariables(this.config, command)),
      [heldLocksVariable]: [outer[heldLocksVariable], this.lock.token].filter(Boolean).join(','),
    };
    const base = inTwoSteps ? splitApplyArguments(configured) : configured;
    const encoded = encodeInputs(this.inputs, this.module.variables, base);
    return { base, overflow: encoded.overflow, env: { ...base, ...encoded.env } as Record<string, string> };
  }
}
