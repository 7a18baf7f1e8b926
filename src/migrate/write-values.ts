// Writes HCL 1 values as HCL 2 expressions. The formatter sees to indentation afterwards.
import { isIdentifier, quoteString } from '../hcl/index.js';
import type { Body, Element, Heredoc, Item, List, Node } from './hcl1-tree.js';

/** How strings and lists are written where Terragrunt expanded function calls. Elsewhere they are plain data. */
export interface Dialect {
  text(value: string, line: number): string;
  /** The expression for a string that stands for several items of a list. */
  splice(value: string): string | undefined;
}

export const plainData: Dialect = { text: quoteString, splice: () => undefined };

export function writeNode(node: Node, line: number, dialect: Dialect): string {
  switch (node.kind) {
    case 'literal':
      return node.source;
    case 'text':
      return dialect.text(node.value, line);
    case 'heredoc':
      return dialect === plainData ? writeHeredoc(node) : dialect.text(node.value, line);
    case 'list':
      return writeList(node, dialect);
    default:
      return braces(mergeRepeated(node).items.map((item) => attribute(objectKey(item.key), item, dialect)), node.closing);
  }
}

export function attribute(name: string, item: Element, dialect: Dialect): string {
  return withComments(item, `${name} = ${writeNode(item.value, item.line, dialect)}`);
}

export function withComments({ above, beside }: Pick<Element, 'above' | 'beside'>, text: string): string {
  return `${commentLines(above)}${text}${beside && (text.endsWith('\n') ? beside : ` ${beside}`)}`.replace(/\n?$/, '\n');
}

export function commentLines(comments: readonly string[]): string {
  return comments.map((text) => `${text}\n`).join('');
}

export function braces(lines: readonly string[], closing: readonly string[]): string {
  const inside = trimBlankLines(lines.join('') + commentLines(closing));
  return inside ? `{\n${inside}}` : '{}';
}

export function trimBlankLines(text: string): string {
  return text.trim() ? `${text.replace(/^\n+/, '').trimEnd()}\n` : '';
}

/** In HCL 1 a name may repeat: bodies and lists add up, and of other values the last counts. */
export function mergeRepeated(body: Body): Body {
  const merged = new Map<string, Item>();
  for (const item of body.items) {
    const earlier = merged.get(item.key);
    const value = earlier ? combine(earlier.value, item.value) : item.value;
    const above = earlier ? [...earlier.above, ...[earlier.beside, ...item.above].filter(Boolean)] : item.above;
    merged.set(item.key, { ...item, value, above });
  }
  return { ...body, items: [...merged.values()] };
}

function combine(first: Node, second: Node): Node {
  if (!('items' in first) || !('items' in second) || first.kind !== second.kind) return second;
  return { ...second, items: [...first.items, ...second.items], closing: [...first.closing, ...second.closing] } as List | Body;
}

function objectKey(key: string): string {
  return isIdentifier(key) && key !== 'for' ? key : quoteString(key);
}

function writeList(list: List, dialect: Dialect): string {
  const spliced = ({ value }: Element): string | undefined => (value.kind === 'text' ? dialect.splice(value.value) : undefined);
  const hasComments = list.closing.some(Boolean) || list.items.some(({ above, beside }) => beside || above.some(Boolean));
  const written = list.items.map((item) => spliced(item) ?? writeNode(item.value, item.line, dialect));
  const lines = (texts: readonly string[]): string =>
    trimBlankLines(texts.map((text, index) => withComments(list.items[index]!, `${text},`)).join('') + commentLines(list.closing));
  if (!list.items.some(spliced)) return hasComments || (list.multiline && written.length > 0) ? `[\n${lines(written)}]` : `[${written.join(', ')}]`;

  const parts = written.map((text, index) => (spliced(list.items[index]!) ? text : `[${text}]`));
  if (hasComments) return `flatten([\n${lines(written)}])`;
  return parts.length === 1 ? parts[0]! : `concat(${parts.join(', ')})`;
}

/** It ends with its own line break, since nothing may follow the closing marker. */
function writeHeredoc({ value, marker }: Heredoc): string {
  const name = isIdentifier(marker) ? marker : `_${marker}`;
  if (!value.endsWith('\n') || value.split('\n').some((line) => line.trim() === name)) return quoteString(value);
  return `<<${name}\n${value.replace(/([$%])\{/g, '$1$1{')}${name}\n`;
}
