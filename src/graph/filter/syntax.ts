/** Terms joined by `|`: each refines what the one before it gave. */
export type Query = readonly Term[];

export type Term = Target | GraphTerm | { readonly kind: 'not'; readonly term: Term };

export const attributeNames = ['name', 'type', 'external', 'reading', 'source'] as const;

export type Target = { readonly kind: 'path' | (typeof attributeNames)[number]; readonly value: string } | GitTarget;

export interface GitTarget {
  readonly kind: 'git';
  /** "" is the default branch. */
  readonly from: string;
  /** Without one: the files as they are now, against the merge base of `from` and HEAD. */
  readonly to?: string;
}

export interface GraphTerm {
  readonly kind: 'graph';
  readonly target: Term;
  /** `^`: a target stays only if it is reached from another. */
  readonly withoutTarget?: boolean;
  readonly dependents?: Reach;
  readonly dependencies?: Reach;
}

export interface Reach {
  /** Edges to follow; no limit unless given. */
  readonly depth?: number;
  /** The folder that encloses what is reached. */
  readonly boundary?: string;
}
