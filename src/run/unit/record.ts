// What tfo remembers of a working directory. It lies in TF's data folder, so whatever wipes that wipes this too.
import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import type { Environment } from '../../host/environment.js';
import { readIfExists, writeFileAtomic } from '../../host/files.js';

export interface UnitNotes {
  /** The digest of what the last complete init acted on. */
  readonly init?: string | undefined;
  /** The digest of each file that tfo generated, by its path as configured. */
  readonly generated?: Readonly<Record<string, string>> | undefined;
  /** The unit's fingerprint and state at its last clean apply or empty plan. */
  readonly clean?: string | undefined;
  /** Changes with each command that may change state. */
  readonly generation?: string | undefined;
}

const formatVersion = 1;

export class UnitRecord {
  readonly #path: string;
  #notes: UnitNotes = {};

  /** A record that is damaged, newer or another folder's only costs the work that it would have spared. */
  constructor(private readonly workingDir: string, dataDir: string) {
    this.#path = join(dataDir, 'tfo.json');
    try {
      const { version, dir, ...notes } = JSON.parse(readIfExists(this.#path)?.toString() ?? '{}') as UnitNotes & { version?: number; dir?: string };
      if (version === formatVersion) this.#notes = dir === workingDir ? notes : { generated: notes.generated };
    } catch (error) {
      if (!(error instanceof SyntaxError || error instanceof TypeError)) throw error;
    }
  }

  get notes(): UnitNotes {
    return this.#notes;
  }

  update(changes: UnitNotes): void {
    const notes = { ...this.#notes, ...changes };
    if (JSON.stringify(notes) === JSON.stringify(this.#notes)) return;
    writeFileAtomic(this.#path, JSON.stringify({ version: formatVersion, dir: this.workingDir, ...notes }), 0o600);
    this.#notes = notes;
  }
}

export function dataDirOf(workingDir: string, env: Environment): string {
  return resolve(workingDir, env['TF_DATA_DIR'] || '.terraform');
}

/** Parts are kept apart, so no two lists have one digest. */
export function digestOf(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('base64url');
}
