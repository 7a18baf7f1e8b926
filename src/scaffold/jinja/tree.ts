// The nodes that the Nunjucks parser builds, and those that parse.ts adds for the rest of Jinja's grammar.
import type { Value } from './value.js';

type Node<Name extends string, Fields = unknown> = { readonly typename: Name; readonly lineno?: number } & Readonly<Fields>;

export type Name = Node<'Symbol', { value: string }>;
export type Pair = Node<'Pair', { key: Expression; value: Expression }>;
export type Arguments = {
  readonly children: (Expression | Node<'KeywordArgs', { children: Pair[] }> | Node<'Spread', { value: Expression; named: boolean }>)[];
};
export type Body = Node<'NodeList', { children: Statement[] }>;
export type Macro = Readonly<{ name: Name; args: Arguments; body: Body }>;

export type Expression =
  | Name
  | Node<'Literal', { value: Value }>
  | Node<'TemplateData', { value: string }>
  | Node<'Tuple', { children: Expression[] }>
  | Node<'Array', { children: Expression[] }>
  | Node<'Dict', { children: Pair[] }>
  | Node<'Attribute', { target: Expression; name: string }>
  | Node<'Index', { target: Expression; index: Expression }>
  | Node<'Slice', { target: Expression; bounds: (Expression | undefined)[] }>
  | Node<'FunCall', { name: Expression; args: Arguments }>
  | Node<'Filter', { name: Name; args: Arguments }>
  | Node<'Test', { name: Name; args: Arguments }>
  | Node<'InlineIf', { cond: Expression; body: Expression; otherwise: Expression | undefined }>
  | Node<'Or' | 'And' | 'In', { left: Expression; right: Expression }>
  | Node<'Not' | 'Neg' | 'Pos', { target: Expression }>
  | Node<'Binary', { operator: string; left: Expression; right: Expression }>
  | Node<'Compare', { expr: Expression; ops: { expr: Expression; type: string }[] }>
  | Node<'Capture', { body: Body }>
  | Node<'Caller', Macro>;

export type Loop = Node<'For', { target: Expression; over: Expression; filter: Expression | undefined; body: Body; otherwise: Body | undefined }>;

export type Statement =
  | Body
  | Loop
  | Node<'Output', { children: Expression[] }>
  | Node<'If', { cond: Expression; body: Body; else_?: Statement | null }>
  | Node<'Set', { target: Expression; value: Expression }>
  | Node<'With', { pairs: Pair[]; body: Body }>
  | Node<'Do', { value: Expression }>
  | Node<'Jump', { kind: 'break' | 'continue' }>
  | Node<'Yield', { name: string; over: Expression; body: Body }>
  | Node<'Macro', Macro>
  | Node<'Block', { name: Name; body: Body }>
  | Node<'Extends', { template: Expression }>
  | Node<'Include', { template: Expression; ignoreMissing?: boolean | null }>
  | Node<'Import', { template: Expression; target: Name }>
  | Node<'FromImport', { template: Expression; names: { children: (Name | Node<'Pair', { key: Name; value: Name }>)[] } }>;
