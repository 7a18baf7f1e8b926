import { readdirSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isDirectory, isFile, readIfExists, writeFileAtomic } from '../host/files.js';
import { defaultWorkspace, localStatePath, localWorkspacesDir } from './location.js';
import type { Options } from './options.js';
import type { StateStore } from './store.js';

export class LocalStore implements StateStore {
  readonly resources = [];

  constructor(
    private readonly options: Options,
    private readonly workingDir: string,
  ) {}

  async workspaces(): Promise<string[]> {
    const folder = localWorkspacesDir(this.options, this.workingDir);
    return [defaultWorkspace, ...(isDirectory(folder) ? readdirSync(folder) : [])].filter((workspace) => isFile(this.#path(workspace)));
  }

  async read(workspace: string): Promise<Buffer | undefined> {
    return readIfExists(this.#path(workspace));
  }

  async create(workspace: string, state: Buffer): Promise<void> {
    writeFileAtomic(this.#path(workspace), state, 0o600);
  }

  /** Keeps the state beside its old place, under the kind of name that TF gives its own backups. */
  async remove(workspace: string): Promise<void> {
    const path = this.#path(workspace);
    renameSync(path, `${path}.${Date.now()}.backup`);
  }

  async isLocked(workspace: string): Promise<boolean> {
    const path = this.#path(workspace);
    return isFile(join(dirname(path), `.${basename(path)}.lock.info`));
  }

  async isVersioned(): Promise<boolean> {
    return true;
  }

  #path(workspace: string): string {
    return localStatePath(this.options, workspace, this.workingDir);
  }
}
