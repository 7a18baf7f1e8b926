// The shape that every sops file format is read into and written from.

/** `text` is the form that sops encrypts and hashes: "True" for a bool, plain decimals for a number. */
export interface Leaf {
  readonly kind: 'str' | 'int' | 'float' | 'bool' | 'time' | 'null' | 'comment';
  readonly text: string;
}

export interface Mapping {
  readonly kind: 'mapping';
  /** In the file's order; a comment has no key. */
  readonly entries: readonly Entry[];
}

export interface Entry {
  readonly key?: string;
  readonly value: Tree;
}

export interface Sequence {
  readonly kind: 'sequence';
  readonly items: readonly Tree[];
}

export type Tree = Leaf | Mapping | Sequence;

export interface SopsFile {
  readonly documents: readonly Mapping[];
  /** What is under `sops`, by the flat names that dotenv and INI files use, such as `age__list_0__map_enc`. */
  readonly metadata: ReadonlyMap<string, string>;
}

export interface SopsFormat {
  read(text: string, path: string): SopsFile;
  write(documents: readonly Mapping[]): string;
}

/** Visits leaves in the file's order, with the keys that lead to each. */
export function mapLeaves<Node extends Tree>(
  node: Node,
  visit: (leaf: Leaf, path: readonly string[]) => Leaf,
  path: readonly string[] = [],
): Node {
  const tree: Tree = node;
  if (tree.kind === 'sequence') return { ...node, items: tree.items.map((item) => mapLeaves(item, visit, path)) };
  if (tree.kind !== 'mapping') return visit(tree, path) as Node;
  return {
    ...node,
    entries: tree.entries.map(({ key, value }) => ({ key, value: mapLeaves(value, visit, key === undefined ? path : [...path, key]) })),
  };
}
