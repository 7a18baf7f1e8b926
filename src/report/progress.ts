import { fstatSync } from 'node:fs';
import type { RunStart, UnitResult } from '../run/events.js';
import type { Log } from './log.js';
import { describeSeconds } from './wording.js';

const redrawMs = 250;

/** A line at the bottom of the terminal that counts the units of a run. */
export class Progress {
  readonly #waiting: Set<string>;
  readonly #running = new Set<string>();
  readonly #startedAt = Date.now();
  #done = 0;
  #failed = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly log: Log, run: RunStart) {
    this.#waiting = new Set(run.units.map(({ name }) => name));
  }

  /** Only a person at a terminal wants it, and only if no pipe (`| tee`) writes to that terminal behind tfo's back. */
  static suits({ terminal: { streams }, options }: Log): boolean {
    const isForPeople = (options.format ?? 'pretty') === 'pretty' && !options.disabled && options.env['TERM'] !== 'dumb' && !options.env['CI'];
    if (!isForPeople || !streams.stderr.isTTY) return false;
    const target = streams.stdout.isTTY ? undefined : fstatSync(streams.stdout.fd ?? 1);
    return !target?.isFIFO() && !target?.isSocket();
  }

  started(name: string): void {
    this.#waiting.delete(name);
    this.#running.add(name);
  }

  ended({ unit, status }: UnitResult): void {
    if (!this.#running.delete(unit.name) && !this.#waiting.delete(unit.name)) return;
    this.#done++;
    if (status === 'failed') this.#failed++;
  }

  show(): void {
    this.#timer ??= setInterval(() => this.#draw(), redrawMs).unref();
  }

  hide(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.log.terminal.setStatus('');
  }

  #draw(): void {
    const elapsed = describeSeconds(Math.floor((Date.now() - this.#startedAt) / 1000));
    const done = `${this.#done} done${this.#failed > 0 ? ` (${this.#failed} failed)` : ''}`;
    // A wide character or a line break in a name would make the line wrap, and then it could not be erased.
    const names = [...this.#running].join(', ').replace(/[^ -~\u00a0-\u052f]/gu, '?');
    const line = `${done} | ${this.#running.size} running | ${this.#waiting.size} waiting | ${elapsed}  ${names}`;
    const fitted = line.slice(0, (this.log.terminal.streams.stderr.columns || 80) - 1);
    this.log.terminal.setStatus(this.log.hasColor('stderr') ? `\x1b[1m${fitted}\x1b[0m` : fitted);
  }
}
