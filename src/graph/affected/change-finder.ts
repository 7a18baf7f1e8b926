import { dirname, isAbsolute, posix } from 'node:path';
import type { ConfigLoader } from '../../config/index.js';
import { globMatcher } from '../../hcl/functions/index.js';
import { TfoError } from '../../host/errors.js';
import { isFile } from '../../host/files.js';
import { relativePosix, toPosix } from '../../host/paths.js';
import { remembered } from '../../host/remembered.js';
import { compileGlob } from '../filter/glob.js';
import type { GitTarget } from '../filter/syntax.js';
import { inParallel } from '../in-parallel.js';
import { loadWithoutParents } from '../parents.js';
import type { Chosen } from '../traverse.js';
import type { GraphNode, UnitGraph } from '../unit-graph.js';
import type { FoundConfig } from '../walk.js';
import { openBase, type Base } from './base.js';
import { compare, type Comparison } from './compare.js';
import { Footprints, localSourceDir } from './footprint.js';
import { Git } from './git.js';
import { Reasons } from './reasons.js';
import { findRemoved } from './removal.js';
import { StackOrigins, type Origin } from './stack-origins.js';

/** Chooses units by the files that they rest on. A unit in doubt is chosen, unless the question is `negated`. */
export class ChangeFinder {
  /** The older commits that had to be checked out. They last until `dispose`. */
  readonly bases: Base[] = [];
  /** A range's end that is not what is checked out. */
  otherEnd: string | undefined;
  private git: Git | undefined;
  private readonly opening = new Map<string, Promise<Base>>();
  private readonly comparisons = new Map<string, Promise<Comparison>>();
  private readonly footprints: Footprints;
  private readonly origins: StackOrigins;

  constructor(
    private readonly graph: UnitGraph,
    loader: ConfigLoader,
  ) {
    this.footprints = new Footprints(loader);
    this.origins = new StackOrigins(loader);
  }

  async affected(target: GitTarget, nodes: readonly GraphNode[], negated: boolean): Promise<Chosen> {
    const comparison = await this.compare(target);
    if (!comparison.endsAtHead && !negated) this.otherEnd = target.to;
    if (comparison.changes.all.length === 0) return new Map();
    const reasons = new Reasons(this.graph, comparison.changes, this.footprints);
    return this.choose(nodes, async (node) => {
      const direct = reasons.inOwnFolder(node) ?? (await this.throughStacks(await this.originsOf(node), comparison, reasons, negated));
      if (direct) return direct;
      const footprint = await this.footprints.of(node);
      return reasons.inFootprint(footprint) ?? (negated ? undefined : doubtOf(footprint.doubts[0]));
    });
  }

  async removed(target: GitTarget): Promise<Chosen> {
    const comparison = await this.compare(target);
    const nodes = await findRemoved({ graph: this.graph, git: this.git!, comparison, origins: this.origins, base: () => this.baseOf(comparison) });
    return new Map(nodes.map((node) => [node, `it was removed since ${comparison.baseName}`]));
  }

  async reading(glob: string, nodes: readonly GraphNode[], negated: boolean): Promise<Chosen> {
    const { footprints } = this;
    const { workingDir } = this.graph.scope;
    const matches = compileGlob(glob);
    const answers = new Map<string, boolean>();
    const isWanted = (path: string): boolean =>
      remembered(answers, path, () => {
        const name = this.graph.nameOf(path);
        return isAbsolute(glob) ? matches(posix.join(toPosix(workingDir), name)) : matches(name) || (glob.startsWith('**/') && matches(`/${name}`));
      });
    return this.choose(nodes, async (node) => {
      const footprint = await footprints.of(node);
      const own = footprints.contents(node.dir).files.filter((path) => path !== node.configPath);
      const sought = footprint.reads.find(({ kind, path }) => kind === 'probe' && isWanted(path) && isFile(path));
      const path = [...(await this.filesRead(node)), ...own, ...(await this.filesOfStacks(node))].find(isWanted) ?? sought?.path;
      return path !== undefined ? `it reads ${this.graph.nameOf(path)}` : negated ? undefined : doubtOf(footprint.doubts[0]);
    });
  }

  /** The files that the unit's configuration names and those of its local modules. */
  async filesRead(node: FoundConfig): Promise<string[]> {
    const { footprints } = this;
    const { reads, modules } = await footprints.of(node);
    const named = reads.flatMap(({ kind, path, pattern }) => {
      if (kind === 'probe') return [];
      const matches = pattern !== undefined && globMatcher(pattern);
      return matches ? footprints.contents(path).files.filter((file) => matches(relativePosix(path, file))) : [path];
    });
    return [...new Set([...named, ...modules.flatMap((path) => footprints.contents(path).files)])];
  }

  dispose(): void {
    for (const base of this.bases.splice(0)) base.checkout.dispose();
  }

  /** A stack answers for all that it declares too. */
  private async originsOf({ type, dir, configPath }: GraphNode): Promise<Origin[]> {
    return [...(await this.origins.of(dir)), ...(type === 'stack' ? await this.origins.declaredBy(configPath) : [])];
  }

  private async throughStacks(origins: readonly Origin[], comparison: Comparison, reasons: Reasons, negated: boolean): Promise<string | undefined> {
    for (const { stackPath, component } of origins) {
      if (component instanceof TfoError) return negated ? undefined : doubtOf(component.message);
      const reason = reasons.inFolders(templateOf({ stackPath, component }), 'its template file');
      if (reason) return reason;
      const base = await this.baseOf(comparison);
      if (await this.origins.isUnchanged(component, base.pathOf(stackPath), base)) continue;
      return `${component.kind} "${component.name}" of ${this.graph.nameOf(stackPath)} is new or changed`;
    }
    return undefined;
  }

  private async filesOfStacks(node: GraphNode): Promise<string[]> {
    const files: string[] = [];
    for (const origin of await this.originsOf(node)) {
      const { stackPath } = origin;
      const read = await this.filesRead({ type: 'stack', configPath: stackPath, dir: dirname(stackPath) });
      files.push(stackPath, ...read, ...templateOf(origin).flatMap((dir) => this.footprints.contents(dir).files));
    }
    return files;
  }

  private baseOf(comparison: Comparison): Promise<Base> {
    return remembered(this.opening, comparison.base, async () => {
      const base = await openBase(this.graph.scope, this.git!, comparison);
      this.bases.push(base);
      return base;
    });
  }

  private async choose(nodes: readonly GraphNode[], reasonFor: (node: GraphNode) => Promise<string | undefined>): Promise<Chosen> {
    const chosen: Chosen = new Map();
    await inParallel(await loadWithoutParents(this.graph, nodes), async (node) => {
      const reason = await reasonFor(node);
      if (reason !== undefined) chosen.set(node, reason);
    });
    return chosen;
  }

  private async compare(target: GitTarget): Promise<Comparison> {
    const { workingDir, env, log } = this.graph.scope;
    const git = (this.git ??= await Git.open(workingDir, env));
    return remembered(this.comparisons, JSON.stringify([target.from, target.to]), () => compare(git, target, log));
  }
}

/** The local folder that a component is copied from, if it has one. */
function templateOf({ stackPath, component }: Origin): string[] {
  const dir = component instanceof TfoError ? undefined : localSourceDir(component.source, dirname(stackPath));
  return dir === undefined ? [] : [dir];
}

function doubtOf(cause: string | undefined): string | undefined {
  return cause === undefined ? undefined : `what it reads is not wholly known: ${cause.split('\n', 1)[0]}`;
}
