import { realpathSync, type Dirent } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import type { ConfigLoader, DependencyTarget, UnitShape } from '../config/index.js';
import { expectBulkWork } from '../host/engine-tuning.js';
import type { Environment } from '../host/environment.js';
import { errorCode, TfoError } from '../host/errors.js';
import { relativePosix, toPosix } from '../host/paths.js';
import { remembered } from '../host/remembered.js';
import { inParallel } from './in-parallel.js';
import type { UnitRef } from './selection.js';
import { walkConfigs, withSeparator, type FoundConfig, type WalkOptions } from './walk.js';

export interface GraphScope extends WalkOptions {
  readonly workingDir: string;
  readonly env: Environment;
  /** Called only when a config has to be read. */
  loader(): Promise<ConfigLoader>;
}

export interface GraphNode extends UnitRef {
  readonly type: 'unit' | 'stack';
  /** Whether it lies outside the working directory. */
  readonly external: boolean;
  /** For a unit that no longer exists: the commit in whose checkout `dir` lies. */
  readonly removedSince?: string;
}

export interface Edge {
  readonly target: DependencyTarget;
  /** The unit, or every unit of a stack; none for a missing target. */
  readonly nodes: readonly GraphNode[];
}

export interface Facts {
  readonly shape?: UnitShape;
  /** Why there is no shape. Whoever needs the unit raises it. */
  readonly error?: Error;
  readonly edges: readonly Edge[];
  /** The nodes of all edges, without repeats. */
  readonly dependencies: readonly GraphNode[];
}

const noFacts: Facts = { edges: [], dependencies: [] };

/** The units below a folder and those that they lead to. A config is read only when `load` is asked for it. */
export class UnitGraph {
  /** The units and stacks in and below the working directory. */
  readonly found: readonly GraphNode[];
  /** Config files that a loaded unit includes. */
  readonly included = new Set<string>();
  /** Nodes that a loaded unit depends on. */
  readonly needed = new Set<GraphNode>();
  private readonly nodes = new Map<string, GraphNode>();
  private readonly facts = new Map<GraphNode, Facts>();
  private readonly walks = new Map<string, readonly GraphNode[]>();
  /** What the walks saw and the loader has not been told; it spares the loader most of its probes. */
  private readonly listings = new Map<string, readonly string[]>();
  private readonly prefix: string;

  constructor(
    readonly scope: GraphScope,
    private readonly removedSince?: string,
  ) {
    this.prefix = withSeparator(scope.workingDir);
    this.found = this.below(scope.workingDir);
  }

  /** The units and stacks in and below any folder. */
  below(dir: string): readonly GraphNode[] {
    const note = (folder: string, entries: readonly Dirent[]): void => {
      const configs = entries.filter(({ name }) => name.startsWith('terragrunt.'));
      if (configs.length > 0 && configs.every((entry) => entry.isFile())) this.listings.set(folder, configs.map(({ name }) => name));
    };
    return remembered(this.walks, dir, () => walkConfigs(dir, this.scope, note).map((config) => this.nodeFor(config)));
  }

  /** Every node seen so far. */
  known(): Iterable<GraphNode> {
    return new Set(this.nodes.values());
  }

  /** A path as seen from the working directory. */
  nameOf(path: string): string {
    const isBelow = path.length > this.prefix.length && path.startsWith(this.prefix);
    return isBelow ? toPosix(path.slice(this.prefix.length)) : relativePosix(this.scope.workingDir, path);
  }

  /** Empty until the node is loaded, and for stacks and removed units. */
  factsOf(node: GraphNode): Facts {
    return this.facts.get(node) ?? noFacts;
  }

  async load(nodes: Iterable<GraphNode>): Promise<void> {
    const wanted = [...nodes].filter((node) => node.type === 'unit' && node.removedSince === this.removedSince && !this.facts.has(node));
    if (wanted.length === 0) return;
    const loader = await this.scope.loader();
    expectBulkWork(wanted.length);
    for (const [dir, names] of this.listings) loader.noteListing(dir, names);
    this.listings.clear();
    await inParallel(wanted, async (node) => {
      try {
        this.facts.set(node, this.record(await loader.shape(node.configPath)));
      } catch (error) {
        if (!(error instanceof TfoError) && errorCode(error) === undefined) throw error;
        this.facts.set(node, { ...noFacts, error: error as Error });
      }
    });
  }

  private record(shape: UnitShape): Facts {
    const edges = shape.dependencies.map((target) => ({ target, nodes: this.nodesOf(target) }));
    const dependencies = new Set<GraphNode>();
    for (const edge of edges) for (const node of edge.nodes) dependencies.add(node);
    for (const node of dependencies) this.needed.add(node);
    for (const { path } of shape.includes) this.included.add(path);
    return { shape, edges, dependencies: [...dependencies] };
  }

  private nodesOf({ kind, configPath }: DependencyTarget): readonly GraphNode[] {
    if (kind === 'missing') return [];
    if (kind === 'stack') return this.below(dirname(configPath)).filter((node) => node.type === 'unit');
    return [this.nodes.get(configPath) ?? this.nodeFor({ type: 'unit', dir: dirname(configPath), configPath }, true)];
  }

  private nodeFor(config: FoundConfig, throughLinks = false): GraphNode {
    let node = this.nodes.get(config.configPath);
    if (node) return node;
    if (throughLinks) {
      // A path through a link may name a unit that was found under its real name; it must not run twice, or out of order.
      const route = relative(realpathSync(this.scope.workingDir), realpathSync(config.dir));
      node = this.nodes.get(join(this.scope.workingDir, route, basename(config.configPath)));
    }
    const name = this.nameOf(config.dir);
    node ??= { type: config.type, dir: config.dir, configPath: config.configPath, name, external: name !== '.' && !config.dir.startsWith(this.prefix), removedSince: this.removedSince };
    this.nodes.set(config.configPath, node);
    return node;
  }
}

export function byName(a: { readonly name: string }, b: { readonly name: string }): number {
  return a.name < b.name ? -1 : Number(a.name > b.name);
}
