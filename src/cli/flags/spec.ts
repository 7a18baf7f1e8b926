// How a flag is declared. Parsing, help, completion and the reference page all read these declarations.

export interface FlagSpec {
  /** `list` may be repeated; `optional` takes its value only as `--flag=VALUE`, and is "" without one. */
  readonly type: 'boolean' | 'string' | 'number' | 'list' | 'optional';
  readonly describe: string;
  /** The value's placeholder in help. */
  readonly value?: string;
  readonly choices?: readonly string[];
  /** Other names, without dashes. A `terragrunt-*` name also gives a `TERRAGRUNT_*` variable, any other a `TG_*` one. */
  readonly aliases?: readonly string[];
  readonly short?: string;
  /** Variables beyond those that the names give, or false for a flag that no variable sets. */
  readonly variables?: readonly string[] | false;
  /** What separates a list's items in a variable; a comma unless given. */
  readonly separator?: string;
  /** Accepted for Terragrunt's sake and then ignored; help only lists it. */
  readonly inert?: boolean;
}

export type FlagGroup = Readonly<Record<string, FlagSpec>>;

type FlagValue<Spec extends FlagSpec> = Spec extends { type: 'list' }
  ? readonly string[]
  : Spec extends { type: 'boolean' }
    ? boolean | undefined
    : Spec extends { type: 'number' }
      ? number | undefined
      : Spec extends { choices: readonly (infer Choice)[] }
        ? Choice | undefined
        : string | undefined;

export type FlagValues<Group extends FlagGroup> = { readonly [Name in keyof Group]: FlagValue<Group[Name]> };

export function defineFlags<const Group extends FlagGroup>(group: Group): Group {
  return group;
}

export function hasEffect(spec: FlagSpec): boolean {
  return !spec.inert;
}

/** The variables that set a flag, strongest first. */
export function variablesOf(name: string, spec: FlagSpec): string[] {
  if (spec.variables === false) return [];
  const shout = (text: string): string => text.toUpperCase().replaceAll('-', '_');
  const fromAliases = (spec.aliases ?? []).map((alias) => (alias.startsWith('terragrunt-') ? shout(alias) : `TG_${shout(alias)}`));
  return [...new Set([`TFO_${shout(name)}`, `TG_${shout(name)}`, ...fromAliases, ...(spec.variables ?? [])])];
}
