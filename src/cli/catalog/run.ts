import type { CommandEntry } from '../command.js';

const loadRun = (): ReturnType<CommandEntry['load']> => import('../commands/run.js');

export const runCommands: readonly CommandEntry[] = [
  { name: 'run', summary: 'Run a TF command in this unit; "run" may be left out', load: loadRun },
  {
    name: 'run-all',
    aliases: ['plan-all', 'apply-all', 'destroy-all', 'output-all', 'validate-all'],
    summary: 'Run a TF command in every unit below this folder, in dependency order',
    load: loadRun,
  },
  { name: 'stack run', summary: 'Generate the stacks below this folder and run a TF command in their units', load: loadRun },
  { name: 'drift', summary: 'Plan every unit without locks, and exit with 2 if any differs from its code', load: () => import('../commands/drift.js') },
  { name: 'exec', summary: "Run any program with this unit's inputs and credentials", load: () => import('../commands/exec.js') },
  { name: 'info print', aliases: ['terragrunt-info'], summary: "Print this unit's config path, binary and working directory", load: () => import('../commands/info-print.js') },
];

export const toolCommands: readonly CommandEntry[] = [
  {
    name: 'completion',
    aliases: ['--install-autocomplete', '--uninstall-autocomplete'],
    summary: 'Set up shell completion',
    load: () => import('../commands/completion.js'),
  },
  { name: 'version', aliases: ['--version', '-version', '-v'], summary: "Print tfo's version", load: () => import('../commands/version.js') },
];
