// How a template function is declared. The engine checks the number and types of arguments, as Go does.
import type { TemplateMap, TemplateValue } from './value.js';

export interface ArgumentTypes {
  any: TemplateValue;
  string: string;
  bool: boolean;
  int: bigint;
  /** Also takes an int that is written in the template, as Go's constants do. */
  float: number;
  /** Nil arrives as an empty list. */
  list: TemplateValue[];
  strings: string[];
  /** Nil arrives as an empty map. */
  map: TemplateMap;
}

export type ArgumentType = keyof ArgumentTypes;

/** Only the last parameter may start with "...". */
export type Parameter = ArgumentType | `...${ArgumentType}`;

type Arguments<Parameters extends readonly Parameter[]> = Parameters extends readonly [infer First, ...infer Rest extends readonly Parameter[]]
  ? First extends `...${infer Item extends ArgumentType}`
    ? ArgumentTypes[Item][]
    : [ArgumentTypes[First & ArgumentType], ...Arguments<Rest>]
  : [];

export interface TemplateFunction {
  readonly parameters: readonly Parameter[];
  /** What it throws is reported with the position of the call, and kept as that error's `cause`. */
  call(args: readonly TemplateValue[]): TemplateValue;
}

export type TemplateFunctions = Readonly<Record<string, TemplateFunction>>;

/** For example `fn(['string', '...any'], (format, ...values) => ...)`. */
export function fn<const Parameters extends readonly Parameter[]>(
  parameters: Parameters,
  body: (...args: Arguments<Parameters>) => TemplateValue,
): TemplateFunction {
  return { parameters, call: (args) => body(...(args as unknown as Arguments<Parameters>)) };
}
