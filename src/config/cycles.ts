// A single unit is run without a graph, and reading outputs around a cycle would never end.
import { diagnosticError, formatRange } from '../hcl/index.js';
import { TfoError } from '../host/errors.js';
import { isEnabled, targetOf } from './dependencies.js';
import { Evaluation } from './evaluation.js';
import { dependencySpec } from './schema.js';
import type { DependencyTarget } from './unit-config.js';

/** Follows `dependency` blocks from the unit. A fault in another unit is left to whoever needs that unit. */
export async function refuseDependencyCycle(evaluation: Evaluation): Promise<void> {
  const { workspace, options, unit } = evaluation;
  if (!options.outputs || workspace.acyclic.has(unit.configPath)) return;
  const edgesOf = async (configPath: string): Promise<DependencyTarget[]> => {
    const known = workspace.edges.get(configPath);
    if (known) return known.filter(({ kind, label }) => kind === 'unit' && label !== undefined);
    const shape = new Evaluation(workspace, configPath, { ...options, outputs: undefined });
    try {
      return await shape.run(() =>
        shape.unit
          .sections(dependencySpec)
          .filter(isEnabled)
          .map(targetOf)
          .filter(({ kind }) => kind === 'unit'),
      );
    } catch (error) {
      // Terragrunt lets a single unit take a path from the outputs in a file that it reads.
      if (error instanceof TfoError && (configPath !== unit.configPath || shape.units.length > 1)) return [];
      throw error;
    }
  };
  const trail: { configPath: string; via?: DependencyTarget; edges: DependencyTarget[] }[] = [
    { configPath: unit.configPath, edges: await edgesOf(unit.configPath) },
  ];
  const onTrail = new Map([[unit.configPath, 0]]);
  for (let step = trail.at(-1); step; step = trail.at(-1)) {
    const edge = step.edges.pop();
    if (!edge) {
      workspace.acyclic.add(step.configPath);
      onTrail.delete(trail.pop()!.configPath);
    } else if (onTrail.has(edge.configPath)) {
      throw cycleError([...trail.slice(onTrail.get(edge.configPath)! + 1).map(({ via }) => via!), edge]);
    } else if (!workspace.acyclic.has(edge.configPath)) {
      onTrail.set(edge.configPath, trail.length);
      trail.push({ configPath: edge.configPath, via: edge, edges: await edgesOf(edge.configPath) });
    }
  }
}

function cycleError(edges: readonly DependencyTarget[]): Error {
  const steps = edges.map((edge) => `\n    ${formatRange(edge.range)} depends on ${edge.configPath}`);
  return diagnosticError('Dependency cycle', `These units wait for one another:${steps.join('')}`, edges[0]!.range);
}
