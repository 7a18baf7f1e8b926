// The means by which tasks run side by side, wait for one another and are stopped.
import { setMaxListeners } from 'node:events';
import { CommandExit, refuse } from '../errors.js';
import type { Duration } from '../taskfile/model.js';

/** Bounds how many tasks run commands at once. A task holds no slot while it waits for another. */
export class Slots {
  private readonly waiting: (() => void)[] = [];

  constructor(private free: number) {}

  async holding<Result>(work: () => Promise<Result>): Promise<Result> {
    await this.acquire();
    return work().finally(() => this.release());
  }

  async yielding<Result>(work: () => Promise<Result>): Promise<Result> {
    this.release();
    return work().finally(() => this.acquire());
  }

  private async acquire(): Promise<void> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
  }

  private release(): void {
    const next = this.waiting.shift();
    if (next) next();
    else this.free++;
  }
}

/** Runs `work` under a signal that follows `outer` and that it can also raise itself. */
export async function cancellable<Result>(
  outer: AbortSignal,
  work: (signal: AbortSignal, cancel: (reason: unknown) => void) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const follow = (): void => controller.abort(outer.reason);
  setMaxListeners(0, outer, controller.signal);
  if (outer.aborted) follow();
  outer.addEventListener('abort', follow);
  return work(controller.signal, (reason) => controller.abort(reason)).finally(() => outer.removeEventListener('abort', follow));
}

/** Waits for all, and throws the first fault. With `failfast`, that fault stops the others. */
export function runTogether(jobs: readonly ((signal: AbortSignal) => Promise<void>)[], outer: AbortSignal, failfast: boolean): Promise<void> {
  return cancellable(outer, async (signal, cancel) => {
    const faults: unknown[] = [];
    const record = (fault: unknown): void => {
      faults.push(fault);
      if (failfast) cancel(new Error('another task failed'));
    };
    await Promise.all(jobs.map((job) => job(signal).catch(record)));
    if (faults.length > 0) throw faults[0];
  });
}

/** As `timeout` reports it. */
const timeoutExitCode = 124;
const longestTimer = 2 ** 31 - 1;

export function withTimeout(timeout: Duration | undefined, outer: AbortSignal, work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  if (!timeout) return work(outer);
  return cancellable(outer, (signal, cancel) => {
    const expire = (): void => cancel(new CommandExit(`timeout exceeded (${timeout.text})`, { exitCode: timeoutExitCode }));
    const timer = setTimeout(expire, Math.min(timeout.millis, longestTimer));
    return work(signal).finally(() => clearTimeout(timer));
  });
}

/** A run of a task with `run: once` or `when_changed`, which later callers join. */
export class SharedRun {
  private readonly awaited = new Set<SharedRun>();
  private result: Promise<void> | undefined;

  constructor(private readonly name: string) {}

  /** Starts it, or waits for it. `caller` is the shared run on whose behalf this happens. */
  async enter(caller: SharedRun | undefined, signal: AbortSignal, work: () => Promise<void>): Promise<void> {
    if (caller && this.waitsFor(caller)) refuse('callsItself', `Task "${this.name}" runs only once and waits for itself.`);
    caller?.awaited.add(this);
    if (!this.result) return (this.result = work().finally(() => this.awaited.clear()));
    const { result } = this;
    return cancellable(signal, (inner) => {
      inner.throwIfAborted();
      return Promise.race([result, new Promise<never>((_, reject) => inner.addEventListener('abort', () => reject(inner.reason)))]);
    });
  }

  private waitsFor(other: SharedRun): boolean {
    const reached = new Set<SharedRun>([this]);
    for (const run of reached) for (const next of run.awaited) reached.add(next);
    return reached.has(other);
  }
}
