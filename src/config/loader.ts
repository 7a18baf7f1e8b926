import type { Scope } from '../hcl/index.js';
import { decodeState } from './decode.js';
import { Evaluation, type EvaluationOptions } from './evaluation.js';
import { Fields } from './fields.js';
import { checkFiles } from './force.js';
import { layersOf } from './includes.js';
import type { Layer } from './layer.js';
import type { EvaluateOptions, LoaderOptions } from './options.js';
import { findReads } from './reads.js';
import { resolveUnit } from './resolve.js';
import { terraformSpec } from './schema.js';
import { ifKnown, shapeOf } from './shape.js';
import type { FileLocals, StateConfig, UnitConfig, UnitReads, UnitShape } from './unit-config.js';
import type { Unit } from './unit.js';
import { Workspace } from './workspace.js';

/** Reads units' configurations. Make one for a process: it shares parsed files, results and `run_cmd` output among units. All paths are absolute. */
export interface ConfigLoader {
  readonly options: LoaderOptions;
  /** The config file of the unit in this folder, if it has one. */
  configIn(dir: string): string | undefined;
  /** The unit's edges, includes and exclusion. It evaluates only what these need, and fails if they need a dependency's output. */
  shape(configPath: string, options?: EvaluateOptions): Promise<UnitShape>;
  /** `terraform.source` as written. Undefined if there is none, or if it rests on an output that is unknown. */
  source(configPath: string, options?: EvaluateOptions): Promise<string | undefined>;
  /** Everything that the unit reads. It never fails, and needs no state or credentials: outputs, sops and AWS identity are unknown. */
  reads(configPath: string, options?: EvaluateOptions): Promise<UnitReads>;
  /** The locals whose names pass `wanted`, of each include in merge order and then of the unit's own file. Outputs are unknown. */
  locals(configPath: string, wanted: (name: string) => boolean, options?: EvaluateOptions): Promise<readonly FileLocals[]>;
  /** Fails on a syntax error or an unknown block or attribute in the unit or its includes. It evaluates only include paths. */
  check(configPath: string, options?: EvaluateOptions): Promise<void>;
  /** Only what locates and guards the unit's state. Outputs are asked for only if these blocks use them. */
  locate(configPath: string, options?: EvaluateOptions): Promise<StateConfig>;
  /** The whole merged unit. Throws UnknownValueError if an unknown output reaches anything but `inputs` and locals. */
  resolve(configPath: string, options?: EvaluateOptions): Promise<UnitConfig>;
  /** A fresh evaluation, for the commands that look inside a unit: see `inspect/`. */
  evaluation(configPath: string, options?: EvaluationOptions): Evaluation;
  /**
   * Runs `use` with Terragrunt's functions and the `local` and `values` of any HCL file, such as a stack file, after evaluating all its locals.
   * `use` is started again whenever a function has to wait, so it must have no side effects, and must rethrow what is not a TfoError.
   */
  inFile<T>(path: string, options: EvaluateOptions, use: (scope: Scope) => T): Promise<T>;
  /** Saves probes, for a caller that has just listed the folder: `names` are all its files that start with "terragrunt.". */
  noteListing(dir: string, names: readonly string[]): void;
  /** Forgets what was seen on disk. Call it after anything that may have written files: a hook, a TF command, stack generation. */
  refresh(): void;
}

export function createLoader(options: LoaderOptions): ConfigLoader {
  const workspace = new Workspace(options);
  const withUnit = <T>(configPath: string, more: EvaluationOptions | undefined, compute: (unit: Unit) => T): Promise<T> => {
    const evaluation = new Evaluation(workspace, configPath, more);
    return evaluation.run(() => compute(evaluation.unit));
  };
  return {
    options,
    configIn: (dir) => workspace.configIn(dir),
    shape: (configPath, more) => withUnit(configPath, more, shapeOf),
    source: (configPath, more) =>
      withUnit(configPath, more, (unit) => ifKnown(() => new Fields(unit.sections(terraformSpec)[0]).text('source'))),
    reads: (configPath, more = {}) => findReads(workspace, configPath, more),
    locals: (configPath, wanted, more) =>
      withUnit(configPath, more, (unit) => layersOf(unit.tree()).map((layer) => localsOf(layer, wanted))),
    check: (configPath, more) => withUnit(configPath, more, checkFiles),
    locate: (configPath, more) =>
      withUnit(configPath, more, (unit) => {
        checkFiles(unit);
        return decodeState(unit);
      }),
    resolve: (configPath, more) => resolveUnit(new Evaluation(workspace, configPath, more)),
    evaluation: (configPath, more) => new Evaluation(workspace, configPath, more),
    inFile: (path, more, use) =>
      withUnit(path, { ...more, standalone: true }, ({ root }) => {
        for (const name of root.locals.keys()) root.local(name);
        return use(root.scope);
      }),
    noteListing: (dir, names) => workspace.disk.noteListing(dir, names),
    refresh: () => workspace.refresh(),
  };
}

function localsOf(layer: Layer, wanted: (name: string) => boolean): FileLocals {
  return { path: layer.file.path, locals: new Map([...layer.locals.keys()].filter(wanted).map((name) => [name, layer.local(name)!])) };
}
