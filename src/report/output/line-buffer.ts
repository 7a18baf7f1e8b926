import { StringDecoder } from 'node:string_decoder';
import { redact } from '../../host/secrets.js';

const longestLine = 1024 * 1024;
// When a line is cut, this much of it waits for the next piece, since a secret may start in it.
const heldBack = 64 * 1024;

/** Turns the chunks of one stream into whole lines without secrets, in bounded memory. */
export class LineBuffer {
  readonly #decoder = new StringDecoder();
  #rest = '';

  get isEmpty(): boolean {
    return this.#rest === '';
  }

  /** The lines that this chunk completes, with their line breaks; or a piece of a line that is too long to hold. */
  push(chunk: Buffer): string {
    const text = this.#decoder.write(chunk);
    const end = text.lastIndexOf('\n') + 1;
    if (end > 0) {
      const lines = this.#rest + text.slice(0, end);
      this.#rest = text.slice(end);
      return redact(lines);
    }
    this.#rest += text;
    if (this.#rest.length < longestLine) return '';
    const safe = redact(this.#rest);
    let cut = Math.max(0, safe.length - heldBack);
    if (/[\udc00-\udfff]/.test(safe.charAt(cut))) cut--;
    this.#rest = safe.slice(cut);
    return safe.slice(0, cut);
  }

  /** The unfinished line. */
  flush(): string {
    const rest = this.#rest;
    this.#rest = '';
    return redact(rest);
  }
}
