// Where the canonical layout puts a space within a line.
import type { TokenType } from '../syntax/scanner.js';

const OPENERS = new Set<TokenType>(['(', '[', '{', 'sequence']);
const CLOSERS = new Set<TokenType>([')', ']', '}', 'sequence-end']);

/** After one of these, a minus is a sign. */
const BEFORE_OPERAND = new Set<TokenType>([
  '(', '[', '{', '=', ':', ',', '?', '+', '-', '*', '/', '%', '==', '!=', '<', '<=', '>', '>=', '&&', '||', '!',
]);

export function bracketChange(type: TokenType): number {
  return OPENERS.has(type) ? 1 : CLOSERS.has(type) ? -1 : 0;
}

/** Whether a space goes between `left` and `right`. The first rule that applies decides. */
export function spaceBetween(previous: TokenType | undefined, left: TokenType, leftText: string, right: TokenType): boolean {
  if (left === '.' || right === '.' || right === ',' || right === '...' || left === '::' || right === '::') return false;
  if (left === ',') return true;
  if (left === 'text' || left === '"' || left === 'heredoc' || right === 'text' || right === 'string-end') return false;
  if (right === '(' && left === 'name') return false;
  if (right === '[' && (left === 'name' || left === 'number' || CLOSERS.has(left))) return leftText === 'in' && previous === 'name';
  if (left === '!') return false;
  if (left === '-') return previous !== undefined && !BEFORE_OPERAND.has(previous);
  if (left === '{' || right === '}') return left !== '{' || right !== '}';
  if (left === 'sequence' || right === 'sequence-end') return right === '{' || left === '}';
  if (left === 'sequence-end' && right === 'sequence') return false;
  return !OPENERS.has(left) && !CLOSERS.has(right);
}
