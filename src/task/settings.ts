// Task's own configuration: .taskrc files and TASK_* variables.
import { dirname, join } from 'node:path';
import { homeDir, type Environment } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import { isFile } from '../host/files.js';
import { readTextFile } from '../host/text.js';
import { formatValue } from '../template/format.js';
import { parseYaml } from '../template/yaml.js';

export class Preferences {
  private readonly fromFiles = new Map<string, string>();

  /** Reads the files that apply in `dir`; the nearest wins. */
  constructor(
    dir: string,
    private readonly env: Environment,
  ) {
    const stems: string[] = [];
    for (let at = dir; ; at = dirname(at)) {
      stems.unshift(join(at, '.taskrc'));
      if (at === homeDir(env) || at === dirname(at)) break;
    }
    stems.unshift(...(env['XDG_CONFIG_HOME'] ? [join(env['XDG_CONFIG_HOME'], 'task', 'taskrc')] : []), join(homeDir(env), '.taskrc'));
    for (const path of stems.flatMap((stem) => [`${stem}.yml`, `${stem}.yaml`].find(isFile) ?? [])) this.read(path);
  }

  /** `temp-dir` is also `TASK_TEMP_DIR`, and the experiment `x-gentle-force` is `TASK_X_GENTLE_FORCE`. */
  text(name: string): string | undefined {
    return this.env[`TASK_${name.toUpperCase().replaceAll('-', '_')}`] || this.fromFiles.get(name);
  }

  flag(name: string): boolean | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : /^(1|t|true)$/i.test(text);
  }

  private read(path: string): void {
    const settings = parseYaml(readTextFile(path), path) ?? new Map();
    if (!(settings instanceof Map)) throw new TfoError(`${path}:1: expected a map of settings.`);
    const experiments = settings.get('experiments');
    for (const [name, value] of settings) if (value !== null) this.fromFiles.set(name, formatValue(value));
    for (const [name, value] of experiments instanceof Map ? experiments : []) {
      this.fromFiles.set(`x-${name.toLowerCase().replaceAll('_', '-')}`, formatValue(value));
    }
  }
}
