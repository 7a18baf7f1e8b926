// The part of Nunjucks' parser that parse.ts calls or overrides. The package ships no types.
declare module 'nunjucks/src/parser.js' {
  type Token = import('./tokens.js').Token;
  type Expression = import('./tree.js').Expression;
  type Statement = import('./tree.js').Statement;
  type Body = import('./tree.js').Body;

  class Parser {
    constructor(tokens: { nextToken(): Token | null; tags: Record<string, string> });
    parse(): Body;
    peekToken(): Token | null;
    protected nextToken(): Token | null;
    protected skip(type: string): boolean;
    protected skipSymbol(name: string): boolean;
    protected skipValue(type: string, value: string): boolean;
    protected expect(type: string): Token;
    protected fail(message: string): never;
    protected advanceAfterBlockEnd(name?: string): Token;
    protected parseWithContext(): boolean | null;
    protected parseUntilBlocks(...names: string[]): Body;
    protected parseStatement(): Statement | null;
    protected parseFor(): Statement;
    protected parseSet(): Statement;
    protected parseFilterStatement(): Statement;
    protected parseExpression(): Expression;
    protected parseInlineIf(): Expression;
    protected parseOr(): Expression;
    protected parseConcat(): Expression;
    protected parseUnary(): Expression;
    protected parsePrimary(): Expression;
    protected parseAggregate(): Expression;
    protected parsePostfix(node: Expression): Expression;
    protected parseFilter(node: Expression): Expression;
    protected parseFilterName(): import('./tree.js').Name;
    protected parseSignature(tolerant?: boolean): import('./tree.js').Arguments;
  }

  const parser: { Parser: typeof Parser };
  export default parser;
}
