// What `dependency` and `dependencies` blocks point at.
import { basename, isAbsolute, join, resolve } from 'node:path';
import { DiagnosticError, diagnosticError, isSequence, type SourceRange } from '../hcl/index.js';
import { remembered } from '../host/remembered.js';
import { shapeError } from './errors.js';
import { dependenciesSpec, dependencySpec } from './schema.js';
import { fieldValue, sectionName, type Section } from './sections.js';
import type { DependencyTarget } from './unit-config.js';
import type { Unit } from './unit.js';
import { stackFileName } from './stack/names.js';
import { defaultConfigNames, type Workspace } from './workspace.js';

/** The unit's edges: its enabled `dependency` blocks, then `dependencies.paths`. */
export function dependencyTargets(unit: Unit): DependencyTarget[] {
  return [...unit.sections(dependencySpec).filter(isEnabled).map(targetOf), ...orderingTargets(unit)];
}

/** A block whose `enabled` is unknown counts as enabled: an edge too many is harmless. */
export function isEnabled(dependency: Section): boolean {
  const enabled = fieldValue(dependency, 'enabled');
  return enabled.kind !== 'bool' || enabled.value;
}

export function targetOf(dependency: Section): DependencyTarget {
  const field = dependency.fields.get('config_path')!;
  const path = field.value();
  if (path.kind === 'unknown') throw shapeError(`${sectionName(dependency)}.config_path`, field.range);
  if (path.kind !== 'string' || path.value === '') {
    const fault = path.kind === 'string' || path.kind === 'null' ? 'is empty' : 'must be a string';
    throw diagnosticError('Invalid dependency', `The config_path of the dependency "${dependency.name}" ${fault}.`, field.range);
  }
  return locateTarget(dependency.layer.unit, path.value, field.range, dependency.name);
}

export function orderingTargets(unit: Unit): DependencyTarget[] {
  const targets = new Map<string, DependencyTarget>();
  for (const origin of unit.sections(dependenciesSpec)[0]?.fields.get('paths')?.origins ?? []) {
    const [paths, range] = [origin.value(), origin.attribute.expression];
    for (const [index, path] of (isSequence(paths) ? paths.items : paths.kind === 'null' ? [] : [paths]).entries()) {
      const place = range.kind === 'tuple' ? (range.items[index] ?? range) : range;
      if (path.kind === 'unknown') throw shapeError('dependencies.paths', place);
      if (path.kind !== 'string') throw diagnosticError('Invalid dependency', 'A path in dependencies.paths is null.', place);
      if (!targets.has(path.value)) targets.set(path.value, locateTarget(unit, path.value, place, undefined));
    }
  }
  return [...targets.values()];
}

export function missingTargetError({ label, path, configPath, range }: DependencyTarget, fatal: boolean = true): Error {
  const subject = label === undefined ? 'dependencies.paths' : `The dependency "${label}"`;
  return new DiagnosticError({
    summary: 'Dependency not found',
    detail: `${subject} points at "${path}", but ${configPath} does not exist.`,
    range,
    fatal,
  });
}

function locateTarget(unit: Unit, path: string, range: SourceRange, label: string | undefined): DependencyTarget {
  const { workspace, shared } = unit.evaluation;
  const place = isAbsolute(path) ? path : resolve(unit.dir, path);
  const { configPath, kind } = remembered(shared.targets, place, () => targetAt(workspace, resolve(place)));
  return { label, path, range, configPath, kind };
}

function targetAt(workspace: Workspace, place: string): Pick<DependencyTarget, 'configPath' | 'kind'> {
  const found =
    workspace.configIn(place) ??
    (workspace.disk.kind(place) === 'file' ? place : workspace.configIn(place, [...defaultConfigNames, stackFileName]));
  if (found) return { configPath: found, kind: basename(found) === stackFileName ? 'stack' : 'unit' };
  return { configPath: /\.hcl(\.json)?$/.test(place) ? place : join(place, 'terragrunt.hcl'), kind: 'missing' };
}
