// A child's output by way of a file. A pipe breaks when tfo dies, and that would kill TF before it has written its state.
import { closeSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { freeBytes } from './disk-space.js';
import { scratchPath } from './scratch.js';

const buffer = Buffer.allocUnsafeSlow(64 * 1024);
const roomForOutput = 16_000_000;

export class Spool implements AsyncIterable<Buffer> {
  /** On a full disk the output would vanish, with TF's prompts and the state that it prints as a last resort. A pipe is then the smaller risk. */
  static hasRoom(): boolean {
    return freeBytes(tmpdir()) >= roomForOutput;
  }

  /** For the child to write to. */
  readonly fd: number;
  #ended = false;
  #wake: (() => void) | undefined;

  constructor(private readonly pollMs: number) {
    const path = scratchPath('output');
    this.fd = openSync(path, 'a+', 0o600);
    rmSync(path);
  }

  /** The writer has gone: what is left is read, and then the iteration ends. */
  end(): void {
    this.#ended = true;
    this.#wake?.();
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Buffer> {
    try {
      for (let position = 0; ; ) {
        const length = readSync(this.fd, buffer, 0, buffer.length, position);
        position += length;
        if (length > 0) yield Buffer.from(buffer.subarray(0, length));
        else if (this.#ended) return;
        else await this.#pause();
      }
    } finally {
      closeSync(this.fd);
    }
  }

  #pause(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, this.pollMs);
      this.#wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
