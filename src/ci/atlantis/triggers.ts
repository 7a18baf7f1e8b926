// The paths whose change makes Atlantis plan a project.
import { basename, dirname, join, resolve } from 'node:path';
import type { DependencyTarget } from '../../config/index.js';
import { localModuleDirs } from '../../engine/module.js';
import { Footprints, localSourceDir } from '../../graph/affected/footprint.js';
import { sortOrCycle } from '../../graph/dag.js';
import { inParallel } from '../../graph/in-parallel.js';
import { cycleError } from '../../graph/ordering.js';
import { TfoError } from '../../host/errors.js';
import { isDirectory, isFile } from '../../host/files.js';
import { limits } from '../../host/limits.js';
import { isInside, relativePosix } from '../../host/paths.js';
import { remembered } from '../../host/remembered.js';
import { isParentConfig } from './configs.js';
import type { AtlantisOptions, Settings } from './options.js';
import { readSettings } from './settings.js';

/** What one config file names itself. Paths are absolute and may be globs. */
export interface ConfigFacts {
  readonly settings: Settings;
  readonly paths: readonly string[];
  readonly dependencies: readonly DependencyTarget[];
}

export class Triggers {
  /** Undefined for a parent that is ignored, and for a file that is no config. */
  private readonly facts = new Map<string, ConfigFacts | undefined>();
  private readonly modules = new Map<string, readonly string[]>();
  private readonly reads = new Map<string, Promise<string[]>>();
  private readonly footprints: Footprints;

  constructor(private readonly options: AtlantisOptions) {
    this.footprints = new Footprints(options.loader);
  }

  /** Reads the configs, each once, and all that they lead to. A fault in one of them, or a cycle, is an error. */
  async load(configs: readonly string[]): Promise<void> {
    await inParallel(configs, async (path) => void this.facts.set(path, await this.read(path)));
    for (let frontier = configs; this.options.cascade && frontier.length > 0; ) {
      frontier = [...new Set(frontier.flatMap((path) => this.facts.get(path)?.paths ?? []))].filter((path) => !this.facts.has(path));
      await inParallel(frontier, async (path) => void this.facts.set(path, await this.readIfConfig(path)));
    }
    this.assertNoCycle();
    if (this.options.cascade) this.assertWithinLimit(configs);
  }

  factsOf(configPath: string): ConfigFacts | undefined {
    return this.facts.get(configPath);
  }

  /** The paths that the configs name, each followed by those that it names in turn if dependencies cascade. */
  pathsOf(configs: readonly string[]): string[] {
    const seen = new Set<string>();
    const reversedPathsOf = (path: string): string[] => this.facts.get(path)?.paths.toReversed() ?? [];
    for (const config of configs) {
      const pending = reversedPathsOf(config);
      for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
        if (this.options.cascade && !seen.has(path)) for (const next of reversedPathsOf(path)) pending.push(next);
        seen.add(path);
      }
    }
    return [...seen];
  }

  /** Globs for everything else that the unit reads, and for files whose appearing would change it. */
  readsOf(configPath: string): Promise<string[]> {
    return remembered(this.reads, configPath, async () => {
      const dir = dirname(configPath);
      const { reads, modules } = await this.footprints.of({ type: 'unit', configPath, dir });
      const named = reads
        .filter(({ kind, path }) => kind !== 'probe' || !isDirectory(path))
        .map(({ path, pattern }) => join(path, pattern ?? ''));
      const own = this.footprints.contents(dir).files.flatMap((path) => {
        if (dirname(path) !== dir) return [join(dirname(path), '*')];
        return /\.(hcl$|tf)/.test(basename(path)) ? [] : [path];
      });
      const folders = modules.map((path) => (isDirectory(path) ? join(path, '**', '*') : path));
      return [...named, ...own, ...folders].filter((path) => isInside(this.options.root, path));
    });
  }

  private async read(configPath: string): Promise<ConfigFacts | undefined> {
    const { loader, ignoreParents, ignoreDependencyBlocks } = this.options;
    if (ignoreParents && isParentConfig(configPath)) return undefined;
    const dir = dirname(configPath);
    const shape = await loader.shape(configPath);
    const settings = await readSettings(loader, configPath);
    const { source, reads } = await loader.reads(configPath);
    const sourceDir = localSourceDir(source, dir);
    const dependencies = ignoreDependencyBlocks ? [] : shape.dependencies.toSorted((a, b) => Number(a.label !== undefined) - Number(b.label !== undefined));
    const paths = [
      ...shape.includes.map(({ path }) => path),
      ...(settings.extraDependencies ?? []).map((path) => resolve(dir, path)),
      ...dependencies.map((target) => target.configPath),
      ...(sourceDir === undefined ? [] : [join(sourceDir, '*.tf*'), ...this.calledModules(sourceDir)]),
      ...reads.filter(({ kind }) => kind === 'var-file').map(({ path }) => path),
      ...(basename(configPath).startsWith('terragrunt.hcl') ? this.calledModules(dir) : []),
    ];
    return { settings, paths, dependencies };
  }

  /** A path that is merely named may be anything. */
  private async readIfConfig(path: string): Promise<ConfigFacts | undefined> {
    try {
      return /\.hcl(\.json)?$/.test(path) && isFile(path) ? await this.read(path) : undefined;
    } catch (error) {
      if (!(error instanceof TfoError)) throw error;
      this.options.log.debug(`Not following ${path}: ${error.message}`);
      return undefined;
    }
  }

  private calledModules(dir: string): readonly string[] {
    return remembered(this.modules, dir, () => localModuleDirs(dir).slice(1).map((module) => join(module, '*.tf*')).sort());
  }

  /** Cascading makes the file grow with the square of a chain's length. */
  private assertWithinLimit(configs: readonly string[]): void {
    let count = 0;
    if (configs.every((config) => (count += this.pathsOf([config]).length) <= limits.collectionSize)) return;
    const advice = 'With --cascade-dependencies=false, each watches only its own dependencies.';
    throw new TfoError(`The projects would watch more than ${limits.collectionSize} paths in all, which is the limit. ${advice}`);
  }

  private assertNoCycle(): void {
    const edgesOf = (path: string): DependencyTarget[] => this.facts.get(path)?.dependencies.filter((target) => this.facts.has(target.configPath)) ?? [];
    const result = sortOrCycle(new Map([...this.facts.keys()].map((path) => [path, edgesOf(path).map((target) => target.configPath)])));
    if (!('cycle' in result)) return;
    throw cycleError(
      result.cycle.map((path, index, cycle) => ({
        name: relativePosix(this.options.root, dirname(path)),
        range: edgesOf(path).find((target) => target.configPath === cycle[(index + 1) % cycle.length])!.range,
      })),
    );
  }
}
