// The three ways to show what a command prints.
import { appendFileSync, createReadStream } from 'node:fs';
import { removeScratch, scratchPath } from '../../host/scratch.js';
import { redact } from '../../host/secrets.js';
import type { TaskConsole, TaskContext } from '../context.js';
import type { CompiledTask } from '../evaluate/compile.js';
import type { ShellCommand } from '../shell/shell.js';
import type { OutputStyle } from '../taskfile/model.js';

export interface CommandOutput extends Pick<ShellCommand, 'plumbing' | 'onOutput'> {
  close(failed: boolean): Promise<void> | void;
}

const [green, yellow, magenta] = [32, 33, 35];
const tones = { command: green, warning: yellow, note: magenta };

/** One of Task's own lines, on standard error. */
export async function announce({ console, unitDir }: TaskContext, tone: keyof typeof tones, text: string): Promise<void> {
  // In a unit, the reporter names the program itself.
  const line = (unitDir ? '' : 'task: ') + redact(text);
  await console.write('stderr', Buffer.from(`${paint(console, tones[tone], line)}\n`));
}

export function paint({ color }: Pick<TaskConsole, 'color'>, code: number, text: string): string {
  return color ? `\x1b[${code}m${text}\x1b[0m` : text;
}

export function openOutput({ console, settings, taskfile }: TaskContext, task: CompiledTask, command: string): CommandOutput {
  const style = task.interactive ? undefined : (settings.output ?? taskfile.output);
  if (style?.name === 'group') return grouped(console, style, task);
  if (style?.name === 'prefixed') return prefixed(console, task.prefix);
  const plumbing = console.plumbingFor(command);
  return { plumbing, onOutput: plumbing === 'inherit' ? undefined : console.write, close: () => {} };
}

const longestLine = 1024 * 1024;

function prefixed(console: TaskConsole, prefix: string): CommandOutput {
  const code = 32 + (Buffer.from(prefix).reduce((sum, byte) => sum + byte, 0) % 5);
  // Latin-1 keeps every byte as it is.
  const lead = Buffer.from(`[${paint(console, code, prefix)}] `).toString('latin1');
  let partial = '';
  const flush = (lines: string[]): Promise<void> | void =>
    lines.length > 0 ? console.write('stdout', Buffer.from(lines.map((line) => `${lead}${line}\n`).join(''), 'latin1')) : undefined;
  return {
    plumbing: 'merged',
    onOutput(_, chunk) {
      const lines = (partial + chunk.toString('latin1')).split('\n');
      partial = lines.at(-1)!.length < longestLine ? lines.pop()! : '';
      return flush(lines);
    },
    close: () => flush(partial === '' ? [] : [partial]),
  };
}

/** The group that each console is printing; the next waits for it. */
const printing = new WeakMap<TaskConsole, Promise<void>>();

function grouped(console: TaskConsole, style: OutputStyle, { scope, place }: CompiledTask): CommandOutput {
  const [begin, end] = [style.begin, style.end].map((text) => Buffer.from(text ? `${scope.renderMasked(text, place)}\n` : ''));
  let file: string | undefined;
  const print = async (path: string): Promise<void> => {
    await console.write('stdout', begin!);
    for await (const chunk of createReadStream(path)) await console.write('stdout', chunk as Buffer);
    await console.write('stdout', end!);
  };
  return {
    plumbing: 'merged',
    // Held on disk, since a command may print more than memory takes.
    onOutput: (_, chunk) => appendFileSync((file ??= scratchPath('task-output')), chunk, { mode: 0o600 }),
    async close(failed) {
      const path = file;
      if (path === undefined) return;
      if (failed || !style.errorOnly) printing.set(console, Promise.resolve(printing.get(console)).then(() => print(path)));
      await printing.get(console)?.finally(() => removeScratch(path));
    },
  };
}
