import { appendFileSync, createReadStream } from 'node:fs';
import { removeScratch, scratchPath } from '../../host/scratch.js';

const mostBytesInMemory = 256 * 1024;

/** Output that waits for its unit to end: in memory while it is small, then in a private file. */
export class HeldOutput {
  #chunks: Buffer[] = [];
  #bytes = 0;
  #path: string | undefined;

  add(data: string | Buffer): void {
    const chunk = typeof data === 'string' ? Buffer.from(data) : data;
    this.#chunks.push(chunk);
    this.#bytes += chunk.length;
    if (this.#bytes <= mostBytesInMemory) return;
    const chunks = this.#chunks;
    [this.#chunks, this.#bytes] = [[], 0];
    appendFileSync((this.#path ??= scratchPath('held')), Buffer.concat(chunks), { mode: 0o600 });
  }

  async replay(write: (chunk: Buffer) => Promise<void>): Promise<void> {
    if (this.#path) for await (const chunk of createReadStream(this.#path)) await write(chunk as Buffer);
    if (this.#bytes > 0) await write(Buffer.concat(this.#chunks));
  }

  discard(): void {
    if (this.#path) removeScratch(this.#path);
  }
}
