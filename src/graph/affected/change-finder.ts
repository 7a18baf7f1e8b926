import { isAbsolute, posix } from 'node:path';
import { isFile } from '../../host/files.js';
import { relativePosix, toPosix } from '../../host/paths.js';
import { remembered } from '../../host/remembered.js';
import { compileGlob } from '../filter/glob.js';
import type { GitTarget } from '../filter/syntax.js';
import { inParallel } from '../in-parallel.js';
import { loadWithoutParents } from '../parents.js';
import type { Chosen } from '../traverse.js';
import type { GraphNode, UnitGraph } from '../unit-graph.js';
import { compare, type Comparison } from './compare.js';
import { Footprints, type Footprint } from './footprint.js';
import { Git } from './git.js';
import { matchesRead, Reasons } from './reasons.js';
import { findRemoval, type Removal } from './removal.js';

/** Chooses units by the files that they rest on. A unit in doubt is chosen, unless the question is `negated`. */
export class ChangeFinder {
  /** One for each range that removed a unit. */
  readonly removals: Removal[] = [];
  /** A range's end that is not what is checked out. */
  otherEnd: string | undefined;
  private git: Git | undefined;
  private footprints: Footprints | undefined;
  private readonly comparisons = new Map<string, Promise<Comparison>>();

  constructor(private readonly graph: UnitGraph) {}

  async affected(target: GitTarget, nodes: readonly GraphNode[], negated: boolean): Promise<Chosen> {
    const { changes, endsAtHead } = await this.compare(target);
    if (!endsAtHead && !negated) this.otherEnd = target.to;
    if (changes.all.length === 0) return new Map();
    const footprints = await this.getFootprints();
    const reasons = new Reasons(this.graph, changes, footprints);
    return this.choose(nodes, async (node) => {
      const own = reasons.inOwnFolder(node);
      if (own) return own;
      const footprint = await footprints.of(node);
      return reasons.inFootprint(footprint) ?? (negated ? undefined : doubtOf(footprint));
    });
  }

  /** Units that the range deleted. They live in a checkout of its base until `dispose`. */
  async removed(target: GitTarget): Promise<Chosen> {
    const comparison = await this.compare(target);
    let removal = this.removals.find(({ base }) => base === comparison.base);
    if (!removal) {
      removal = await findRemoval(this.graph, this.git!, comparison);
      if (removal) this.removals.push(removal);
    }
    return new Map(removal?.nodes.map((node) => [node, `it was removed since ${comparison.baseName}`]));
  }

  async reading(glob: string, nodes: readonly GraphNode[], negated: boolean): Promise<Chosen> {
    const footprints = await this.getFootprints();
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
      const path = (await this.filesRead(node)).find(isWanted) ?? own.find(isWanted) ?? sought?.path;
      return path !== undefined ? `it reads ${this.graph.nameOf(path)}` : negated ? undefined : doubtOf(footprint);
    });
  }

  /** The files that the unit's configuration names and those of its local modules. */
  async filesRead(node: GraphNode): Promise<string[]> {
    const footprints = await this.getFootprints();
    const { reads, modules } = await footprints.of(node);
    const named = reads.flatMap(({ kind, path, pattern }) => {
      if (kind === 'probe') return [];
      return pattern === undefined ? [path] : footprints.contents(path).files.filter((file) => matchesRead(relativePosix(path, file), pattern));
    });
    return [...new Set([...named, ...modules.flatMap((path) => footprints.contents(path).files)])];
  }

  dispose(): void {
    for (const removal of this.removals.splice(0)) removal.checkout.dispose();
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

  private async getFootprints(): Promise<Footprints> {
    const loader = await this.graph.scope.loader();
    return (this.footprints ??= new Footprints(loader));
  }
}

function doubtOf({ doubts: [doubt] }: Footprint): string | undefined {
  return doubt === undefined ? undefined : `what it reads is not wholly known: ${doubt.split('\n', 1)[0]}`;
}
