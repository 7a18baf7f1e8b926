// Lets TF plan a unit whose inputs are partly unknown, and falls back for each one that it cannot do without.
import { hasFlag, type TfCommand } from '../../engine/arguments.js';
import { savedBackend } from '../../engine/init-needs.js';
import { blameFor, ModuleReach } from '../../engine/unknowns/reach.js';
import { restoreNames, rewriteModule } from '../../engine/unknowns/rewrite.js';
import { createStandInDir, levelsClimbed, mirrorFor } from '../../engine/unknowns/stand-in-dir.js';
import { varFilesOf, variablesSetElsewhere } from '../../engine/variable-sources.js';
import { containsUnknown, type Value } from '../../hcl/index.js';
import type { StreamName } from '../../host/child.js';
import { removeScratch, scratchDir } from '../../host/scratch.js';
import { readTextFile } from '../../host/text.js';
import type { ActiveUnit } from '../unit/active-unit.js';
import type { OutputHandler, ProcessResult } from '../unit/process.js';
import { runTf } from '../unit/tf.js';
import { Deferral, type PlannedView } from './planned-outputs.js';

export interface PlanAttempt {
  readonly result: ProcessResult;
  /** The stand-in for the root module, if there was one. Reading the plan needs it. */
  readonly moduleDir?: string;
  discard(): void;
}

/** Provider, backend and module settings must be known before anything runs. */
export async function settleSettings(unit: ActiveUnit, view: PlannedView, command: TfCommand): Promise<void> {
  for (;;) {
    const unknowns = await unknownVariables(unit, command);
    const needed = unknowns.size === 0 ? [] : [...reachOf(unit).behindSettings()].filter((name) => unknowns.has(name));
    if (needed.length === 0) return;
    await fallBack(unit, view, needed);
  }
}

/** The output of an attempt that failed only for its unknowns is dropped. */
export async function planWithUnknowns(unit: ActiveUnit, view: PlannedView, command: TfCommand, intercept: (emit: OutputHandler) => OutputHandler): Promise<PlanAttempt> {
  await settleSettings(unit, view, command);
  for (;;) {
    const unknowns = await unknownVariables(unit, command);
    if (unknowns.size === 0) return { result: await runTf(unit, command, { role: 'command', intercept }), discard: () => {} };

    const scratch = scratchDir('plan');
    const discard = (): void => removeScratch(scratch);
    const reach = reachOf(unit);
    const mirror = mirrorFor(scratch, unit.workingDir, await levelsNeeded(unit, command));
    const moduleDir = createStandInDir(mirror, unit.workingDir, rewriteModule(unit.module, reach.modules, unknowns, mirror));
    const held: Record<StreamName, Buffer[]> = { stdout: [], stderr: [] };
    let show: OutputHandler | undefined;
    const hold = (emit: OutputHandler): OutputHandler => {
      show = intercept(emit);
      return (stream, chunk) => void held[stream].push(chunk);
    };
    const result = await runTf(unit, command, { role: 'command', moduleDir, intercept: hold });
    const diagnostics = result.exitCode === 1 ? `${result.stderr()}\n${hasFlag(command.args, 'json') ? result.stdout() : ''}` : '';
    const blame = blameFor(diagnostics);
    if (blame.unknowns && !unit.session.interrupts.interrupted) {
      const blamed = [...reach.behindErrors(diagnostics)].filter((name) => unknowns.has(name));
      try {
        await fallBack(unit, view, blamed.length > 0 ? blamed : [...unknowns.keys()]);
        discard();
        continue;
      } catch (error) {
        // Deferring would hide a fault that the module has whatever its inputs are.
        if (!(error instanceof Deferral && blame.others)) {
          discard();
          throw error;
        }
      }
    }
    for (const stream of ['stdout', 'stderr'] as const) await show?.(stream, Buffer.from(restoreNames(Buffer.concat(held[stream]).toString(), mirror)));
    return { result: { ...result, stderr: () => restoreNames(result.stderr(), mirror) }, moduleDir, discard };
  }
}

/** The inputs that are not wholly known and that the module will really get. */
export async function unknownVariables(unit: ActiveUnit, command: TfCommand): Promise<Map<string, Value>> {
  const unknowns = [...unit.inputs].filter(([name, value]) => unit.module.variables.has(name) && containsUnknown(value));
  if (unknowns.length === 0) return new Map();
  const taken = variablesSetElsewhere({ dir: unit.workingDir, command, env: (await unit.environment(command.name)).base });
  return new Map(unknowns.filter(([name]) => !taken.has(name)));
}

export function reachOf({ module, dataDir }: ActiveUnit): ModuleReach {
  return new ModuleReach(module, dataDir);
}

async function fallBack(unit: ActiveUnit, view: PlannedView, names: readonly string[]): Promise<void> {
  const replacements = await view.fallBack(unit.config, names, unit.inputs);
  unit.log.warn(`TF cannot plan while ${[...replacements.keys()].map((name) => `var.${name}`).join(', ')} is unknown, so a value from state or a mock stands in.`);
  unit.inputs = new Map([...unit.inputs, ...replacements]);
}

/** Climbs add up: a module below `../x` may read `${path.module}/../y`, or a path that an input gives. */
async function levelsNeeded(unit: ActiveUnit, command: TfCommand): Promise<number> {
  const { env, base } = await unit.environment(command.name);
  const given = Object.entries(env).flatMap(([name, text]) => (name.startsWith('TF_') ? [text] : []));
  const varFiles = varFilesOf({ dir: unit.workingDir, command, env: base }).map(readTextFile);
  const groups = [[...given, ...command.args, ...varFiles, JSON.stringify(savedBackend(unit.dataDir) ?? '')], ...unit.modules.map(({ files }) => files.map(({ text }) => text))];
  return groups.reduce((sum, texts) => sum + levelsClimbed(texts), 0);
}
