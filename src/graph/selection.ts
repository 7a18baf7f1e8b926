// What a caller asks of `selectUnits`, and what it gets.

/** Paths and globs are relative to the working directory. With nothing set, every unit below it is selected. */
export interface SelectionOptions {
  /** Units in or below the matching folders. A glob that matches no unit is an error. */
  readonly includeDirs?: readonly string[];
  /** Units in or below the matching folders are left out, whatever else selects them. */
  readonly excludeDirs?: readonly string[];
  readonly withDependencies?: boolean;
  readonly withDependents?: boolean;
  /** Queries in the filter language. */
  readonly filters?: readonly string[];
  /** `.terragrunt-filters` unless given; false reads none. */
  readonly filtersFile?: string | false;
  /** `.terragrunt-excludes` unless given. */
  readonly excludesFile?: string;
  /** Units whose own folder matches. */
  readonly includeUnits?: readonly string[];
  /** Units whose own folder matches, and their dependencies. */
  readonly includeUnitsWithDependencies?: readonly string[];
  /** Units whose own folder matches are left out. */
  readonly excludeUnits?: readonly string[];
  /** Units that read one of these files. */
  readonly unitsReading?: readonly string[];
  /** True adds dependencies outside the working directory; false drops every unit outside it. */
  readonly external?: boolean;
  /** Units changed since the merge base with this ref ("" for the default branch), uncommitted edits included. */
  readonly affected?: string;
  /** Units that differ between the default branch and HEAD. */
  readonly filterAffected?: boolean;
  /** Removed units join the selection, to be destroyed. */
  readonly allowDestroy?: boolean;
  /** "K/N". */
  readonly shard?: string;
  /** The unit in the working directory and its dependents, in place of the units below it. */
  readonly graph?: boolean;
  /** The folder that encloses the search for dependents and dependencies; the git root unless given. */
  readonly boundary?: string;
  readonly noHidden?: boolean;
  /** Look for units inside symbolic links to folders too. */
  readonly followLinks?: boolean;
}

export interface UnitRef {
  /** Absolute; identifies the unit. */
  readonly dir: string;
  readonly configPath: string;
  /** The folder as seen from the working directory, with `/`; "." for that folder itself. */
  readonly name: string;
}

export interface SelectedUnit extends UnitRef {
  /** Folders of its direct dependencies, selected or not. */
  readonly dependencies: readonly string[];
  /** The length of the longest chain of selected units that it depends on. Units of one level may run together. */
  readonly level: number;
  /**
   * Set for a unit that the change removed and that is to be destroyed: run `plan -destroy` or `apply -destroy`.
   * Its `dir` lies in a checkout of this commit, which lasts until `dispose`.
   */
  readonly removedSince?: string;
}

export interface LeftOutUnit extends UnitRef {
  /** `removed`: gone since the git base and not to be destroyed; the user has been told how to destroy it. */
  readonly reason: 'exclude block' | 'flag' | 'removed';
}

export interface Selection {
  /** Dependencies first: by level, then by name. */
  readonly units: readonly SelectedUnit[];
  /**
   * For each folder, those that must finish before it in a plan or apply; reverse every edge for a destroy.
   * Keys come dependencies first and hold every selected unit, and also the unselected units that lie between two
   * selected ones. Those run nothing: they finish when their own entries have, and pass failures on.
   */
  readonly order: ReadonlyMap<string, readonly string[]>;
  /** Units that would be selected but for an `exclude` block, an exclusion or their removal. */
  readonly leftOut: readonly LeftOutUnit[];
  /** Removes temporary checkouts. Call it when the units have run. */
  dispose(): void;
}
