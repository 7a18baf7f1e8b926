// Where the canonical layout puts a space within a line.
import type { Token as SyntaxToken } from '../syntax/scanner.js';

/** The brace that ends `${` or `%{` is spaced unlike one that ends an object. */
type TokenType = SyntaxToken['type'] | 'sequence-end';
export type Token = Omit<SyntaxToken, 'type'> & { readonly type: TokenType };

const OPENERS = new Set<TokenType>(['(', '[', '{', 'sequence']);
const CLOSERS = new Set<TokenType>([')', ']', '}', 'sequence-end']);

/** After one of these, a minus is a sign. */
const BEFORE_OPERAND = new Set<TokenType>([
  '(', '[', '{', '=', ':', ',', '?', '+', '-', '*', '/', '%', '==', '!=', '<', '<=', '>', '>=', '&&', '||', '!',
]);

export function bracketChange(type: TokenType): number {
  return OPENERS.has(type) ? 1 : CLOSERS.has(type) ? -1 : 0;
}

/** Whether a space goes before the token at `index`, which is not the first. The first rule that applies decides. */
export function spaceBefore(tokens: readonly Token[], index: number, text: string): boolean {
  const previous = tokens[index - 2]?.type;
  const { type: left, start, end } = tokens[index - 1]!;
  const { type: right, start: next } = tokens[index]!;
  // `a.0. 1` is two indexes; without the space it would read as the number 0.1.
  if (left === '.' && previous === 'number') return /^(e-?)?\d/i.test(text.slice(next, tokens[index]!.end));
  if (left === '.' || right === '.' || right === ',' || right === '...' || left === '::' || right === '::') return false;
  if (left === ',') return true;
  if (left === 'text' || left === '"' || left === 'heredoc' || right === 'text' || right === 'string-end') return false;
  if (right === '(' && left === 'name') return false;
  if (right === '[' && (left === 'name' || left === 'number' || CLOSERS.has(left))) return text.slice(start, end) === 'in' && previous === 'name';
  if (left === '!') return false;
  if (left === '-') return previous !== undefined && !BEFORE_OPERAND.has(previous);
  if (left === '{' || right === '}') return left !== '{' || right !== '}';
  if (left === 'sequence' || right === 'sequence-end') return right === '{' || left === '}';
  if (left === 'sequence-end' && right === 'sequence') return false;
  return !OPENERS.has(left) && !CLOSERS.has(right);
}
