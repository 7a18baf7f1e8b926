import { queueFlags } from './queue.js';
import { runFlags, sessionFlags } from './run.js';
import { selectionFlags } from './selection.js';
import { defineFlags, type FlagGroup } from './spec.js';

function withoutEffect<Group extends FlagGroup>(group: Group): Group {
  return Object.fromEntries(Object.entries(group).map(([name, spec]) => [name, { ...spec, inert: true }])) as unknown as Group;
}

export const formatFlags = defineFlags({
  check: {
    type: 'boolean',
    aliases: ['terragrunt-check'],
    variables: ['TG_HCLFMT_CHECK'],
    describe: 'Change nothing; exit with 1 if a file needs formatting',
  },
  diff: { type: 'boolean', aliases: ['terragrunt-diff'], variables: ['TG_HCLFMT_DIFF'], describe: 'Print the changes as a unified diff' },
  file: { type: 'string', value: 'FILE', aliases: ['terragrunt-hclfmt-file'], variables: ['TG_HCLFMT_FILE'], describe: 'Format only this file' },
  stdin: { type: 'boolean', aliases: ['terragrunt-hclfmt-stdin'], variables: ['TG_HCLFMT_STDIN'], describe: 'Format standard input to standard output' },
  'exclude-dir': {
    type: 'list',
    value: 'NAME',
    aliases: ['terragrunt-hclfmt-exclude-dir'],
    variables: ['TG_HCLFMT_EXCLUDE_DIR'],
    describe: 'Skip the folders with this name or path',
  },
  filter: { ...selectionFlags.filter, describe: 'Format only the files whose name or path matches' },
  'filters-file': selectionFlags['filters-file'],
  'no-filters-file': selectionFlags['no-filters-file'],
  'filter-affected': { type: 'boolean', describe: 'Refused, as in Terragrunt: it selects units, not files' },
  ...withoutEffect({
    ...queueFlags,
    'filter-allow-destroy': selectionFlags['filter-allow-destroy'],
    'discovery-boundary': selectionFlags['discovery-boundary'],
  }),
});

/** Terragrunt's stack commands take every flag of `run`. */
const stackFlags = defineFlags({
  ...withoutEffect(runFlags),
  ...sessionFlags,
  filter: { ...selectionFlags.filter, describe: 'Take only the stacks that match; the query must say type=stack' },
  'filters-file': selectionFlags['filters-file'],
  'no-filters-file': selectionFlags['no-filters-file'],
});

export const stackGenerateFlags = defineFlags({
  'no-stack-validate': { type: 'boolean', describe: 'Only warn of a source that lacks its terragrunt.hcl or terragrunt.stack.hcl' },
  ...stackFlags,
  'no-stack-generate': runFlags['no-stack-generate'],
});

export const stackOutputFlags = defineFlags({
  format: { type: 'string', value: 'FORMAT', choices: ['default', 'hcl', 'json', 'raw'], describe: 'The form of the outputs (default: HCL)' },
  json: { type: 'boolean', variables: false, describe: 'The same as --format json' },
  raw: { type: 'boolean', variables: false, describe: 'The same as --format raw: one string, number or bool without quotes' },
  ...stackFlags,
});
