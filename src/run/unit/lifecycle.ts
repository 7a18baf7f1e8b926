// One unit's life: lock it, fetch its source, generate its files, do the work, and try again if its rules say so.
import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { asksForInit } from '../../engine/init-needs.js';
import { objectValue, toJson, containsUnknown } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { writeFileAtomic } from '../../host/files.js';
import { acquireLock } from '../../host/lock.js';
import { unitLockDir } from '../../source/layout.js';
import { prepareWorkingDir } from '../../source/working-dir/prepare.js';
import { CommandFailure, type UnitOutcome } from '../queue.js';
import type { Session } from '../session.js';
import { ActiveUnit, heldLocksVariable, type UnitJob } from './active-unit.js';
import { withErrorRules } from './error-rules.js';
import { filesToGenerate, generateFiles } from './generate.js';
import { checkRunnable, checkTfVersion } from './guards.js';
import { withHooks } from './hooks.js';
import { initIfNeeded } from './init.js';
import { placeOf, strandedStates } from './place.js';
import { pointOutErroredState } from './state-safety.js';

export interface UnitWork<Outcome> {
  /** Whether the working directory must be initialised first. */
  readonly init: boolean;
  readonly beforeInit?: ((unit: ActiveUnit) => Promise<void>) | undefined;
  /** `attempt` counts from 1. */
  run(unit: ActiveUnit, attempt: number): Promise<Outcome>;
}

/** An ignored failure gives an outcome of its own in place of the work's. */
export function runInUnit<Outcome extends UnitOutcome>(session: Session, job: UnitJob, work: UnitWork<Outcome>): Promise<Outcome | UnitOutcome> {
  checkRunnable(job.config);
  return holdUnit(session, job, async (unit) => {
    await checkTfVersion(unit);
    await withHooks(unit, { name: 'terragrunt-read-config', dir: job.unit.dir, isPast: true }, async () => {});
    return withErrorRules(unit, (attempt) => withFiles(unit, () => runInitialised(unit, work, attempt)));
  });
}

/** Holds the unit's lock for `use`, without touching its files. */
export async function holdUnit<Result>(session: Session, job: UnitJob, use: (unit: ActiveUnit) => Promise<Result>): Promise<Result> {
  const { config } = job;
  const { tfPath, workingDir, env } = session.options;
  const binary = await session.binaries.find(tfPath || config.terraformBinary, tfPath ? workingDir : config.dir);
  const lock = await acquireLock(unitLockDir(placeOf(session, config).layout.unitCacheDir), {
    signal: session.interrupts.signal,
    keepFolder: true,
    inherited: env[heldLocksVariable]?.split(','),
    onWait: (pid) => session.loggerFor(job.unit).info(`Waiting for another tfo (process ${pid}) to finish in this unit.`),
  }).catch((error: unknown) => Promise.reject(session.interrupts.interrupted ? new TfoError('Interrupted.') : error));
  try {
    // The one that held the lock may have written a state.
    return await use(new ActiveUnit(session, job, placeOf(session, config), binary, lock));
  } finally {
    lock.release();
  }
}

async function withFiles<Result>(unit: ActiveUnit, use: () => Promise<Result>): Promise<Result> {
  const files = filesToGenerate(unit.config);
  if (!unit.place.inPlace) await fetchSource(unit, files.map(({ path }) => path));
  const secretFiles = generateFiles(unit, files);
  unit.forgetModules();
  try {
    if (unit.session.options.inputsDebug) writeDebugInputs(unit);
    return await use();
  } finally {
    for (const path of secretFiles) rmSync(path, { force: true });
    pointOutErroredState(unit);
  }
}

async function fetchSource(unit: ActiveUnit, generated: readonly string[]): Promise<void> {
  const { config, place, session, binary } = unit;
  const { includeInCopy, excludeFromCopy, version } = config.terraform;
  const { fetched } = await prepareWorkingDir({
    layout: place.layout,
    store: session.sources,
    includeInCopy,
    excludeFromCopy,
    generated,
    version,
    env: await session.environmentFor(config),
    defaultRegistry: basename(binary.path).includes('tofu') ? 'registry.opentofu.org' : undefined,
    aroundFetch: (fetch) => withHooks(unit, { name: 'init-from-module', dir: config.dir }, () => fetch().then(() => unit.forgetFiles())),
  });
  const stranded = fetched ? strandedStates(place, config) : [];
  if (stranded.length > 0) {
    unit.log.warn(`This unit runs in ${place.workingDir}, which has no state, but an earlier folder has:\n  ${stranded.join('\n  ')}\nCopy it over if it is this unit's.`);
  }
}

async function runInitialised<Outcome>(unit: ActiveUnit, work: UnitWork<Outcome>, attempt: number): Promise<Outcome> {
  if (!work.init) return work.run(unit, attempt);
  const hasHooks = unit.config.terraform.beforeHooks.length > 0;
  if (unit.module.files.length === 0 && !hasHooks) {
    const advice = unit.config.terraform.source ? 'Check the part of terraform.source after "//".' : 'Add some, or set terraform.source.';
    throw new TfoError(`There are no .tf or .tofu files in ${unit.workingDir}. ${advice}`);
  }
  await work.beforeInit?.(unit);
  const initialised = await initIfNeeded(unit);
  try {
    return await work.run(unit, attempt);
  } catch (error) {
    // TF knows of needs that its files do not show, such as a provider that only the state names.
    if (initialised || unit.session.options.noAutoInit || !(error instanceof CommandFailure) || !asksForInit(error.output)) throw error;
    unit.record.update({ init: undefined });
    return runInitialised(unit, work, attempt);
  }
}

function writeDebugInputs({ config, module, log }: ActiveUnit): void {
  const declared = [...config.inputs].filter(([name, value]) => module.variables.has(name) && !containsUnknown(value));
  const path = join(config.dir, 'terragrunt-debug.tfvars.json');
  writeFileAtomic(path, `${toJson(objectValue(declared), { indent: '  ' })}\n`, 0o600);
  log.info(`The inputs are in ${path}. To repeat the run: TF -chdir="${module.dir}" COMMAND -var-file="${path}"`);
}
