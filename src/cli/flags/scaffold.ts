import { defineFlags } from './spec.js';

/** Whatever renders a template takes these. No variable can grant trust or consent. */
export const renderFlags = defineFlags({
  'output-folder': { type: 'string', value: 'DIR', variables: false, describe: 'The folder to fill (default: the working directory)' },
  var: { type: 'list', value: 'NAME=VALUE', aliases: ['data'], short: 'd', describe: 'Answer a question, or set an input' },
  'var-file': { type: 'list', value: 'FILE', aliases: ['data-file'], describe: 'Read answers from a YAML file' },
  ref: { type: 'string', value: 'REF', aliases: ['vcs-ref'], short: 'r', variables: false, describe: 'The tag, branch, commit or registry version to use' },
  prereleases: { type: 'boolean', variables: false, describe: 'Let a prerelease tag be the latest version' },
  defaults: { type: 'boolean', variables: false, describe: 'Take defaults without asking' },
  'dry-run': { type: 'boolean', aliases: ['pretend'], short: 'n', variables: false, describe: 'Show the files and commands; write and run nothing' },
  trust: { type: 'boolean', aliases: ['UNSAFE'], variables: false, describe: "Run the template's hooks, tasks, migrations and shell calls without asking" },
  'no-hooks': { type: 'boolean', aliases: ['skip-tasks', 'disable-hooks'], describe: 'Leave out hooks and tasks' },
  'no-shell': { type: 'boolean', aliases: ['disable-shell'], describe: 'Render each shell call as "replace-me"' },
  'no-dependency-prompt': { type: 'boolean', aliases: ['disable-dependency-prompt'], describe: "Include a Boilerplate template's dependencies without asking" },
  'answers-file': { type: 'string', value: 'FILE', short: 'a', variables: false, describe: "A Copier template's answers file, from the output folder" },
});

/** For making something new. */
export const createFlags = defineFlags({
  ...renderFlags,
  overwrite: { type: 'boolean', variables: false, describe: 'Replace existing files without asking' },
  force: { type: 'boolean', short: 'f', variables: false, describe: 'Both --overwrite and --defaults' },
  'root-file-name': { type: 'string', value: 'NAME', describe: 'The file that a unit includes (default: root.hcl if there is one, else terragrunt.hcl)' },
  'no-include-root': { type: 'boolean', describe: 'Leave the root include out of a unit' },
  'missing-key-action': { type: 'string', choices: ['error', 'zero', 'invalid'], describe: 'What an unknown variable in a Boilerplate template gives' },
  'missing-config-action': { type: 'string', choices: ['exit', 'ignore'], describe: 'What to do with a template that has no boilerplate.yml' },
  exclude: { type: 'list', value: 'PATTERN', short: 'x', variables: false, describe: 'Leave these files of a Copier template out' },
  skip: { type: 'list', value: 'PATTERN', short: 's', variables: false, describe: 'Keep these files of a Copier template if they exist' },
});
