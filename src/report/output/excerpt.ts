import { redact } from '../../host/secrets.js';
import { stripColors } from '../color.js';

/** The start and the end of a unit's output, for reports. */
export class Excerpt {
  #head = '';
  #tail = '';
  #length = 0;

  constructor(private readonly limit: number) {}

  add(colored: string): void {
    const text = stripColors(colored);
    const half = this.limit >> 1;
    const room = Math.max(0, half - this.#head.length);
    this.#length += text.length;
    this.#head += copy(text.slice(0, room));
    this.#tail += text.slice(room);
    if (this.#tail.length > this.limit) this.#tail = copy(this.#tail.slice(-half));
  }

  /** Redacted again, since a value may be known as a secret only after it was printed. */
  toString(): string {
    if (this.#head.length + this.#tail.length === this.#length) return redact(this.#head + this.#tail).trim();
    const head = this.#head.slice(0, this.#head.lastIndexOf('\n') + 1);
    const tail = this.#tail.slice(this.#tail.indexOf('\n') + 1 || Infinity);
    return redact(`${head}[${this.#length - head.length - tail.length} characters left out]\n${tail}`).trim();
  }
}

/** A slice keeps the whole of its parent string in memory. */
function copy(text: string): string {
  return Buffer.from(text).toString();
}
