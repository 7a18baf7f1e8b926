// Runs tasks in this process, with real shells.
import fs from 'node:fs';
import { join } from 'node:path';
import { Interrupts } from '../../src/host/interrupts.js';
import { silentLogger } from '../../src/host/logger.js';
import type { TaskContext, TaskSettings } from '../../src/task/context.js';
import { Runner } from '../../src/task/execute/runner.js';
import { checkCallable, openProject } from '../../src/task/project.js';
import { interruptSignal } from '../../src/task/shell/shell.js';
import { makeTempDir, writeFiles, type Files } from '../support/repo.js';

type Options = TaskSettings & { env?: Record<string, string>; args?: string[]; answer?: string };

/** The folder's name has a space, an accent and glob characters. */
export function makeProject(taskfile: string, files: Files = {}) {
  const root = join(makeTempDir(), 'pro jé[c]t');
  writeFiles(root, { 'Taskfile.yml': `version: '3'\n${taskfile}`, ...files });

  function open(words: string[] = [], options: Options = {}) {
    const env = { PATH: process.env.PATH, HOME: root, ...options.env };
    const assignments = words.filter((word) => word.includes('='));
    const project = openProject({ workingDir: root, userDir: root, env, settings: options, assignments, args: options.args ?? [], ownCommand: [] });
    const output = { stdout: '', stderr: '' };
    const context: TaskContext = {
      ...project,
      host: { env, interrupts: new Interrupts(), stdin: false },
      console: {
        write: (stream, chunk) => void (output[stream] += chunk),
        plumbingFor: () => 'separate' as const,
        color: false,
        log: silentLogger,
        ask: options.answer === undefined ? undefined : async () => options.answer!,
      },
    };
    return { context, output, signal: interruptSignal(context.host.interrupts) };
  }

  async function run(line = 'default', options: Options = {}) {
    const names = line.split(' ').filter((word) => !word.includes('='));
    let output = { stdout: '', stderr: '' };
    try {
      const opened = open(line.split(' '), options);
      output = opened.output;
      checkCallable(opened.context, names);
      await new Runner(opened.context, opened.signal).run(names);
      return { ...output, code: 0, error: '' };
    } catch (error) {
      return { ...output, code: (error as { exitCode: number }).exitCode, error: (error as Error).message };
    }
  }

  /** The lines of standard output of a run that must succeed. */
  async function lines(line?: string, options?: Options) {
    const { code, error, stdout } = await run(line, options);
    if (code !== 0) throw new Error(error);
    return stdout.split('\n').slice(0, -1);
  }

  const path = (name: string) => join(root, name);
  return { root, path, open, run, lines, write: (more: Files) => writeFiles(root, more), exists: (name: string) => fs.existsSync(path(name)) };
}
