import { basename, dirname } from 'node:path';
import type { Read } from '../../config/index.js';
import { globMatcher } from '../../hcl/functions/index.js';
import { relativePosix } from '../../host/paths.js';
import type { GraphNode, UnitGraph } from '../unit-graph.js';
import type { Change, ChangeSet } from './change-set.js';
import type { Footprint, Footprints } from './footprint.js';

/** Says which change, if any, reaches a unit. */
export class Reasons {
  /** For each real unit folder, a change to a file that lies in no deeper unit. */
  private readonly ownChanges = new Map<string, Change>();

  constructor(
    private readonly graph: UnitGraph,
    private readonly changes: ChangeSet,
    private readonly footprints: Footprints,
  ) {
    const unitDirs = new Set([...graph.known()].map(({ dir }) => changes.realPath(dir)));
    // The files of a removed unit were its own, not those of the unit above it.
    for (const { path } of changes.all) if (graph.scope.configNames.includes(basename(path))) unitDirs.add(dirname(path));
    for (const change of changes.all) {
      let dir = dirname(change.path);
      while (!unitDirs.has(dir) && dirname(dir) !== dir) dir = dirname(dir);
      if (!this.ownChanges.has(dir)) this.ownChanges.set(dir, change);
    }
  }

  /** Needs no config to be read. */
  inOwnFolder(node: GraphNode): string | undefined {
    const change = this.changes.at(node.configPath) ?? this.ownChanges.get(this.changes.realPath(node.dir)) ?? this.throughLinks(node.dir);
    return change && `its file ${this.describe(change)}`;
  }

  inFootprint({ reads, modules }: Footprint): string | undefined {
    for (const read of reads.toSorted((a, b) => Number(a.kind === 'probe') - Number(b.kind === 'probe'))) {
      const change = this.changeOf(read);
      if (change) return `it ${read.kind === 'probe' ? 'looks for' : read.kind === 'include' ? 'includes' : 'reads'} ${this.describe(change, ', which')}`;
    }
    return this.inFolders(modules, 'its module file');
  }

  inFolders(paths: readonly string[], role: string): string | undefined {
    for (const path of paths) {
      const change = this.changes.at(path) ?? this.changes.below(path)[0] ?? this.throughLinks(path);
      if (change) return `${role} ${this.describe(change)}`;
    }
    return undefined;
  }

  private changeOf({ kind, path, pattern }: Read): Change | undefined {
    const { changes } = this;
    if (kind === 'probe') return changes.at(path) ?? changes.folderCameOrWent(path);
    const below = changes.below(path);
    const matches = pattern !== undefined && below.length > 0 ? globMatcher(pattern) : () => true;
    return changes.at(path) ?? below.find((change) => matches(relativePosix(changes.realPath(path), change.path)));
  }

  private throughLinks(path: string): Change | undefined {
    for (const link of this.footprints.contents(path).links) {
      const change = this.changes.at(link) ?? this.changes.below(link)[0];
      if (change) return change;
    }
    return undefined;
  }

  private describe({ path, status }: Change, joint = ''): string {
    const name = relativePosix(this.changes.realPath(this.graph.scope.workingDir), path);
    return `${name}${joint} ${status === 'changed' ? status : `was ${status}`}`;
  }
}
