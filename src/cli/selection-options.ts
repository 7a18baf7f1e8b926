import type { SelectionOptions } from '../graph/selection.js';
import type { Environment } from '../host/environment.js';
import type { Logger } from '../host/logger.js';
import type { globalFlags } from './flags/global.js';
import type { graphFlags, selectionFlags } from './flags/selection.js';
import type { FlagValues } from './flags/spec.js';

/** The part of an `Invocation` that selection needs. */
export interface SelectionInvocation {
  readonly workingDir: string;
  readonly env: Environment;
  readonly log: Logger;
  readonly flags: FlagValues<typeof selectionFlags> & Partial<FlagValues<typeof graphFlags>> & Partial<FlagValues<typeof globalFlags>>;
}

export function selectionOptionsOf({ flags }: SelectionInvocation): SelectionOptions {
  const strict = flags['queue-strict-include'];
  const olderIncludes = flags['terragrunt-include-dir'].flatMap(olderGlob);
  return {
    includeDirs: flags['include-dir'],
    excludeDirs: flags['exclude-dir'],
    withDependencies: flags['with-dependencies'],
    withDependents: flags['with-dependents'],
    filters: flags.filter,
    filtersFile: flags['no-filters-file'] ? false : flags['filters-file'],
    excludesFile: flags['queue-excludes-file'],
    includeUnits: [...flags['queue-include-dir'], ...(strict ? olderIncludes : [])],
    includeUnitsWithDependencies: strict ? [] : olderIncludes,
    excludeUnits: [...flags['queue-exclude-dir'], ...flags['terragrunt-exclude-dir'].flatMap(olderGlob)],
    unitsReading: flags['queue-include-units-reading'],
    external: flags['queue-exclude-external'] ? false : flags['queue-include-external'] || undefined,
    affected: flags.affected,
    filterAffected: flags['filter-affected'],
    allowDestroy: flags['filter-allow-destroy'],
    shard: flags.shard,
    graph: flags.graph,
    boundary: flags['graph-root'] ?? flags['discovery-boundary'],
    followLinks: flags['follow-symlinks'] || flags['experiment-mode'] || flags.experiment?.includes('symlinks'),
  };
}

// In the --terragrunt-* flags, a `**` at either end may also match no folder at all.
function olderGlob(glob: string): string[] {
  return [...new Set([glob, glob.replace(/^(\.\/)?\*\*\//, '')].flatMap((form) => [form, form.replace(/\/\*\*$/, '')]))];
}
