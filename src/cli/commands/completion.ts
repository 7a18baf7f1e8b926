import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { homeDir } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { readIfExists } from '../../host/files.js';
import { defineCommand } from '../command.js';
import { defineFlags } from '../flags/spec.js';

const shells = new Map([
  ['bash', { file: '.bashrc', line: 'complete -o default -C tfo tfo' }],
  ['zsh', { file: '.zshrc', line: 'autoload -U +X bashcompinit && bashcompinit && complete -o default -C tfo tfo' }],
  ['fish', { file: '.config/fish/config.fish', line: "complete -c tfo -a '(COMP_LINE=(commandline -cp) tfo)'" }],
]);

export const command = defineCommand({
  usage: '[bash|zsh|fish]',
  examples: [['eval "$(tfo completion bash)"', 'Complete commands and flags in this shell']],
  flags: defineFlags({
    install: { type: 'boolean', variables: false, describe: "Add the line to the shell's start-up file" },
    uninstall: { type: 'boolean', variables: false, describe: 'Take it out again' },
  }),
  run({ name, args, flags, env, log, print }) {
    const shellName = args[0] ?? basename(env['SHELL'] ?? 'bash');
    const shell = shells.get(shellName);
    if (!shell) throw new TfoError(`There is no completion for ${shellName}; choose ${[...shells.keys()].join(', ')}.`);
    const install = flags.install || name === '--install-autocomplete';
    if (!install && !flags.uninstall && name !== '--uninstall-autocomplete') return print(`${shell.line}\n`);

    const path = join(homeDir(env), shell.file);
    // Latin-1 keeps every byte, and writing in place keeps a start-up file that is a link.
    const text = readIfExists(path)?.toString('latin1') ?? '';
    const present = text.split('\n').includes(shell.line);
    if (install && !present) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, `${text === '' || text.endsWith('\n') ? '' : '\n'}${shell.line}\n`, { flag: 'a' });
    }
    if (!install && present) writeFileSync(path, text.split('\n').filter((line) => line !== shell.line).join('\n'), 'latin1');
    log.info(`Completion is ${install ? 'set up in' : 'no longer in'} ${path}. It takes effect in a new shell.`);
  },
});
