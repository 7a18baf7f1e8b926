// A file in HCL 1, with its comments.

export type Node = Literal | Text | Heredoc | List | Body;

/** A number or a bool, already in HCL 2's spelling. */
export interface Literal {
  readonly kind: 'literal';
  readonly source: string;
}

export interface Text {
  readonly kind: 'text';
  /** With escapes decoded, and each `${…}` as it was written. */
  readonly value: string;
}

export interface Heredoc {
  readonly kind: 'heredoc';
  readonly value: string;
  readonly marker: string;
}

export interface List extends Commented {
  readonly kind: 'list';
  readonly items: readonly Element[];
  readonly multiline: boolean;
}

export interface Body extends Commented {
  readonly kind: 'body';
  readonly items: readonly Item[];
}

interface Commented {
  /** What follows the last item. */
  readonly closing: readonly string[];
}

export interface Element {
  /** The comments above it; "" stands for a blank line. */
  readonly above: readonly string[];
  readonly value: Node;
  /** The comments after it on its last line. */
  readonly beside: string;
  readonly line: number;
}

/** `a "b" { … }` is held as `a = { b = { … } }`, which means the same in HCL 1. */
export interface Item extends Element {
  readonly key: string;
}
