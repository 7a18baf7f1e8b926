import type { TemplateSource } from '../errors.js';

/** Offsets into the source. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Something that gives a value, followed by any number of `.field`s. */
export type Operand = Span & { readonly fields: readonly string[] } & (
    | { readonly kind: 'constant'; readonly value: null | boolean | string | bigint | number }
    | { readonly kind: 'dot' }
    | { readonly kind: 'variable' | 'function'; readonly name: string }
    | { readonly kind: 'group'; readonly pipeline: Pipeline }
  );

export interface Command extends Span {
  readonly head: Operand;
  readonly args: readonly Operand[];
}

export interface Pipeline extends Span {
  readonly variables: readonly string[];
  /** `=` rather than `:=`. */
  readonly assigns: boolean;
  readonly commands: readonly Command[];
}

export interface Branch {
  readonly kind: 'if' | 'with' | 'range';
  readonly pipeline: Pipeline;
  readonly body: readonly Statement[];
  readonly otherwise: readonly Statement[];
}

export type Statement =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'action'; readonly pipeline: Pipeline }
  | { readonly kind: 'break' | 'continue' }
  | (Span & { readonly kind: 'template'; readonly name: string; readonly pipeline: Pipeline | undefined })
  | Branch;

export interface Definition {
  readonly source: TemplateSource;
  readonly body: readonly Statement[];
}

export function isBlank(body: readonly Statement[]): boolean {
  return body.every((statement) => statement.kind === 'text' && statement.text.trim() === '');
}
