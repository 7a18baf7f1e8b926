// Runs the scaffolding commands in this process, with a scripted user where a test gives one.
import fs from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import type { Command } from '../../src/cli/command.js';
import { command as catalog } from '../../src/cli/commands/catalog.js';
import { command as update } from '../../src/cli/commands/scaffold-update.js';
import { command as scaffold } from '../../src/cli/commands/scaffold.js';
import { globalFlags } from '../../src/cli/flags/global.js';
import { parseArguments } from '../../src/cli/flags/parse.js';
import * as prompt from '../../src/cli/prompt.js';
import * as signals from '../../src/cli/signals.js';
import { Interrupts } from '../../src/host/interrupts.js';
import { makeRepo, writeFiles, type Files } from '../support/repo.js';

type Options = { cwd?: string; env?: Record<string, string>; typed?: string[] };

export function makeWorkshop(files: Files = {}) {
  const repo = makeRepo(files);

  const call =
    (command: Command) =>
    async (argv: string[], { cwd = '.', env = {}, typed }: Options = {}) => {
      const result = { code: 0, stdout: '', log: '', screen: '' };
      const spies = [
        vi.spyOn(signals, 'listenForSignals').mockImplementation(() => new Interrupts()),
        vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((result.screen += text))),
        vi.spyOn(prompt, 'ask').mockImplementation(async (question) => {
          result.screen += `${question}\n`;
          if (!typed?.length) throw new Error(`Nothing left to type for: ${question}`);
          return typed.shift()!;
        }),
      ];
      const note = (message: string) => void (result.log += `${message}\n`);
      const all = { ...repo.env, ...env };
      const invocation = {
        ...parseArguments(argv, { ...globalFlags, ...command.flags }, { env: all }),
        workingDir: repo.path(cwd),
        env: all,
        log: { error: note, warn: note, info: note, debug: () => {} },
        interactive: typed !== undefined,
        print: (text: string) => void (result.stdout += text),
      };
      try {
        result.code = (await command.run(invocation as never)) ?? 0;
      } finally {
        for (const spy of spies) spy.mockRestore();
      }
      return result;
    };

  /** Commits the folder, as a repository of its own, and tags it. A null content removes a file. */
  function release(folder: string, tag: string | undefined, changes: Record<string, string | Buffer | null>) {
    for (const [name, content] of Object.entries(changes)) {
      if (content === null) repo.remove(join(folder, name));
      else writeFiles(repo.path(folder), { [name]: content });
    }
    if (!repo.exists(join(folder, '.git'))) repo.git(['init', '--quiet', '--template=', '--initial-branch=main'], folder);
    repo.git(['add', '--all'], folder);
    repo.git(['commit', '--quiet', '--allow-empty', '--message', tag ?? 'work'], folder);
    if (tag) repo.git(['tag', tag], folder);
  }

  /** The files below a folder, without tfo's record. */
  function tree(folder: string) {
    const names = fs.readdirSync(repo.path(folder), { recursive: true, encoding: 'utf8' }).map((name) => name.replaceAll('\\', '/'));
    const found = names.filter((name) => !name.startsWith('.tfo') && fs.lstatSync(repo.path(folder, name)).isFile());
    return Object.fromEntries(found.map((name) => [name, repo.read(join(folder, name))]));
  }

  const edit = (name: string, from: string, to: string) => repo.write({ [name]: repo.read(name).replace(from, to) });
  const modeOf = (name: string) => fs.statSync(repo.path(name)).mode & 0o777;
  return { ...repo, scaffold: call(scaffold), update: call(update), catalog: call(catalog), release, tree, edit, modeOf };
}

/** Renders the template in t/ to out/. */
export const fromT = ['--template-url', 't', '--output-folder', 'out'];

export const answersTemplate = { '{{ _copier_conf.answers_file }}.jinja': '{{ _copier_answers|to_nice_yaml -}}\n' };

export const under = (folder: string, files: Files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
