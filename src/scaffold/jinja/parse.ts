// Nunjucks parses; the methods here stand where its grammar is smaller than Jinja's or binds differently.
import nunjucks from 'nunjucks/src/parser.js';
import { errorMessage, TfoError } from '../../host/errors.js';
import { tokenize, type Syntax } from './tokens.js';
import type { Arguments, Body, Expression, Pair, Statement } from './tree.js';

export function parseJinja(source: string, name: string, syntax: Syntax): Body {
  const tokens = tokenize(source, name, syntax);
  let next = 0;
  // White space control is done by now, so the delimiters that the parser looks at are empty.
  const parser = new JinjaParser({ nextToken: () => tokens[next++] ?? null, tags: { VARIABLE_START: '', VARIABLE_END: '' } });
  try {
    return parser.parse();
  } catch (error) {
    const line = tokens[Math.min(next, tokens.length) - 1]!.lineno + 1;
    const cause =
      error instanceof TypeError ? 'the template ends too early' : error instanceof RangeError ? 'this is nested too deeply' : errorMessage(error);
    throw new TfoError(`${name}:${line}: ${cause.replace(/^parse\w+: /, '')}.`);
  }
}

const precedence = [['+', '-'], ['~'], ['*', '/', '//', '%'], ['**']];

class JinjaParser extends nunjucks.Parser {
  protected override parseStatement(): Statement | null {
    const { lineno } = this.peekToken()!;
    for (const kind of ['break', 'continue'] as const) if (this.skipSymbol(kind)) return this.closed({ typename: 'Jump', kind, lineno });
    if (this.skipSymbol('do')) return this.closed({ typename: 'Do', value: this.parseList(() => this.parseExpression()) });
    if (this.skipSymbol('now')) {
      const children = [this.parseExpression(), ...(this.skip('comma') ? [this.parseExpression()] : [])];
      const call: Expression = { typename: 'FunCall', lineno, name: { typename: 'Symbol', value: '_now_tag' }, args: { children } };
      return this.closed({ typename: 'Output', children: [call] });
    }
    if (this.skipSymbol('with')) {
      const pairs: Pair[] = [];
      while (this.peekToken()!.type === 'symbol' || this.skip('comma')) {
        const key = this.parsePrimary();
        if (!this.skipValue('operator', '=')) this.fail('expected =');
        pairs.push({ typename: 'Pair', key, value: this.parseExpression() });
      }
      return { typename: 'With', lineno, pairs, body: this.parseBody('with') };
    }
    if (!this.skipSymbol('yield')) return super.parseStatement();
    const name = String(this.expect('symbol').value);
    if (!this.skipSymbol('from')) this.fail('expected "from"');
    return { typename: 'Yield', lineno, name, over: this.parseExpression(), body: this.parseBody('yield') };
  }

  protected override parseFor(): Statement {
    const { lineno } = this.nextToken()!;
    const target = this.parseList(() => this.parsePrimary());
    if (!this.skipSymbol('in')) this.fail('expected "in"');
    const over = this.parseList(() => this.parseOr());
    const filter = this.skipSymbol('if') ? this.parseExpression() : undefined;
    this.advanceAfterBlockEnd('for');
    const body = this.parseUntilBlocks('endfor', 'else');
    const otherwise = this.skipSymbol('else') ? this.parseBody('for') : this.ended('for', undefined);
    return { typename: 'For', lineno, target, over, filter, body, otherwise };
  }

  protected override parseSet(): Statement {
    const { lineno } = this.nextToken()!;
    const target = this.parseList(() => this.parsePrimary());
    if (!this.skipValue('operator', '='))
      return { typename: 'Set', lineno, target, value: this.parseCapture('set', (text) => this.parseFilter(text)) };
    return this.closed({ typename: 'Set', lineno, target, value: this.parseList(() => this.parseExpression()) });
  }

  protected override parseFilterStatement(): Statement {
    this.nextToken();
    return { typename: 'Output', children: [this.parseCapture('filter', (text) => this.parseFilter(this.parseOneFilter(text)))] };
  }

  protected override advanceAfterBlockEnd(name?: string): ReturnType<JinjaParser['expect']> {
    if (name === 'include') this.parseWithContext();
    // Nunjucks names the end of a block by that token's text, which is empty here.
    return super.advanceAfterBlockEnd(name === '' ? 'block' : name);
  }

  protected override parseInlineIf(): Expression {
    let body = this.parseOr();
    while (this.skipSymbol('if')) {
      body = { typename: 'InlineIf', body, cond: this.parseOr(), otherwise: this.skipSymbol('else') ? this.parseInlineIf() : undefined };
    }
    return body;
  }

  protected override parseConcat(level = 0): Expression {
    const operators = precedence[level];
    if (!operators) return this.parseUnary();
    let left = this.parseConcat(level + 1);
    for (let token = this.peekToken()!; token.type !== 'string' && operators.includes(String(token.value)); token = this.peekToken()!) {
      this.nextToken();
      left = { typename: 'Binary', lineno: token.lineno, operator: String(token.value), left, right: this.parseConcat(level + 1) };
    }
    return left;
  }

  protected override parseFilter(start: Expression): Expression {
    if (this.skip('pipe')) return this.parseFilter(this.parseOneFilter(start));
    if (!this.skipSymbol('is')) return start;
    const negated = this.skipSymbol('not');
    const name = this.parseFilterName();
    const { type, value, lineno } = this.peekToken()!;
    const bare = type === 'symbol' ? !['and', 'or', 'else', 'if'].includes(String(value)) : ['string', 'left-bracket', 'left-curly'].includes(type);
    const test: Expression = {
      typename: 'Test',
      lineno,
      name,
      args: { children: [start, ...(bare ? [this.parsePrimary()] : this.parseArguments())] },
    };
    return this.parseFilter(negated ? { typename: 'Not', target: test } : test);
  }

  protected override parsePostfix(target: Expression): Expression {
    const { type, lineno } = this.peekToken()!;
    if (type === 'left-paren') return this.parsePostfix({ typename: 'FunCall', lineno, name: target, args: this.parseSignature() });
    if (this.skipValue('operator', '.')) {
      if (this.peekToken()!.type === 'symbol')
        return this.parsePostfix({ typename: 'Attribute', lineno, target, name: String(this.nextToken()!.value) });
      return this.parsePostfix({ typename: 'Index', lineno, target, index: { typename: 'Literal', value: this.expect('string').value } });
    }
    if (!this.skip('left-bracket')) return target;
    const bounds: (Expression | undefined)[] = [];
    do bounds.push(['colon', 'right-bracket'].includes(this.peekToken()!.type) ? undefined : this.parseExpression());
    while (this.skip('colon'));
    this.expect('right-bracket');
    const index = bounds.length === 1 ? (bounds[0] ?? this.fail('expected an index')) : undefined;
    return this.parsePostfix(index ? { typename: 'Index', lineno, target, index } : { typename: 'Slice', lineno, target, bounds });
  }

  protected override parseAggregate(): Expression {
    if (this.skip('left-bracket')) return { typename: 'Array', children: this.parseItems('right-bracket', () => this.parseExpression()) };
    if (this.skip('left-curly')) return { typename: 'Dict', children: this.parseItems('right-curly', () => this.parsePair()) };
    if (!this.skip('left-paren')) this.fail('expected an expression');
    if (this.skip('right-paren')) return { typename: 'Tuple', children: [] };
    const first = this.parseExpression();
    if (this.skip('right-paren')) return first;
    this.expect('comma');
    return { typename: 'Tuple', children: [first, ...this.parseItems('right-paren', () => this.parseExpression())] };
  }

  protected override parseSignature(tolerant?: boolean): Arguments {
    if (!this.skip('left-paren')) return tolerant ? { children: [] } : this.fail('expected arguments');
    const keywords: Pair[] = [];
    const positional = this.parseItems('right-paren', (): Arguments['children'] => {
      const named = this.skipValue('operator', '**');
      if (named || this.skipValue('operator', '*')) return [{ typename: 'Spread', named, value: this.parseExpression() }];
      const key = this.parseExpression();
      if (!this.skipValue('operator', '=')) return [key];
      keywords.push({ typename: 'Pair', key, value: this.parseExpression() });
      return [];
    });
    return { children: [...positional.flat(), { typename: 'KeywordArgs', children: keywords }] };
  }

  private parseArguments(): Arguments['children'] {
    return this.parseSignature(true).children;
  }

  private parseOneFilter(input: Expression): Expression {
    const name = this.parseFilterName();
    return { typename: 'Filter', lineno: name.lineno, name, args: { children: [input, ...this.parseArguments()] } };
  }

  private parsePair(): Pair {
    const key = this.parseExpression();
    this.expect('colon');
    return { typename: 'Pair', key, value: this.parseExpression() };
  }

  private parseItems<Item>(end: string, parseItem: () => Item): Item[] {
    const found: Item[] = [];
    while (!this.skip(end)) {
      found.push(parseItem());
      if (this.peekToken()!.type !== end) this.expect('comma');
    }
    return found;
  }

  /** One item, or a tuple without parentheses. */
  private parseList(parseItem: () => Expression): Expression {
    const children = [parseItem()];
    while (this.skip('comma')) children.push(parseItem());
    return children.length === 1 ? children[0]! : { typename: 'Tuple', children };
  }

  /** A body's text, passed through the filters that precede it. */
  private parseCapture(tag: string, parseFilters: (text: Expression) => Expression): Expression {
    const children: Statement[] = [];
    const filtered = parseFilters({ typename: 'Capture', body: { typename: 'NodeList', children } });
    children.push(this.parseBody(tag));
    return filtered;
  }

  private parseBody(tag: string): Body {
    this.advanceAfterBlockEnd(tag);
    return this.ended(tag, this.parseUntilBlocks(`end${tag}`));
  }

  private ended<Result>(tag: string, result: Result): Result {
    if (!this.skipSymbol(`end${tag}`)) this.fail(`expected end${tag}`);
    this.advanceAfterBlockEnd(tag);
    return result;
  }

  private closed(statement: Statement): Statement {
    this.advanceAfterBlockEnd(statement.typename.toLowerCase());
    return statement;
  }
}
