import { authFlags, backendFlags } from './backend.js';
import { configFlags } from './config.js';
import { queueFlags } from './queue.js';
import { reportFlags } from './report.js';
import { graphFlags, selectionFlags } from './selection.js';
import { sourceFlags } from './sources.js';
import { defineFlags } from './spec.js';

/** For every command that may start TF in a unit, if only to read its outputs. */
export const sessionFlags = defineFlags({
  ...configFlags,
  'no-auto-init': { type: 'boolean', aliases: ['terragrunt-no-auto-init'], describe: 'Never run init unless asked to' },
  'no-auto-retry': { type: 'boolean', aliases: ['terragrunt-no-auto-retry'], describe: 'Never try a failed command again' },
  'no-hooks': { type: 'boolean', describe: 'Run no hooks' },
  'no-dependency-outputs': { type: 'boolean', describe: 'Read no dependency outputs; mocks stand in' },
  'no-dependency-fetch-output-from-state': { type: 'boolean', describe: 'Always ask TF for outputs instead of reading state' },
  'inputs-debug': { type: 'boolean', aliases: ['terragrunt-debug'], describe: "Write the inputs to terragrunt-debug.tfvars.json in the unit's folder" },
  ...sourceFlags,
  ...backendFlags,
  ...authFlags,
});

export const planFlags = defineFlags({
  'no-plan-through': { type: 'boolean', describe: 'Plan dependents with the outputs in state, and apply without planning first' },
  'out-dir': { type: 'string', value: 'DIR', aliases: ['terragrunt-out-dir'], describe: "Save each unit's plan below this folder, or apply the plans there" },
  'json-out-dir': { type: 'string', value: 'DIR', aliases: ['terragrunt-json-out-dir'], describe: "Save each unit's plan as JSON below this folder" },
});

/** For every command that runs many units. */
export const manyUnitsFlags = defineFlags({
  ...selectionFlags,
  ...queueFlags,
  'no-stack-generate': { type: 'boolean', describe: 'Do not generate stacks first' },
  ...reportFlags,
  ...sessionFlags,
});

export const runFlags = defineFlags({
  all: { type: 'boolean', short: 'a', describe: 'Run in every unit below this folder, in dependency order' },
  ...graphFlags,
  ...planFlags,
  replan: { type: 'boolean', describe: 'Plan afresh and apply where a saved plan may not be applied' },
  'forbid-destroy': { type: 'boolean', describe: 'Fail before applying any plan that destroys or replaces a resource' },
  resume: { type: 'boolean', describe: 'Pass over the units that succeeded in the last unfinished run and have not changed' },
  'skip-unchanged': { type: 'boolean', describe: 'Pass over units that have not changed since their last clean apply or empty plan' },
  'no-auto-approve': { type: 'boolean', aliases: ['terragrunt-no-auto-approve'], describe: 'Let TF ask in each unit, one at a time' },
  'destroy-dependencies-check': { type: 'boolean', describe: 'Before destroying one unit, list the units that depend on it and ask' },
  ...manyUnitsFlags,
});
