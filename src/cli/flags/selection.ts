import { defineFlags } from './spec.js';

/** Flags that choose units, for every command that works on many. `selectFor` in ../selection.ts applies them. */
export const selectionFlags = defineFlags({
  'include-dir': { type: 'list', value: 'GLOB', describe: 'Select the units in or below the matching folders' },
  'exclude-dir': { type: 'list', value: 'GLOB', describe: 'Leave out the units in or below the matching folders' },
  'with-dependencies': { type: 'boolean', describe: 'Also select everything that the selected units depend on' },
  'with-dependents': { type: 'boolean', describe: 'Also select everything that depends on the selected units' },
  filter: { type: 'list', value: 'QUERY', describe: 'Select by name, path, attribute, graph or git expression' },
  'filters-file': { type: 'string', value: 'FILE', describe: 'Read filters from this file, one a line (default: .terragrunt-filters)' },
  'no-filters-file': { type: 'boolean', describe: 'Read no filters file' },
  affected: { type: 'optional', value: 'REF', describe: 'Select what changed since this branch left REF, uncommitted edits included' },
  'filter-affected': { type: 'boolean', describe: 'Select what differs between the default branch and HEAD' },
  'filter-allow-destroy': { type: 'boolean', describe: 'Let a run destroy the units that a selected change removes' },
  shard: { type: 'string', value: 'K/N', describe: 'Keep part K of N balanced parts; dependent units stay together' },
  'follow-symlinks': { type: 'boolean', describe: 'Look for units inside symbolic links to folders too' },
  'discovery-boundary': { type: 'string', value: 'DIR', describe: 'Follow the graph only inside this folder' },
  'queue-include-dir': { type: 'list', value: 'GLOB', describe: 'Select the units whose own folder matches' },
  'queue-exclude-dir': { type: 'list', value: 'GLOB', describe: 'Leave out the units whose own folder matches' },
  'terragrunt-include-dir': {
    type: 'list',
    value: 'GLOB',
    variables: ['TERRAGRUNT_INCLUDE_DIR'],
    describe: 'Select the units whose own folder matches, and their dependencies',
  },
  'terragrunt-exclude-dir': { type: 'list', value: 'GLOB', variables: ['TERRAGRUNT_EXCLUDE_DIR'], describe: 'Leave out the units whose own folder matches' },
  'queue-strict-include': { type: 'boolean', aliases: ['terragrunt-strict-include'], describe: 'Make --terragrunt-include-dir add no dependencies' },
  'queue-excludes-file': {
    type: 'string',
    value: 'FILE',
    aliases: ['terragrunt-excludes-file'],
    describe: 'Leave out the folders listed in this file (default: .terragrunt-excludes)',
  },
  'queue-include-units-reading': {
    type: 'list',
    value: 'FILE',
    aliases: ['terragrunt-queue-include-units-reading', 'units-that-include', 'terragrunt-modules-that-include'],
    describe: 'Select the units that read or include this file',
  },
  'queue-include-external': {
    type: 'boolean',
    aliases: ['terragrunt-include-external-dependencies'],
    describe: 'Also select dependencies outside the working directory',
  },
  'queue-exclude-external': {
    type: 'boolean',
    aliases: ['terragrunt-ignore-external-dependencies'],
    describe: 'Leave out every unit outside the working directory',
  },
});

/** `run --graph`: the unit in the working directory and everything that depends on it. */
export const graphFlags = defineFlags({
  graph: { type: 'boolean', describe: 'Run this unit and every unit that depends on it' },
  'graph-root': { type: 'string', value: 'DIR', aliases: ['terragrunt-graph-root'], describe: 'Where --graph looks for dependents (default: the git root)' },
});
