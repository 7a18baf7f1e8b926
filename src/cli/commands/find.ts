import type { Entry } from '../../graph/listing/list-entries.js';
import { formatReasons } from '../../graph/listing/tables.js';
import { defineCommand } from '../command.js';
import { listingFlags } from '../flags/listing.js';
import { defineFlags, type FlagValues } from '../flags/spec.js';
import { entriesFor } from '../listing.js';

const findFlags = defineFlags({
  format: { type: 'string', choices: ['text', 'json'], describe: 'The form of the output (default: text)' },
  json: { type: 'boolean', short: 'j', describe: 'Same as --format json' },
  dag: { type: 'boolean', describe: 'Sort dependencies first' },
  why: { type: 'boolean', describe: 'Say why each unit is selected' },
  dependencies: { type: 'boolean', describe: "In JSON, add each unit's dependencies" },
  include: { type: 'boolean', describe: 'In JSON, add the files that each unit includes' },
  exclude: { type: 'boolean', describe: "In JSON, add each unit's exclude block" },
  reading: { type: 'boolean', describe: 'In JSON, add the files that each unit reads' },
});

export const command = defineCommand({
  flags: { ...findFlags, ...listingFlags },
  examples: [
    ['tfo find --dag --dependencies --json', 'Every unit with its dependencies, in the order of a run'],
    ['tfo find --affected --why', 'What this branch changes, and why'],
    ["tfo find --filter '...vpc | ./prod/**'", 'The vpc units and their dependents, in prod'],
  ],
  async run(invocation) {
    const { flags } = invocation;
    const json = flags.json || flags.format === 'json';
    const details = json && (flags.dependencies || flags.include || flags.exclude);
    const entries = (await entriesFor(invocation, { details, reading: json && flags.reading, dag: flags.dag })).filter(({ excluded }) => !excluded);
    if (json) invocation.print(`${JSON.stringify(entries.map((entry) => toJson(entry, flags)), null, 2)}\n`);
    else invocation.print(flags.why ? formatReasons(entries) : entries.map(({ name }) => `${name}\n`).join(''));
  },
});

/** Undefined fields are not written. */
function toJson({ type, name, includes, exclude, targets, reading, removed, why }: Entry, flags: FlagValues<typeof findFlags>): object {
  const block = exclude && { exclude_dependencies: exclude.excludeDependencies, no_run: exclude.noRun, actions: exclude.actions, if: exclude.if };
  return {
    type,
    path: name,
    include: flags.include && includes.length > 0 ? Object.fromEntries(includes) : undefined,
    exclude: flags.exclude ? block : undefined,
    dependencies: flags.dependencies && targets.length > 0 ? targets : undefined,
    reading: reading.length > 0 ? reading : undefined,
    removed: removed || undefined,
    why: flags.why ? why : undefined,
  };
}
