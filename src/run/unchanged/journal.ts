// The units that a run has finished, kept until the whole run has succeeded. `--resume` reads it.
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Changes } from '../../engine/plan-json.js';
import { errorMessage } from '../../host/errors.js';
import { readIfExists } from '../../host/files.js';
import type { Logger } from '../../host/logger.js';

export interface JournalEntry {
  readonly unit: string;
  /** The unit's fingerprint and state when it had finished. */
  readonly digest: string;
  /** A digest of the plan files that it saved. */
  readonly saved?: string | undefined;
  /** For a plan with changes: what it does, and its outputs in the form of `show -json`. */
  readonly changes?: Changes | undefined;
  readonly outputs?: string | undefined;
}

const header = `${JSON.stringify({ version: 1 })}\n`;

export class Journal {
  readonly earlier = new Map<string, JournalEntry>();
  #writable = true;

  constructor(private readonly path: string, resume: boolean, private readonly logger: Logger) {
    const text = resume ? readIfExists(path)?.toString() : undefined;
    // The last line is left out unless it is whole.
    for (const line of text?.startsWith(header) ? text.split('\n').slice(1, -1) : []) {
      const entry = parseEntry(line);
      if (entry) this.earlier.set(entry.unit, entry);
    }
    this.#write(() => {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, header + [...this.earlier.values()].map((entry) => `${JSON.stringify(entry)}\n`).join(''), { mode: 0o600 });
    });
  }

  add(entry: JournalEntry): void {
    this.#write(() => appendFileSync(this.path, `${JSON.stringify(entry)}\n`, { mode: 0o600 }));
  }

  remove(): void {
    this.#write(() => rmSync(this.path, { force: true }));
  }

  /** Without a journal a resumed run only repeats more, which is no reason to stop this one. */
  #write(action: () => void): void {
    try {
      if (this.#writable) action();
    } catch (error) {
      this.#writable = false;
      this.logger.debug(`This run cannot be resumed: ${errorMessage(error)}`);
    }
  }
}

function parseEntry(line: string): JournalEntry | undefined {
  try {
    return JSON.parse(line) as JournalEntry;
  } catch {
    return undefined;
  }
}
