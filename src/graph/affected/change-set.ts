import { lstatSync, readlinkSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isDirectory } from '../../host/files.js';

export interface Change {
  /** Absolute and real. */
  readonly path: string;
  readonly status: 'added' | 'deleted' | 'changed';
}

interface Route {
  readonly real: string;
  /** A change to the file, or to a link or submodule on the way to it. */
  readonly change: Change | undefined;
}

const mostLinks = 40;

/** The files that differ between two states of a repository. Questions may name a path through any links. */
export class ChangeSet {
  private readonly byPath: ReadonlyMap<string, Change>;
  private readonly byFolder = new Map<string, Change[]>();
  private readonly routes = new Map<string, Route>();

  constructor(
    readonly all: readonly Change[],
    private readonly baseFolders: ReadonlySet<string>,
  ) {
    this.byPath = new Map(all.map((change) => [change.path, change]));
    for (const change of all) {
      for (let path = change.path; dirname(path) !== path; path = dirname(path)) {
        if (!this.byFolder.get(dirname(path))?.push(change)) this.byFolder.set(dirname(path), [change]);
      }
    }
  }

  at(path: string): Change | undefined {
    return this.route(path).change;
  }

  below(path: string): readonly Change[] {
    return this.byFolder.get(this.realPath(path)) ?? [];
  }

  /** A change that made this folder appear or go. */
  folderCameOrWent(path: string): Change | undefined {
    const [change] = this.below(path);
    return change && this.baseFolders.has(this.realPath(path)) !== isDirectory(path) ? change : undefined;
  }

  /** Works for paths that do not exist, too. */
  realPath(path: string): string {
    return this.route(path).real;
  }

  private route(path: string, links = 0): Route {
    let route = this.routes.get(path);
    if (route) return route;
    if (dirname(path) === path) return { real: path, change: undefined };
    const parent = this.route(dirname(path), links);
    const real = join(parent.real, basename(path));
    const onward = links < mostLinks && isLink(real) ? this.route(resolve(parent.real, readlinkSync(real)), links + 1) : undefined;
    route = { real: onward?.real ?? real, change: parent.change ?? this.byPath.get(real) ?? onward?.change };
    this.routes.set(path, route);
    return route;
  }
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  } catch {
    return false;
  }
}
