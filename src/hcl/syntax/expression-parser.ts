import { limits } from '../../host/limits.js';
import { nestingError } from '../diagnostics.js';
import { ValueError } from '../value/errors.js';
import { parseNum } from '../value/number.js';
import { FALSE, NULL, numberValue, stringValue, TRUE, type Value } from '../value/values.js';
import { Scanner, type TokenType } from './scanner.js';
import { readTemplate } from './template.js';
import type { BinaryOperator, Expression, For, ObjectItem } from './tree.js';
import { referencePath } from './walk.js';

const PRECEDENCE = new Map<TokenType, number>([
  ['||', 1], ['&&', 2], ['==', 3], ['!=', 3], ['<', 4], ['<=', 4], ['>', 4], ['>=', 4], ['+', 5], ['-', 5], ['*', 6], ['/', 6], ['%', 6],
]);
const KEYWORDS = new Map<string, Value>([['true', TRUE], ['false', FALSE], ['null', NULL]]);

export type ForHeader = Pick<For, 'keyName' | 'valueName' | 'collection'>;

/** Each method starts at the first token of its construct and stops at the token after it. */
export class ExpressionParser extends Scanner {
  /** Off when only the tokens are wanted, so that a large object takes no memory for its tree. */
  keepsItems = true;
  /** Whether line breaks in heredocs lose their carriage return. */
  dropsCarriageReturns = false;
  private depth = 0;

  expression(): Expression {
    this.descend();
    let result = this.binary(1);
    if (this.accept('?')) {
      const whenTrue = this.expression();
      this.expect(':', 'Missing false expression in conditional', 'The conditional operator (... ? ... : ...) needs a colon and a second result.');
      const whenFalse = this.expression();
      result = { kind: 'conditional', file: this.file, start: result.start, end: whenFalse.end, condition: result, whenTrue, whenFalse };
    }
    this.ascend();
    return result;
  }

  /** `for k, v in collection`. */
  forHeader(): ForHeader {
    const summary = "Invalid 'for' expression";
    this.next();
    const first = this.name(summary, "A variable name is required after 'for'.");
    const second = this.accept(',') ? this.name(summary, 'A second variable name is required after the comma.') : undefined;
    if (!this.atKeyword('in')) this.fail(summary, "The 'in' keyword is required after the variable names.");
    this.next();
    return { keyName: second === undefined ? undefined : first, valueName: second ?? first, collection: this.expression() };
  }

  descend(): void {
    if (++this.depth > limits.nesting) throw nestingError(this.range());
  }

  ascend(): void {
    this.depth--;
  }

  protected accept(type: TokenType): boolean {
    if (this.type !== type) return false;
    this.next();
    return true;
  }

  protected name(summary: string, detail: string): string {
    const name = this.tokenText();
    this.expect('name', summary, detail);
    return name;
  }

  private expect(type: TokenType, summary: string, detail: string): void {
    if (!this.accept(type)) this.fail(summary, detail);
  }

  /** Steps past an opening bracket, and gives the line-break mode for `close` to restore. */
  private open(skipsNewlines: boolean): boolean {
    const outer = this.skipsNewlines;
    this.skipsNewlines = skipsNewlines;
    this.next();
    return outer;
  }

  private close(type: TokenType, start: number, outer: boolean, summary: string, detail: string): void {
    if (this.at('end')) this.fail('Unclosed bracket', `The file ends before the "${type}" that closes this.`, this.range(start, start + 1));
    this.skipsNewlines = outer;
    this.expect(type, summary, detail);
  }

  private binary(lowest: number): Expression {
    let left = this.unary();
    for (let links = 0; ; links++) {
      const precedence = PRECEDENCE.get(this.type) ?? 0;
      if (precedence < lowest) return left;
      this.checkChain(links);
      const operator = this.type as BinaryOperator;
      this.next();
      const right = this.binary(precedence + 1);
      left = { kind: 'binary', file: this.file, start: left.start, end: right.end, operator, left, right };
    }
  }

  private unary(): Expression {
    const { type: operator, start } = this;
    if (operator !== '-' && operator !== '!') return this.traversals(this.term());
    this.descend();
    this.next();
    const operand = this.unary();
    this.ascend();
    return { kind: 'unary', file: this.file, start, end: operand.end, operator, operand };
  }

  private traversals(root: Expression): Expression {
    let target = root;
    for (let links = 0; this.at('.') || this.at('['); links++) {
      this.checkChain(links);
      if (!this.accept('.')) target = this.bracketStep(target);
      else target = this.at('*') ? this.attributeSplat(target) : this.dotStep(target);
    }
    return target;
  }

  private dotStep(target: Expression): Expression {
    const { file, end } = this;
    if (!this.at('number')) {
      const name = this.name('Invalid attribute name', 'An attribute name is required after a dot.');
      return { kind: 'attribute', file, start: target.start, end, target, name };
    }
    if (this.tokenText().includes('.')) this.fail('Invalid legacy index syntax', 'Two indexes cannot be chained with dots. Use brackets, as in [0][1].');
    return { kind: 'index', file, start: target.start, end, target, key: this.term() };
  }

  private bracketStep(target: Expression): Expression {
    const { file, start } = this;
    const outer = this.open(this.skipsNewlines);
    if (!this.accept('*')) {
      this.skipsNewlines = true;
      this.accept('newline');
      const key = this.expression();
      this.close(']', start, outer, 'Missing close bracket on index', 'The index operator must end with a closing bracket ("]").');
      return { kind: 'index', file, start: target.start, end: this.previousEnd, target, key };
    }
    this.close(']', start, outer, 'Missing close bracket on splat index', 'The star of a splat must be followed by a closing bracket ("]").');
    this.descend();
    const each = this.traversals({ kind: 'splat-item', file, start, end: this.previousEnd });
    this.ascend();
    return { kind: 'splat', file, start: target.start, end: each.end, target, each };
  }

  /** `target.*.a.b` takes in only the dotted steps; an index after them applies to the result. */
  private attributeSplat(target: Expression): Expression {
    let each: Expression = { kind: 'splat-item', ...this.range() };
    this.next();
    for (let links = 0; this.accept('.'); links++) {
      this.checkChain(links);
      if (this.at('*')) this.fail('Nested splat expression not allowed', 'A splat (*) cannot be used inside an attribute-only splat. Use [*].');
      each = this.dotStep(each);
    }
    return { kind: 'splat', file: this.file, start: target.start, end: each.end, target, each };
  }

  private term(): Expression {
    const { file, start, end } = this;
    switch (this.type) {
      case '"':
      case 'heredoc': {
        const template = readTemplate(this, this.at('"') ? 'quoted' : 'heredoc');
        this.next();
        return template;
      }
      case 'name': {
        const name = this.tokenText();
        this.next();
        if (this.at('(') || this.at('::')) return this.call(name, start);
        const value = KEYWORDS.get(name);
        return value ? { kind: 'literal', file, start, end, value } : { kind: 'variable', file, start, end, name };
      }
      case 'number': {
        const value = this.number();
        this.next();
        return { kind: 'literal', file, start, end, value };
      }
      case '[':
        return this.tuple();
      case '{':
        return this.object();
      case '(': {
        const outer = this.open(true);
        const inner = this.expression();
        this.close(')', start, outer, 'Unbalanced parentheses', 'A closing parenthesis is expected here.');
        return { kind: 'parentheses', file, start, end: this.previousEnd, inner };
      }
      case 'end':
        return this.fail('Missing expression', 'An expression is expected, but the file ends.', this.range(this.previousEnd));
      case 'newline':
        return this.fail('Invalid expression', 'An expression is expected, but the line ends. To continue on the next line, use parentheses.');
      default:
        if (this.text.startsWith('<<', start)) this.fail('Invalid heredoc', 'A name and a line break must follow "<<", with no space before or after the name.');
        return this.fail('Invalid expression', `An expression is expected, but "${this.tokenText()}" cannot start one.`);
    }
  }

  private number(): Value {
    try {
      return numberValue(parseNum(this.tokenText()) ?? this.fail('Invalid number literal', 'This is not a number. If it is text, put it in double quotes.'));
    } catch (error) {
      if (error instanceof ValueError) this.fail('Invalid number literal', `This cannot be read: ${error.message}.`);
      throw error;
    }
  }

  private call(firstName: string, start: number): Expression {
    let name = firstName;
    while (this.accept('::')) name += `::${this.name('Missing function name', 'A name is required after "::".')}`;
    if (!this.at('(')) this.fail('Missing open parenthesis', 'A function name must be followed by its arguments in parentheses.');
    const bracket = this.start;
    const outer = this.open(true);
    const args = this.commaSeparated(')');
    const expand = args.length > 0 && this.accept('...');
    if (expand) this.close(')', bracket, outer, 'Missing closing parenthesis', 'An argument expanded with "..." must be the last.');
    else this.close(')', bracket, outer, 'Missing argument separator', 'A comma is required to separate each function argument from the next.');
    return { kind: 'call', file: this.file, start, end: this.previousEnd, name, args, expand };
  }

  private tuple(): Expression {
    const { start } = this;
    const outer = this.open(true);
    if (this.atKeyword('for')) return this.forExpression(']', start, outer);
    const items = this.commaSeparated(']');
    this.close(']', start, outer, 'Missing item separator', 'A comma is required to separate each item from the next.');
    return { kind: 'tuple', file: this.file, start, end: this.previousEnd, items };
  }

  private commaSeparated(close: TokenType): Expression[] {
    const items: Expression[] = [];
    while (!this.at(close) && !this.at('end')) {
      items.push(this.expression());
      if (!this.accept(',')) break;
    }
    return items;
  }

  private object(): Expression {
    const { file, start } = this;
    const outer = this.open(true);
    if (this.atKeyword('for')) return this.forExpression('}', start, outer);
    this.skipsNewlines = false;
    const items: ObjectItem[] = [];
    while (!this.at('}') && !this.at('end')) {
      const key = this.objectKey();
      if (!this.accept('=')) this.expect(':', 'Missing key/value separator', 'An equals sign ("=") is expected between a key and its value.');
      const value = this.expression();
      if (this.keepsItems) items.push({ key, value });
      if (!this.accept(',') && !this.at('newline')) break;
      while (this.at('newline')) this.next();
    }
    this.close('}', start, outer, 'Missing attribute separator', 'A line break or a comma is expected before the next attribute.');
    return { kind: 'object', file, start, end: this.previousEnd, items };
  }

  /** A bare name is a string, even `null` or `true`. */
  private objectKey(): Expression {
    const bare = this.at('name') ? this.tokenText() : undefined;
    const key = this.expression();
    const { file, start, end } = key;
    if (end - start === bare?.length) return { kind: 'literal', file, start, end, value: stringValue(bare) };
    if (!referencePath(key)) return key;
    const detail = 'If this key is a reference, put it in parentheses. If it is a name with dots in it, put it in quotes.';
    return { kind: 'invalid', file, start, end, summary: 'Ambiguous attribute key', detail };
  }

  private forExpression(close: ']' | '}', start: number, outer: boolean): Expression {
    const summary = "Invalid 'for' expression";
    const header = this.forHeader();
    this.expect(':', summary, 'A colon is required after the collection.');
    const first = this.expression();
    if (this.at('=>') !== (close === '}')) this.fail(summary, 'Write [for ... : value] to build a tuple, or {for ... : key => value} to build an object.');
    const [key, value] = this.accept('=>') ? [first, this.expression()] : [undefined, first];
    const group = key !== undefined && this.accept('...');
    const condition = this.atKeyword('if') && this.accept('name') ? this.expression() : undefined;
    this.close(close, start, outer, summary, `An 'if' clause or "${close}" is expected here.`);
    return { kind: 'for', file: this.file, start, end: this.previousEnd, ...header, key, value, condition, group };
  }

  private checkChain(links: number): void {
    if (links >= limits.chainLength) this.fail('Expression too long', `More than ${limits.chainLength} operators follow one another, which is the limit.`);
  }
}
