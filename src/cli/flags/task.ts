import { manyUnitsFlags } from './run.js';
import { graphFlags } from './selection.js';
import { defineFlags } from './spec.js';

// No TG_ or TFO_ variable sets these: TG_ALL or TG_JSON are meant for other commands. Task's own TASK_ variables apply.
const flag = { type: 'boolean', variables: false } as const;
const text = { type: 'string', variables: false } as const;

/** Task's flags, and those that take a task across the units. */
const taskFlags = defineFlags({
  list: { ...flag, short: 'l', describe: 'List the tasks that have a description' },
  'list-all': { ...flag, short: 'a', describe: 'List every task' },
  json: { ...flag, short: 'j', describe: 'List as JSON' },
  nested: { ...flag, describe: 'Nest namespaces in the JSON list' },
  'no-status': { ...flag, describe: 'Leave up_to_date out of the JSON list' },
  sort: { ...text, choices: ['default', 'alphanumeric', 'none'], describe: 'The order of the list' },
  summary: { ...flag, describe: 'Describe the tasks instead of running them' },
  status: { ...flag, describe: 'Exit with 1 if one of the tasks is not up to date' },
  init: { ...flag, short: 'i', describe: 'Create a Taskfile' },
  dry: { ...flag, short: 'n', describe: 'Show the commands without running them' },
  force: { ...flag, short: 'f', describe: 'Run tasks although they are up to date or their preconditions fail' },
  'force-all': { ...flag, describe: "Also force the tasks that are called, under Task's GENTLE_FORCE experiment" },
  watch: { ...flag, short: 'w', describe: 'Run the tasks again whenever their sources change' },
  interval: { ...text, short: 'I', value: 'DURATION', describe: 'How often --watch looks (default: 100ms)' },
  parallel: { ...flag, short: 'p', describe: 'Run the named tasks at the same time' },
  concurrency: { type: 'number', variables: false, short: 'C', value: 'N', describe: 'Run at most this many tasks at once' },
  failfast: { ...flag, short: 'F', describe: 'Stop the tasks that run beside one that fails' },
  dir: { ...text, short: 'd', value: 'DIR', describe: 'Look for the Taskfile in this folder' },
  taskfile: { ...text, short: 't', value: 'FILE', describe: 'Use this Taskfile; - reads standard input' },
  global: { ...flag, short: 'g', describe: 'Use the Taskfile in the home folder' },
  'temp-dir': { ...text, value: 'DIR', describe: 'Where up-to-date records are kept (default: .task)' },
  yes: { ...flag, short: 'y', describe: 'Answer yes to every prompt' },
  interactive: { ...flag, describe: 'Ask for required variables that are missing' },
  silent: { ...flag, short: 's', describe: 'Do not show commands before running them' },
  verbose: { ...flag, short: 'v', describe: 'Say what starts, finishes and is skipped' },
  'exit-code': { ...flag, short: 'x', describe: "Exit with the failed command's own code instead of 201" },
  color: { ...flag, short: 'c', describe: '--color=false is --no-color' },
  output: {
    ...text,
    short: 'o',
    choices: ['interleaved', 'group', 'prefixed', 'grouped', 'errors-only'],
    describe: "How commands' output is shown; grouped and errors-only are for the units of --all",
  },
  'output-group-begin': { ...text, value: 'TEMPLATE', describe: 'A line before each group of output' },
  'output-group-end': { ...text, value: 'TEMPLATE', describe: 'A line after each group of output' },
  'output-group-error-only': { ...flag, describe: 'Show only the groups of commands that fail' },
  'disable-fuzzy': { ...flag, describe: 'Accepted; no effect' },
  offline: { ...flag, describe: 'Accepted; Taskfiles are always local' },
  all: { ...flag, describe: 'Run the tasks once in each selected unit, dependencies first' },
  reverse: { ...flag, describe: 'With --all: dependents first' },
  'no-order': { ...flag, describe: 'With --all: do not wait for other units' },
});

// Task's flags come first in help, and its --output stands for the one of runs too.
export const taskCommandFlags = { ...taskFlags, ...graphFlags, ...manyUnitsFlags, output: taskFlags.output };
