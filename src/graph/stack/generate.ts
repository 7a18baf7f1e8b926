// Turns stack files into units and nested stacks on disk.
import { basename, dirname, join } from 'node:path';
import type { ConfigLoader, EvaluateOptions } from '../../config/index.js';
import { readStack, stackFileName, stackFolderName, type StackComponent } from '../../config/stack/index.js';
import { diagnosticError } from '../../hcl/index.js';
import { isFile } from '../../host/files.js';
import { limits } from '../../host/limits.js';
import type { Logger } from '../../host/logger.js';
import { relativePosix } from '../../host/paths.js';
import type { SourceStore } from '../../source/store.js';
import { unitFileName } from '../walk.js';
import { sweepFolder } from './clean.js';
import { fetchComponent, writeComponent, type FetchedComponent } from './component.js';
import type { FoundStacks } from './find.js';
import { withStackLock } from './lock.js';
import { findOwned, retireComponent, type Owned } from './record.js';

export interface GenerateOptions {
  readonly workingDir: string;
  readonly loader: ConfigLoader;
  readonly store: SourceStore;
  readonly logger: Logger;
  /** `--no-stack-validate`: a source without its config file gives only a warning. */
  readonly noValidate?: boolean | undefined;
  /** How to evaluate a stack file, for credentials and outputs. */
  readonly evaluationFor?: ((path: string) => Promise<EvaluateOptions>) | undefined;
  /** Whether to generate the stack in this folder; see `stackFilter`. */
  readonly accepts?: ((dir: string) => boolean) | undefined;
}

interface Generation extends GenerateOptions {
  readonly generated: Set<string>;
  readonly owned: Owned;
}

/**
 * Generates the stacks that were found, and those that they declare, and returns their files.
 * Files that are up to date are not touched. What a stack no longer declares is removed, except for state.
 */
export async function generateStacks(found: FoundStacks, options: GenerateOptions): Promise<string[]> {
  const generation: Generation = { ...options, generated: new Set(), owned: findOwned(found.folders) };
  for (const path of found.stacks) await generateStack(path, 0, generation);
  return [...generation.generated];
}

async function generateStack(path: string, depth: number, generation: Generation): Promise<void> {
  const { loader, logger, generated, workingDir } = generation;
  const stackDir = dirname(path);
  if (generated.has(path) || !isFile(path) || generation.accepts?.(stackDir) === false) return;
  generated.add(path);
  const components = await readStack(loader, path, await generation.evaluationFor?.(path));
  // Every source is fetched and checked before anything is written.
  const fetched = await Promise.all(components.map((component) => fetchComponent(component, stackDir, generation)));
  for (const component of fetched) checkComponent(component, depth, generation);

  const changed = await withStackLock(stackDir, logger, () => writeStack(stackDir, fetched, generation));
  loader.refresh();
  logger[changed ? 'info' : 'debug'](`Generated ${describe(components)} from ${relativePosix(workingDir, path)}`);

  for (const { dir, copies } of fetched) {
    for (const file of copies.keys()) if (basename(file) === stackFileName) await generateStack(join(dir, file), depth + 1, generation);
  }
}

/** Returns whether a component's files changed. */
function writeStack(stackDir: string, components: readonly FetchedComponent[], { owned, logger }: Generation): boolean {
  const declared = new Set(components.map(({ dir }) => dir));
  for (const dir of owned.get(stackDir) ?? []) if (!declared.has(dir)) retireComponent(dir, owned, logger);
  sweepFolder(join(stackDir, stackFolderName), declared, logger);
  return components.map((component) => writeComponent(component, stackDir, owned, logger)).includes(true);
}

function checkComponent(component: FetchedComponent, depth: number, { noValidate, logger }: Generation): void {
  const { kind, name, copies, sourceRange } = component;
  if (depth >= limits.includeDepth) {
    const detail = `Stacks are nested more than ${limits.includeDepth} deep, which is the limit. Does a stack declare itself?`;
    throw diagnosticError('Nested too deeply', detail, component.block);
  }
  const expected = kind === 'stack' ? stackFileName : unitFileName;
  if (!component.validate || copies.has(expected) || (kind === 'unit' && copies.has(`${expected}.json`))) return;
  const problem = `The source of ${kind} "${name}" has no ${expected}.`;
  if (!noValidate) throw diagnosticError(`Not a ${kind}`, `${problem} To copy it all the same, set no_validation = true.`, sourceRange);
  logger.warn(problem);
}

function describe(components: readonly StackComponent[]): string {
  const counts = (['unit', 'stack'] as const).map((kind) => [components.filter((component) => component.kind === kind).length, kind] as const);
  return counts.filter(([count]) => count > 0).map(([count, kind]) => `${count} ${kind}${count === 1 ? '' : 's'}`).join(' and ');
}
