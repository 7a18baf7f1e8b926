// Runs tasks once in each unit of a selection.
import { createHash } from 'node:crypto';
import { basename, join } from 'node:path';
import type { UnitConfig } from '../config/index.js';
import type { SelectedUnit, Selection } from '../graph/selection.js';
import { objectValue, toPlain } from '../hcl/index.js';
import { TfoError } from '../host/errors.js';
import { relativePosix, toPosix } from '../host/paths.js';
import type { UnitResult } from '../run/events.js';
import type { UnitOutcome } from '../run/queue.js';
import type { Session } from '../run/session.js';
import { runPass, type QueueOptions } from '../run/unit-set.js';
import { runInUnit } from '../run/unit/lifecycle.js';
import { placeOf } from '../run/unit/place.js';
import { toTemplateValue, type TemplateValue } from '../template/value.js';
import type { TaskConsole, TaskContext } from './context.js';
import { withCommandExitCode } from './errors.js';
import { Runner } from './execute/runner.js';
import { checkStatus } from './execute/status.js';
import type { Project } from './project.js';
import { interruptSignal } from './shell/shell.js';

export interface UnitTasks extends QueueOptions {
  readonly project: Project;
  readonly names: readonly string[];
  /** Dependents first. */
  readonly reverse?: boolean | undefined;
  /** Runs nothing: a unit fails if a task is not up to date in it. */
  readonly status?: boolean | undefined;
  readonly ask?: TaskConsole['ask'];
}

export function runTasksInUnits(session: Session, selection: Selection, request: UnitTasks): Promise<UnitResult[]> {
  const { names, status } = request;
  const signal = interruptSignal(session.interrupts);
  const work = async (unit: SelectedUnit): Promise<UnitOutcome> => {
    const context = contextOf(session, unit, request);
    if (status) return checkStatus(context, names, signal).then(() => ({}));
    const runner = new Runner(context, signal);
    await runner.run(names).catch((error: unknown) => Promise.reject(request.project.settings.exitCode ? withCommandExitCode(error) : error));
    return runner.ranCommands ? {} : { status: 'unchanged', cause: 'no command had to run' };
  };
  const ignoreDependencyErrors = request.ignoreDependencyErrors || status;
  return runPass(session, selection, { ...request, ignoreDependencyErrors, command: { name: 'task', args: names }, work });
}

function contextOf(session: Session, unit: SelectedUnit, { project, names, ask }: UnitTasks): TaskContext {
  const { dir, name } = unit;
  // From the Taskfile, not from where tfo was started, so that it is the same in every run.
  const path = relativePosix(project.rootDir, dir);
  const { UNIT_WORKING_DIR: _ofAnOuterRun, ...inherited } = session.options.env;
  const env = { ...inherited, UNIT_NAME: basename(dir), UNIT_PATH: path, UNIT_DIR: toPosix(dir) };
  const config = once(() => session.resolve(unit.configPath));
  const onDemand = new Map<string, () => TemplateValue | Promise<TemplateValue>>([
    ...project.onDemand,
    ['UNIT_INPUTS', async () => toTemplateValue(toPlain(objectValue((await config()).inputs)))],
    ['UNIT_WORKING_DIR', once(async () => toPosix(await workingDirOf(session, unit, await config(), project.settings.dry)))],
  ]);
  return {
    ...project,
    onDemand,
    unitDir: dir,
    userDir: dir,
    tempDir: join(project.tempDir, 'units', `${basename(dir)}.${createHash('sha256').update(path).digest('hex').slice(0, 12)}`),
    host: { env, interrupts: session.interrupts, stdin: false },
    console: {
      ask,
      plumbingFor: () => 'separate',
      color: false,
      log: session.loggerFor(unit),
      write: (stream, chunk) => session.emit({ type: 'output', unit: { dir, name }, stream, chunk, program: 'task', args: names, role: 'command' }),
    },
  };
}

/** Puts the unit's source and generated files in place. The lock is given up again, since the task may well run tfo here. */
async function workingDirOf(session: Session, unit: SelectedUnit, config: UnitConfig, dry: boolean | undefined): Promise<string> {
  if (!dry) {
    const outcome = await runInUnit<UnitOutcome>(session, { unit, config, command: 'task' }, { init: false, run: async () => ({}) });
    if (outcome.reason === 'error ignored') throw new TfoError("The unit's working directory could not be prepared.");
  }
  return placeOf(session, config).workingDir;
}

function once<Result>(work: () => Promise<Result>): () => Promise<Result> {
  let result: Promise<Result> | undefined;
  return () => (result ??= work());
}
