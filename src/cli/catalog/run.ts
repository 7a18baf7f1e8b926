import type { CommandEntry } from '../command.js';

type Loading = ReturnType<CommandEntry['load']>;

const loadRun = (): Loading => import('../commands/run.js');
const loadContext = async (name: 'listCommand' | 'newCommand' | 'removeCommand'): Loading => ({ command: (await import('../commands/context.js'))[name] });
const loadEdition = async (name: 'listCommand' | 'forgetCommand'): Loading => ({ command: (await import('../commands/edition.js'))[name] });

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
  { name: 'context list', summary: 'Print the contexts: named profiles that the same units are deployed with', load: () => loadContext('listCommand') },
  { name: 'context new', summary: 'Create a context', load: () => loadContext('newCommand') },
  { name: 'context rm', summary: "Remove a context's files, unless it still has resources", load: () => loadContext('removeCommand') },
  { name: 'edition list', summary: 'Print the editions: disposable copies of units in workspaces', load: () => loadEdition('listCommand') },
  { name: 'edition forget', summary: "Delete an edition's states, unless it still has resources", load: () => loadEdition('forgetCommand') },
  { name: 'exec', summary: "Run any program with this unit's inputs and credentials", load: () => import('../commands/exec.js') },
  { name: 'info print', aliases: ['terragrunt-info'], summary: "Print this unit's config path, binary and working directory", load: () => import('../commands/info-print.js') },
  { name: 'info strict', summary: "Say what becomes of Terragrunt's strict controls", load: () => import('../commands/info-strict.js') },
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
