// A Taskfile as it is written: no template in it has been rendered.
import type { TemplateValue } from '../../template/value.js';

/** `file:line`, for errors. */
export type Place = string;

export type Variable = {
  readonly place: Place;
  readonly secret?: boolean;
  /** Where `sh` runs, for a variable that an include brought in. */
  readonly dir?: Folder | undefined;
} & (
  | { readonly kind: 'sh' | 'ref'; readonly text: string }
  /** Every string in a `template` value is rendered; a `literal` is used as it is. */
  | { readonly kind: 'template' | 'literal'; readonly value: TemplateValue }
);

/** In the order of evaluation. */
export type Variables = ReadonlyMap<string, Variable>;

/** Where included tasks run. Without `explicit`, it is only the including file's folder, and a unit's folder replaces it. */
export interface Folder {
  readonly path: string;
  readonly explicit: boolean;
}

export type Loop = { readonly as: string } & (
  | { readonly kind: 'sources' | 'generates' }
  | { readonly kind: 'list'; readonly items: Variable }
  | { readonly kind: 'matrix'; readonly rows: Variables }
  | { readonly kind: 'variable'; readonly name: string; readonly split: string }
);

export interface ShellOptions {
  readonly set: readonly string[];
  readonly shopt: readonly string[];
}

/** An entry of `cmds` or `deps`: a shell command, or a call when it has a `task`. */
export interface Step extends ShellOptions {
  readonly place: Place;
  readonly cmd: string;
  readonly task: string;
  readonly vars: Variables;
  readonly if: string;
  readonly loop: Loop | undefined;
  readonly deferred: boolean;
  readonly silent: boolean;
  readonly ignoreError: boolean;
  readonly platforms: readonly string[];
  readonly timeout: Duration | undefined;
}

export interface Duration {
  readonly text: string;
  readonly millis: number;
}

export interface Glob {
  readonly pattern: string;
  readonly exclude: boolean;
}

export interface Requirement {
  readonly name: string;
  readonly allowed: Variable | undefined;
}

export interface Task extends ShellOptions {
  /** With its namespaces. */
  readonly name: string;
  /** As its own file spells it. */
  readonly localName: string;
  readonly place: Place;
  readonly location: { readonly line: number; readonly column: number; readonly taskfile: string };
  readonly aliases: readonly string[];
  readonly label: string;
  readonly desc: string;
  readonly summary: string;
  readonly prefix: string;
  readonly dir: string;
  readonly if: string;
  readonly method: string;
  readonly run: string;
  readonly cmds: readonly Step[];
  readonly deps: readonly Step[];
  readonly vars: Variables;
  readonly env: Variables;
  readonly dotenv: readonly string[];
  readonly sources: readonly Glob[];
  readonly generates: readonly Glob[];
  readonly status: readonly string[];
  readonly preconditions: readonly { readonly sh: string; readonly msg: string }[];
  readonly requires: readonly Requirement[];
  readonly prompts: readonly string[];
  readonly platforms: readonly string[];
  readonly silent: boolean | undefined;
  readonly useGitignore: boolean | undefined;
  readonly interactive: boolean;
  readonly internal: boolean;
  readonly ignoreError: boolean;
  readonly watch: boolean;
  readonly failfast: boolean;
  /** Set by an include in its long form: its folder, its `vars`, and the including file's variables once it was merged. */
  readonly included?: { readonly dir: Folder; readonly vars: Variables; readonly fileVars: Variables } | undefined;
}

export interface Include {
  readonly namespace: string;
  readonly place: Place;
  readonly taskfile: string;
  /** Written as a map, not as a path alone. */
  readonly longForm: boolean;
  readonly dir: string;
  readonly optional: boolean;
  readonly internal: boolean;
  readonly flatten: boolean;
  readonly aliases: readonly string[];
  readonly excludes: readonly string[];
  readonly vars: Variables;
  readonly checksum: string;
}

export interface OutputStyle {
  readonly name: 'interleaved' | 'group' | 'prefixed';
  readonly begin?: string | undefined;
  readonly end?: string | undefined;
  readonly errorOnly?: boolean | undefined;
}

export interface Taskfile extends ShellOptions {
  readonly path: string;
  /** Three numbers. */
  readonly version: string;
  readonly output: OutputStyle | undefined;
  readonly method: string;
  readonly run: string;
  readonly silent: boolean;
  readonly useGitignore: boolean | undefined;
  readonly interval: Duration | undefined;
  readonly dotenv: readonly string[];
  readonly vars: Variables;
  readonly env: Variables;
  readonly includes: readonly Include[];
  readonly tasks: ReadonlyMap<string, Task>;
}
