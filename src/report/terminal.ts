import type { Writable } from 'node:stream';

export type StreamName = 'stdout' | 'stderr';
export type OutputStream = Writable & { readonly isTTY?: boolean; readonly columns?: number; readonly fd?: number };
export type Streams = Readonly<Record<StreamName, OutputStream>>;

/** Standard output and error, with a status line that stays below whatever else is written. */
export class Terminal {
  #status = '';

  constructor(readonly streams: Streams) {}

  /** Settles when the reader has taken the data or has gone away; never rejects. */
  write(name: StreamName, data: string | Buffer): Promise<void> {
    const status = this.#status;
    const disturbsStatus = status !== '' && this.streams[name].isTTY === true;
    if (disturbsStatus) this.setStatus('');
    const taken = new Promise<void>((resolve) => this.streams[name].write(data, () => resolve()));
    // After half a line the status would overwrite it.
    if (disturbsStatus && (typeof data === 'string' ? data.endsWith('\n') : data.at(-1) === 0x0a)) this.setStatus(status);
    return taken;
  }

  /** One line that fits the terminal; empty to remove it. */
  setStatus(line: string): void {
    if (line === this.#status) return;
    this.streams.stderr.write(`\r${line}\x1b[K`);
    this.#status = line;
  }
}
