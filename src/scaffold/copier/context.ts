// The variables that a Copier template sees besides its answers.
import { basename, resolve, sep } from 'node:path';
import { TfoError } from '../../host/errors.js';
import { isFile } from '../../host/files.js';
import { isInside, toPosix } from '../../host/paths.js';
import { readTextFile } from '../../host/text.js';
import type { Fetched } from '../fetch.js';
import { pathObject } from '../jinja/path.js';
import { dumpJson, loadYaml } from '../jinja/serialize.js';
import { dict, PyObject, str, type Value } from '../jinja/value.js';
import type { Session, Settings } from '../session.js';
import type { CopierConfig } from './config.js';

/** What a default renders to when there is to be none. */
export const unset = '\0unset\0';

export class CopierContext {
  readonly values = new Map<string, Value>();
  private readonly conf: Map<string, Value>;

  constructor(
    readonly config: CopierConfig,
    template: Fetched,
    readonly root: string,
    private readonly settings: Settings,
    private readonly session: Session,
  ) {
    this.conf = new Configuration(
      Object.entries({
        src_path: pathObject(template.dir),
        dst_path: pathObject(root),
        vcs_ref: template.ref ?? null,
        vcs_ref_hash: template.revision ?? null,
        os: ({ linux: 'linux', darwin: 'macos', win32: 'windows' } as Record<string, string>)[process.platform] ?? null,
        sep,
        data: new Map(),
        user_defaults: new Map(),
        exclude: [...(settings.exclude ?? [])],
        skip_if_exists: [...(settings.skip ?? [])],
        defaults: Boolean(session.defaults) || !session.user,
        overwrite: Boolean(session.overwrite),
        pretend: Boolean(session.dryRun),
        unsafe: Boolean(session.trust),
        use_prereleases: Boolean(session.prereleases),
        skip_tasks: Boolean(settings.noHooks),
        skip_answered: true,
        cleanup_on_error: true,
        conflict: 'inline',
        context_lines: 3n,
        quiet: false,
      }),
    );
    this.set({
      _copier_conf: this.conf,
      _copier_python: process.platform === 'win32' ? 'python' : 'python3',
      _copier_phase: 'prompt',
      _external_data: new PyObject({ get: (name) => this.readExternal(name) }, '<external data>'),
      _folder_name: basename(root),
      UNSET: unset,
    });
  }

  /** Makes what the command line gave visible, also where it answers no question. */
  give(data: Map<string, Value>): void {
    this.conf.set('data', data);
    this.set(Object.fromEntries(data));
  }

  set(values: Readonly<Record<string, Value>>): void {
    for (const [name, value] of Object.entries(values)) this.values.set(name, value);
  }

  /** Renders a text of copier.yml; `place` names it in errors. */
  render(text: string, place: string, extra: Readonly<Record<string, Value>> = {}): string {
    return this.config.jinja.render(text, `${this.config.file} (${place})`, new Map([...this.values, ...dict(extra)]));
  }

  /** Its name may depend on the answers so far. */
  locateAnswersFile(): string {
    const name = toPosix(
      this.settings.answersFile ?? this.render(str(this.config.settings.get('answers_file') ?? '.copier-answers.yml'), '_answers_file'),
    );
    this.conf.set('answers_file', name);
    return name;
  }

  private readExternal(name: string): Value {
    const files = this.config.settings.get('external_data');
    if (!(files instanceof Map) || !files.has(name)) return undefined;
    const path = resolve(this.root, this.render(str(files.get(name)), `_external_data.${name}`));
    if (!isInside(this.root, path) && !this.session.trust)
      throw new TfoError(`The template wants to read ${path}, outside the output folder. Pass --trust to allow it.`);
    return (isFile(path) ? loadYaml(readTextFile(path), path) : undefined) ?? new Map();
  }
}

/** Templates for Copier 5 call `_copier_conf.json()`. */
class Configuration extends Map<string, Value> {
  override get(name: string): Value {
    return name === 'json' ? () => dumpJson(this, {}) : super.get(name);
  }
}
