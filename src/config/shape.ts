// The little of a unit that the graph needs.
import { decodeExclude, settingsOf } from './decode.js';
import { dependencyTargets } from './dependencies.js';
import { UnknownValueError } from './errors.js';
import { nodesOf } from './includes.js';
import type { UnitShape } from './unit-config.js';
import type { Unit } from './unit.js';

export function shapeOf(unit: Unit): UnitShape {
  const tree = unit.tree();
  const nodes = nodesOf(tree);
  const dependencies = dependencyTargets(unit);
  const { workspace } = unit.evaluation;
  if (workspace.options.shapesOnly) workspace.disk.release(unit.configPath);
  else workspace.edges.set(unit.configPath, dependencies);
  return {
    configPath: unit.configPath,
    dependencies,
    includes: nodes
      .slice(0, -1)
      .map((node) => ({ label: node.include!.label, path: node.layer.file.path, direct: tree.parents.includes(node) })),
    // What rests on an output is decided when the unit's turn comes.
    exclude: ifKnown(() => decodeExclude(unit)),
    skip: unit.mentions('skip') && (ifKnown(() => settingsOf(unit).flag('skip')) ?? false),
  };
}

export function ifKnown<T>(decode: () => T): T | undefined {
  try {
    return decode();
  } catch (error) {
    if (error instanceof UnknownValueError) return undefined;
    throw error;
  }
}
