// Which TF binary a unit runs, and its version.
import { accessSync, closeSync, constants, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import type { Environment } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import { isFile, readIfExists } from '../host/files.js';
import type { Logger } from '../host/logger.js';
import { remembered } from '../host/remembered.js';

export interface Binary {
  /** As the user named it: a name on the PATH, or an absolute path. */
  readonly name: string;
  readonly path: string;
  /** Not TF itself but something in front of it, which may change what TF does. */
  readonly isWrapper: boolean;
  /** Changes when the file does. */
  readonly identity: string;
}

const versionFiles = ['.terraform-version', '.opentofu-version', '.tool-versions', 'mise.toml', '.mise.toml'];
const versionManagerFolder = /[\\/]\.?(tfenv|tofuenv|tenv|asdf|mise)[\\/]/;

/** Looks each binary up once in a run. */
export class Binaries {
  readonly #found = new Map<string, Binary | undefined>();
  readonly #installed = new Map<string, Promise<Binary>>();
  readonly #versions = new Map<string, Promise<string>>();
  readonly #pins = new Map<string, string>();

  constructor(
    private readonly env: Environment,
    private readonly logger: Logger,
  ) {}

  /** `chosen`, else tofu, else terraform, else an OpenTofu that tfo installs. A relative path starts from `dir`. */
  async find(chosen: string | undefined, dir: string): Promise<Binary> {
    const found = this.lookUp(chosen, dir);
    if (found) return found;
    if (chosen) throw new TfoError(`Cannot run ${chosen}: there is no such executable${/[\\/]/.test(chosen) ? '' : ' on the PATH'}.`);
    return remembered(this.#installed, this.#pinnedAt(dir), async () => {
      const { installOpenTofu } = await import('./install.js');
      const path = await installOpenTofu({ env: this.env, dir, logger: this.logger });
      return describe(path, path);
    });
  }

  /** As `find`, without installing anything. */
  lookUp(chosen: string | undefined, dir: string): Binary | undefined {
    if (!chosen) return this.lookUp('tofu', dir) ?? this.lookUp('terraform', dir);
    const isPath = /[\\/]/.test(chosen);
    const name = isPath ? resolve(dir, chosen) : chosen;
    return remembered(this.#found, name, () => {
      const folders = (this.env['PATH'] ?? this.env['Path'] ?? '').split(delimiter).filter(Boolean);
      const endings = process.platform === 'win32' ? ['', '.exe'] : [''];
      const candidates = isPath ? [name] : folders.map((folder) => resolve(folder, name));
      const path = candidates.flatMap((candidate) => endings.map((ending) => candidate + ending)).find(isExecutable);
      return path === undefined ? undefined : describe(name, path);
    });
  }

  /** Asked once for each binary and set of version files, since a version manager may pick another release in each folder. */
  version(binary: Binary, dir: string, ask: () => Promise<string>): Promise<string> {
    return remembered(this.#versions, this.release(binary, dir), async () => {
      const text = await ask();
      const version = /^(?:Terraform|OpenTofu) v(\S+)/m.exec(text)?.[1];
      if (!version) throw new TfoError(`Cannot tell the version of ${binary.name} from what it printed: ${text.trim().slice(0, 200)}`);
      return version;
    });
  }

  /** A text that changes whenever another release would run in `dir`, found without starting it. */
  release(binary: Binary, dir: string): string {
    const chosenByVariables = Object.entries(this.env).filter(([name]) => /^(TFENV|TOFUENV|ASDF|MISE)_.*VERSION$/.test(name));
    return `${binary.identity}\n${chosenByVariables.join()}\n${this.#pinnedAt(dir)}`;
  }

  #pinnedAt(dir: string): string {
    return remembered(this.#pins, dir, () => {
      const own = versionFiles.map((name) => readIfExists(join(dir, name))?.toString() ?? '').join('');
      return dirname(dir) === dir ? own : own + this.#pinnedAt(dirname(dir));
    });
  }
}

function describe(name: string, path: string): Binary {
  const real = realpathSync(path);
  const { size, mtimeMs } = statSync(real);
  const namedLikeTf = /^(terraform|tofu|opentofu)([-_.]?v?\d[\w.-]*)?(\.exe)?$/i.test(basename(path));
  const isWrapper = !namedLikeTf || (isScript(real) && !versionManagerFolder.test(real));
  return { name, path, isWrapper, identity: `${real}:${size}:${mtimeMs}` };
}

function isExecutable(path: string): boolean {
  try {
    if (!isFile(path)) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function isScript(path: string): boolean {
  const start = Buffer.alloc(2);
  const fd = openSync(path, 'r');
  try {
    readSync(fd, start, 0, 2, 0);
  } finally {
    closeSync(fd);
  }
  return start.toString() === '#!';
}
