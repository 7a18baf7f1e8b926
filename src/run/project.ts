// A repository as a program sees it. Every call reads the files and states afresh.
import { join, resolve } from 'node:path';
import { Credentials, type CredentialsOptions } from '../auth/credentials.js';
import { createLoader, type LoaderOptions, type UnitConfig } from '../config/index.js';
import { Instance, type InstanceChoice } from '../config/instance/instance.js';
import type { TfCommand } from '../engine/arguments.js';
import { selectUnits } from '../graph/select-units.js';
import type { SelectedUnit, Selection, SelectionOptions } from '../graph/selection.js';
import { findStacks } from '../graph/stack/find.js';
import { TfoError } from '../host/errors.js';
import { silentLogger } from '../host/logger.js';
import { createConfigHost } from './config-host.js';
import type { UnitResult } from './events.js';
import { runAll, type RunAllOptions, type RunSummary } from './run-all.js';
import { runAlone } from './run-one.js';
import { runUnit } from './run-unit.js';
import { Session, type Unit } from './session.js';
import type { RunSettings, SessionOptions } from './settings.js';

export interface ProjectOptions
  extends RunSettings,
    InstanceChoice,
    Partial<Pick<SessionOptions, 'env' | 'logger'>>,
    Pick<LoaderOptions, 'features' | 'source' | 'sourceMap' | 'downloadDir' | 'configName'>,
    Pick<CredentialsOptions, 'providerCommand' | 'iam'> {
  /** Units are found below it, and named from it. */
  readonly dir: string;
}

export type ProjectRunOptions = Pick<SessionOptions, 'listener' | 'interrupts' | 'confirm'>;

export interface Project {
  /** Dependencies first. */
  units(selection?: SelectionOptions): Promise<readonly SelectedUnit[]>;
  /** The merged config of the unit in this folder, with its dependencies' outputs from state. */
  config(unit: string): Promise<UnitConfig>;
  /** `command` is TF's command line, such as `['plan', '-lock=false']`. A unit that fails gives a result, not an exception. */
  run(unit: string, command: readonly string[], options?: ProjectRunOptions): Promise<UnitResult>;
  runAll(command: readonly string[], options?: ProjectRunOptions & Omit<RunAllOptions, 'command'> & { readonly select?: SelectionOptions }): Promise<RunSummary>;
}

export function loadProject(project: ProjectOptions): Project {
  const workingDir = resolve(project.dir);
  const { env = { ...process.env }, logger = silentLogger } = project;

  function open(command: TfCommand | undefined, manyUnits: boolean, { listener, interrupts, confirm }: ProjectRunOptions = {}): Session {
    const credentials = new Credentials({ ...project, logger });
    const host = createConfigHost(logger, { credentials });
    const instance = new Instance(project, env);
    const loader = createLoader({ ...project, env, logger, host, instance, manyUnits, command: command?.name, args: command?.args });
    return new Session({ ...project, workingDir, env, logger, credentials, loader, manyUnits, listener, interrupts, confirm });
  }

  function unitIn(session: Session, folder: string): Unit {
    const dir = resolve(workingDir, folder);
    return session.unitAt(session.loader.configIn(dir) ?? join(dir, 'terragrunt.hcl'));
  }

  async function withSelection<Result>(session: Session, options: SelectionOptions | undefined, use: (selection: Selection) => Promise<Result>): Promise<Result> {
    const { loader } = session;
    const selection = await selectUnits({ loader, workingDir, env, log: logger, command: loader.options.command, options });
    return use(selection).finally(() => selection.dispose());
  }

  return {
    units: (selection) => withSelection(open(undefined, true), selection, async ({ units }) => units),
    async config(folder) {
      const session = open(undefined, false);
      return session.resolve(unitIn(session, folder).configPath);
    },
    async run(folder, words, options) {
      const command = commandOf(words);
      const session = open(command, false, options);
      const unit = unitIn(session, folder);
      return runAlone(session, unit, command, () => runUnit(session, unit, { command, alone: true }));
    },
    async runAll(words, options = {}) {
      const command = commandOf(words);
      const session = open(command, true, options);
      const found = findStacks(workingDir, logger);
      if (found.stacks.length > 0) {
        const { generateStacks } = await import('../graph/stack/generate.js');
        await generateStacks(found, { workingDir, loader: session.loader, store: session.sources, logger, evaluationFor: (path) => session.evaluationFor(path) });
      }
      const [outDir, jsonOutDir] = [options.outDir, options.jsonOutDir].map((dir) => dir && resolve(workingDir, dir));
      return withSelection(session, options.select, (selection) => runAll(session, selection, { ...options, command, outDir, jsonOutDir }));
    },
  };
}

function commandOf([name, ...args]: readonly string[]): TfCommand {
  if (name === undefined) throw new TfoError('Name the TF command to run.');
  return { name, args };
}
