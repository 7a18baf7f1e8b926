// A run of one unit: TF's prompts, output and exit code pass straight through.
import type { DependencyTarget } from '../config/index.js';
import { diagnosticError, DiagnosticError } from '../hcl/index.js';
import type { UnitResult } from './events.js';
import { runQueue, type UnitOutcome } from './queue.js';
import type { Session, Unit } from './session.js';

export async function runAlone(session: Session, unit: Unit, command: { name: string; args: readonly string[] }, work: () => Promise<UnitOutcome>): Promise<UnitResult> {
  await session.loader.check(unit.configPath, await session.evaluationFor(unit.configPath));
  await checkDependencies(session, unit.configPath);
  const [result] = await runQueue({
    workingDir: session.options.workingDir,
    command: command.name,
    args: command.args,
    single: true,
    units: [{ ...unit, dependencies: [] }],
    parallelism: 1,
    interrupts: session.interrupts,
    listener: (event) => session.emit(event),
    loggerFor: (ref) => session.loggerFor(ref),
    work,
  });
  return result!;
}

/** A dependency that is missing, or that leads back to the unit, is an error before anything runs. */
async function checkDependencies(session: Session, configPath: string): Promise<void> {
  const routes = new Map<string, { readonly from: string; readonly edge: DependencyTarget } | undefined>([[configPath, undefined]]);
  for (const from of routes.keys()) {
    const shape = session.evaluationFor(from).then((evaluation) => session.loader.shape(from, evaluation));
    // What is wrong with another unit matters only if its outputs are read, and is reported then.
    const { dependencies } = from === configPath ? await shape : await shape.catch(() => ({ dependencies: [] }));
    for (const edge of dependencies) {
      if (edge.kind === 'missing' && from === configPath && edge.label !== undefined) {
        throw diagnosticError('Missing dependency', `There is no unit at "${edge.path}": ${edge.configPath} does not exist.`, edge.range);
      }
      if (edge.configPath === configPath) throw cycleError(session, [...routeTo(from, routes), edge]);
      if (edge.kind === 'unit' && !routes.has(edge.configPath)) routes.set(edge.configPath, { from, edge });
    }
  }
}

function routeTo(end: string, routes: ReadonlyMap<string, { readonly from: string; readonly edge: DependencyTarget } | undefined>): DependencyTarget[] {
  const edges: DependencyTarget[] = [];
  for (let step = routes.get(end); step; step = routes.get(step.from)) edges.push(step.edge);
  return edges.reverse();
}

function cycleError(session: Session, edges: readonly DependencyTarget[]): DiagnosticError {
  const names = [edges.at(-1)!, ...edges].map(({ configPath }) => session.unitAt(configPath).name);
  const chain = edges.slice(1).map(({ path, range }) => ({ label: `then on "${path}" at`, range }));
  return new DiagnosticError({ summary: 'Dependency cycle', detail: names.join(' -> '), range: edges[0]!.range, chain });
}
