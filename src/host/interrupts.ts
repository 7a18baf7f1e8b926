// Children run in process groups of their own, so a signal reaches them only through here, and exactly once.

export interface Interruptible {
  interrupt(): void;
  kill(): void;
}

export class Interrupts {
  readonly #children = new Set<Interruptible>();
  readonly #controller = new AbortController();

  /** Aborted by the first interrupt. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get interrupted(): boolean {
    return this.signal.aborted;
  }

  /** The first call asks every child to stop; a later one kills them. */
  raise(): void {
    const force = this.interrupted;
    this.#controller.abort();
    for (const child of this.#children) {
      if (force) child.kill();
      else child.interrupt();
    }
  }

  /** Returns the function that lets go of the child. */
  track(child: Interruptible): () => void {
    this.#children.add(child);
    return () => void this.#children.delete(child);
  }
}

export const interruptedExitCode = 130;
