import type { OutputEvent, UnitResult } from '../../run/events.js';
import { stripColors } from '../color.js';
import type { Log, LogLevel } from '../log.js';
import { safeArguments } from '../safe-arguments.js';
import type { StreamName } from '../terminal.js';
import type { Excerpt } from './excerpt.js';
import { HeldOutput } from './held-output.js';
import { LineBuffer } from './line-buffer.js';
import type { Outlet } from './modes.js';

export interface UnitOutputOptions {
  readonly log: Log;
  readonly outlet: Outlet;
  /** No other unit runs, so half a line may be shown, as a prompt needs, and a result need not wait. */
  readonly alone: boolean;
  /** Lines are shown as the program wrote them, not as log lines. */
  readonly raw: boolean;
  readonly excerpt: Excerpt | undefined;
}

// Longer than the gap between two pieces of one write, so that a secret is not shown in halves.
const promptDelayMs = 100;

type Source = Omit<OutputEvent, 'chunk'>;

/** Everything that one unit's programs print, on its way to the user. */
export class UnitOutput {
  readonly #channels = new Map<StreamName, { source: Source; lines: LineBuffer; timer?: NodeJS.Timeout }>();
  #data: HeldOutput | undefined;

  constructor(private readonly options: UnitOutputOptions) {}

  async accept({ chunk, ...source }: OutputEvent): Promise<void> {
    const { log, alone } = this.options;
    if (source.role === 'result' && source.stream === 'stdout') {
      return alone ? log.terminal.write('stdout', chunk) : (this.#data ??= new HeldOutput()).add(chunk);
    }
    const channel = this.#channels.get(source.stream) ?? { source, lines: new LineBuffer() };
    this.#channels.set(source.stream, channel);
    clearTimeout(channel.timer);
    if (channel.source.role !== source.role || channel.source.program !== source.program) await this.#show(channel.source, channel.lines.flush());
    channel.source = source;
    await this.#show(source, channel.lines.push(chunk));
    if (alone && !channel.lines.isEmpty) channel.timer = setTimeout(() => void this.#show(source, channel.lines.flush()), promptDelayMs);
  }

  /** Shows unfinished lines. */
  async flush(): Promise<void> {
    for (const { source, lines, timer } of this.#channels.values()) {
      clearTimeout(timer);
      await this.#show(source, lines.flush());
    }
  }

  async close(result: UnitResult): Promise<void> {
    await this.flush();
    await this.options.outlet.close(result, this.#data !== undefined);
    await this.#data?.replay((chunk) => this.options.log.terminal.write('stdout', chunk));
    this.#data?.discard();
  }

  #show({ unit, stream, role, program, args }: Source, text: string): Promise<void> | void {
    if (text === '') return;
    const { log, outlet, alone, raw, excerpt } = this.options;
    if (role === 'command' || stream === 'stderr') excerpt?.add(text);
    const target = role === 'aside' ? 'stderr' : stream;
    const level: LogLevel = role !== 'aside' ? stream : stream === 'stdout' ? 'info' : 'error';
    if (!log.shows(level) || (level === 'info' && log.options.disabled)) return;
    const shown = log.hasColor(target) ? text : stripColors(text);
    if (raw && alone) return outlet.write(target, shown);
    const lines = shown.split(/\r?\n/);
    if (stripColors(lines.at(-1) ?? '') === '') lines.pop();
    if (lines.length === 0) return;
    const format = raw ? (line: string) => line : log.formatter({ level, dir: unit.dir, program, args: safeArguments(args) }, target);
    // A colour left on would run into another unit's line.
    return outlet.write(target, lines.map((line) => `${format(line.includes('\x1b') ? `${line}\x1b[0m` : line)}\n`).join(''));
  }
}
