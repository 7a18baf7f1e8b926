// The syntax tree. Every node is a SourceRange, so it can be given to a diagnostic or to `sourceText` as it is.
import type { SourceRange } from '../diagnostics.js';
import type { Value } from '../value/values.js';

/** Read a body through `bodyContent` or `bodyAttributes`, which treat both forms alike. */
export type Body = NativeBody | JsonBody;

export interface NativeBody extends SourceRange {
  readonly kind: 'native';
  /** In source order. */
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly blocks: readonly Block[];
}

/** In JSON only a schema tells attributes from blocks. */
export interface JsonBody extends SourceRange {
  readonly kind: 'json';
  readonly content: Expression;
}

/** Spans `name = expression`. */
export interface Attribute extends SourceRange {
  readonly name: string;
  readonly expression: Expression;
}

/** Spans the header, `type "label"`. Its body spans the braces. */
export interface Block extends SourceRange {
  readonly type: string;
  readonly labels: readonly string[];
  readonly body: Body;
}

export type Expression =
  | Literal | Template | TemplateFor | Variable | GetAttribute | Index | Splat | SplatItem | Call
  | Tuple | ObjectConstructor | For | Unary | Binary | Conditional | Parentheses | Invalid;

/** A number, a keyword, a string without interpolation, or a bare object key. */
export interface Literal extends SourceRange {
  readonly kind: 'literal';
  readonly value: Value;
}

/** Joins its parts as strings. `"${x}"` alone is Parentheses, because it keeps the type of x; `%{if}` is a Conditional of templates. */
export interface Template extends SourceRange {
  readonly kind: 'template';
  readonly parts: readonly Expression[];
}

export interface TemplateFor extends SourceRange {
  readonly kind: 'template-for';
  readonly keyName: string | undefined;
  readonly valueName: string;
  readonly collection: Expression;
  readonly body: Expression;
}

export interface Variable extends SourceRange {
  readonly kind: 'variable';
  readonly name: string;
}

export interface GetAttribute extends SourceRange {
  readonly kind: 'attribute';
  readonly target: Expression;
  readonly name: string;
}

export interface Index extends SourceRange {
  readonly kind: 'index';
  readonly target: Expression;
  readonly key: Expression;
}

/** `target[*].a.b`: `each` is the traversal, rooted in a SplatItem. */
export interface Splat extends SourceRange {
  readonly kind: 'splat';
  readonly target: Expression;
  readonly each: Expression;
}

export interface SplatItem extends SourceRange {
  readonly kind: 'splat-item';
}

export interface Call extends SourceRange {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Expression[];
  /** The last argument is followed by `...`. */
  readonly expand: boolean;
}

export interface Tuple extends SourceRange {
  readonly kind: 'tuple';
  readonly items: readonly Expression[];
}

export interface ObjectConstructor extends SourceRange {
  readonly kind: 'object';
  readonly items: readonly ObjectItem[];
}

export interface ObjectItem {
  readonly key: Expression;
  readonly value: Expression;
}

export interface For extends SourceRange {
  readonly kind: 'for';
  readonly keyName: string | undefined;
  readonly valueName: string;
  readonly collection: Expression;
  /** Present when the result is an object. */
  readonly key: Expression | undefined;
  readonly value: Expression;
  readonly condition: Expression | undefined;
  /** The value is followed by `...`. */
  readonly group: boolean;
}

export interface Unary extends SourceRange {
  readonly kind: 'unary';
  readonly operator: '-' | '!';
  readonly operand: Expression;
}

export type BinaryOperator = '||' | '&&' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '/' | '%';

export interface Binary extends SourceRange {
  readonly kind: 'binary';
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Conditional extends SourceRange {
  readonly kind: 'conditional';
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

export interface Parentheses extends SourceRange {
  readonly kind: 'parentheses';
  readonly inner: Expression;
}

/** A fault that counts only when evaluated: a dotted object key, or a JSON string (perhaps a comment) that is no valid template. */
export interface Invalid extends SourceRange {
  readonly kind: 'invalid';
  readonly summary: string;
  readonly detail: string;
}
