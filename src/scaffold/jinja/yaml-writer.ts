// YAML laid out as PyYAML lays it out, so that an answers file does not change when tfo and Copier take turns.
import { loadYaml } from './serialize.js';
import { compare, PyObject, repr, typeName, type Value } from './value.js';

export interface YamlOptions {
  readonly indent: number;
  /** A text is folded at the first space past this column. */
  readonly width: number;
  readonly sortKeys: boolean;
  /** Writes a list or dict that holds only scalars on one line. */
  readonly flowLeaves: boolean;
}

export function dumpYaml(value: Value, options: YamlOptions): string {
  const step = ' '.repeat(Math.max(2, options.indent));
  const entriesOf = (map: Map<Value, Value>): [Value, Value][] => (options.sortKeys ? [...map].sort(([a], [b]) => compare(a, b)) : [...map]);
  const isBlock = (node: Value): node is Value[] | Map<Value, Value> => {
    const members = node instanceof Map ? [...node.values()] : Array.isArray(node) ? node : [];
    return options.flowLeaves ? members.some((member) => member instanceof Map || Array.isArray(member)) : members.length > 0;
  };

  /** Writes a node that starts at `column`; its further lines start with `margin`. */
  function write(node: Value, margin: string, column: number): string {
    if (!isBlock(node)) {
      if (node instanceof Map)
        return `{${entriesOf(node)
          .map(([key, item]) => `${scalar(key, true)}: ${scalar(item, true)}`)
          .join(', ')}}`;
      return Array.isArray(node)
        ? `[${node.map((item) => scalar(item, true)).join(', ')}]`
        : fold(scalar(node, false), margin, column, options.width);
    }
    const inner = margin + step;
    const item = (member: Value): string => (isBlock(member) ? `-${step.slice(1)}` : '- ') + write(member, inner, margin.length + 2);
    const entry = ([key, member]: [Value, Value]): string => {
      const name = scalar(key, false);
      const below = member instanceof Map ? inner : margin;
      return isBlock(member) ? `${name}:\n${below}${write(member, below, 0)}` : `${name}: ${write(member, inner, margin.length + name.length + 2)}`;
    };
    return (Array.isArray(node) ? node.map(item) : entriesOf(node).map(entry)).join(`\n${margin}`);
  }
  return `${write(value, isBlock(value) ? '' : step, 0)}\n`;
}

function scalar(value: Value, inFlow: boolean): string {
  if (value === null || typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  if (typeof value === 'number')
    return repr(value)
      .replace(/^(-?\d+)e/, '$1.0e')
      .replace(/inf|nan/, '.$&');
  if (typeof value !== 'string' && !(value instanceof PyObject)) throw new Error(`${typeName(value)} cannot be written as YAML`);
  const text = typeof value === 'string' ? value : value.text;
  const unprintable = /[\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff]/g;
  if (unprintable.test(text))
    return JSON.stringify(text).replace(unprintable, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const special =
    /^([\s#,[\]{}&*!|>'"%@`]|[-?:]( |$)|---|\.\.\.|\d{4}-\d\d?-\d\d?($|[Tt ])|(<<|=)?$)|:( |$)| #| $/.test(text) ||
    (inFlow && /[,?:[\]{}]/.test(text));
  return special || loadYaml(text, 'text') !== text ? `'${text.replaceAll("'", "''")}'` : text;
}

function fold(text: string, margin: string, start: number, width: number): string {
  if (text.startsWith('"')) return text;
  let lineStart = -start;
  return text.replace(/(?<=\S)(?<!^') (?=\S)(?!'$)/g, (space, offset: number) => {
    if (offset - lineStart <= width) return space;
    lineStart = offset + 1 - margin.length;
    return `\n${margin}`;
  });
}
