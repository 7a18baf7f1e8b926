import { didYouMean } from '../../host/suggest.js';
import { TemplateError, type TemplateSource } from '../errors.js';
import { templateLimits } from '../limits.js';
import { tokenize, type Token } from './lexer.js';
import { parseNumberLiteral, parseQuotedLiteral } from './literals.js';
import { isBlank, type Branch, type Command, type Definition, type Operand, type Pipeline, type Statement } from './tree.js';

/** The template itself, under its source's name, and each that it defines. */
export function parseTemplate(source: TemplateSource, functions: ReadonlyMap<string, unknown>): Map<string, Definition> {
  return new Parser(source, functions).parse();
}

const constants = new Map([['true', true], ['false', false], ['nil', null]]);
const keywords = new Set(['block', 'break', 'continue', 'define', 'else', 'end', 'if', 'range', 'template', 'with']);

class Parser {
  private readonly tokens: Token[];
  private readonly definitions = new Map<string, Definition>();
  private position = 0;
  private variables = ['$'];
  private inRange = false;
  private depth = 0;

  constructor(
    private readonly source: TemplateSource,
    private readonly functions: ReadonlyMap<string, unknown>,
  ) {
    this.tokens = tokenize(source);
  }

  parse(): Map<string, Definition> {
    const body = this.statements();
    if (this.peek().kind !== 'eof') this.fail(this.peek(), `unexpected {{${this.peek(1).text}}}`);
    this.define(this.source.name, body, this.peek());
    return this.definitions;
  }

  /** Reads up to the end of the text, an `{{end}}` or an `{{else}}`. */
  private statements(): Statement[] {
    const statements: Statement[] = [];
    for (let token = this.peek(); token.kind !== 'eof' && !this.atAction('end') && !this.atAction('else'); token = this.peek()) {
      this.position++;
      const statement = token.kind === 'text' ? { kind: token.kind, text: token.text } : this.action();
      if (statement) statements.push(statement);
    }
    return statements;
  }

  private action(): Statement | undefined {
    const token = this.peek();
    if (token.kind !== 'word' || !keywords.has(token.text)) return { kind: 'action', pipeline: this.pipeline('command', '}}') };
    this.position++;
    const kind = token.text;
    if (kind === 'if' || kind === 'with' || kind === 'range') return this.branch(kind, token);
    if (kind === 'break' || kind === 'continue') {
      if (!this.inRange) this.fail(token, `{{${kind}}} outside {{range}}`);
      this.expect('}}', kind);
      return { kind };
    }
    if (kind === 'define' && this.depth > 0) this.fail(token, '{{define}} is allowed only at the top level');
    const nameToken = this.next();
    const name = nameToken.kind === 'quoted' ? parseQuotedLiteral(nameToken.text) : undefined;
    if (typeof name !== 'string') this.fail(nameToken, `${kind} needs a name in double quotes`);
    const bare = kind === 'define' || (kind === 'template' && this.peek().kind === 'close');
    const pipeline = bare ? void this.expect('}}', kind) : this.pipeline(kind, '}}');
    if (kind !== 'template') this.define(name, this.separateBody(token), nameToken);
    return kind === 'define' ? undefined : { kind: 'template', name, pipeline, start: token.start, end: nameToken.end };
  }

  private separateBody(opening: Token): Statement[] {
    const { variables, inRange } = this;
    [this.variables, this.inRange] = [['$'], false];
    const body = this.deeper(opening, () => this.statements());
    this.expectEnd(opening);
    [this.variables, this.inRange] = [variables, inRange];
    return body;
  }

  private define(name: string, body: Statement[], at: Token): void {
    const earlier = this.definitions.get(name);
    if (!earlier || isBlank(earlier.body)) this.definitions.set(name, { source: this.source, body });
    else if (!isBlank(body)) this.fail(at, `multiple definition of template "${name}"`);
  }

  private branch(kind: Branch['kind'], opening: Token): Branch {
    return this.deeper(opening, () => {
      const [declared, inRange] = [this.variables.length, this.inRange];
      const pipeline = this.pipeline(kind, '}}');
      this.inRange ||= kind === 'range';
      const body = this.statements();
      this.inRange = inRange;
      const otherwise = this.otherwise(kind, opening);
      this.variables.length = declared;
      return { kind, pipeline, body, otherwise };
    });
  }

  private otherwise(kind: Branch['kind'], opening: Token): Statement[] {
    let statements: Statement[] = [];
    if (this.atAction('else')) {
      this.position += 2;
      if (kind !== 'range' && this.peek().text === kind) return [this.branch(kind, this.next())];
      this.expect('}}', 'else');
      statements = this.statements();
    }
    this.expectEnd(opening);
    return statements;
  }

  private pipeline(context: string, closer: '}}' | ')'): Pipeline {
    const { start } = this.peek();
    const { variables, assigns } = this.declaration(context);
    const commands: Command[] = [];
    while (this.peek().text !== closer) {
      const command = this.command();
      const { head } = command;
      if (commands.length > 0 && (head.kind === 'constant' || (head.kind === 'dot' && head.fields.length === 0))) {
        this.fail(head, `non executable command in pipeline stage ${commands.length + 1}`);
      }
      commands.push(command);
      if (this.peek().text !== '|') break;
      this.position++;
    }
    if (closer === ')' && this.peek().kind === 'close') this.fail(this.peek(), 'unclosed left paren');
    if (commands.length === 0) this.fail(this.peek(), `missing value for ${context}`);
    this.expect(closer, context);
    return { variables, assigns, commands, start, end: commands.at(-1)!.end };
  }

  private declaration(context: string): Pick<Pipeline, 'variables' | 'assigns'> {
    if (this.peek().kind !== 'variable' || ![':=', '=', ','].includes(this.peek(1).text)) return { variables: [], assigns: false };
    const variables = [this.next().text];
    if (this.peek().text === ',') {
      if (context !== 'range') this.fail(this.peek(), `too many declarations in ${context}`);
      if (this.peek(1).kind !== 'variable') this.fail(this.peek(), 'range can only initialize variables');
      variables.push(this.peek(1).text);
      this.position += 2;
    }
    const assigns = this.peek().text === '=';
    this.expect(assigns ? '=' : ':=', context);
    this.variables.push(...variables);
    return { variables, assigns };
  }

  private command(): Command {
    const head = this.operand();
    const args: Operand[] = [];
    let { end } = head;
    for (let token = this.peek(); !['|', ')', '}}'].includes(token.text); token = this.peek()) {
      if (token.start === end) this.fail(token, `unexpected ${JSON.stringify(token.text)} in operand`);
      args.push(this.operand());
      end = args.at(-1)!.end;
    }
    return { head, args, start: head.start, end };
  }

  private operand(): Operand {
    const token = this.next();
    const term = this.term(token);
    const fields = [...term.fields];
    let { end } = this.peek(-1);
    while (this.peek().kind === 'field' && this.peek().start === end) {
      if (term.kind === 'constant' || token.kind === 'dot') this.fail(this.peek(), `unexpected . after term ${token.text}`);
      fields.push(this.peek().text.slice(1));
      end = this.next().end;
    }
    return { ...term, fields, end };
  }

  private term(token: Token): Operand {
    const { text } = token;
    const base = { start: token.start, end: token.end, fields: [] };
    if (token.kind === 'dot' || token.kind === 'field') return { ...base, kind: 'dot', fields: token.kind === 'dot' ? [] : [text.slice(1)] };
    if (token.kind === 'variable') {
      if (this.variables.lastIndexOf(text) < 0) this.fail(token, `undefined variable "${text}"`);
      return { ...base, kind: 'variable', name: text };
    }
    if (token.kind === 'number' || token.kind === 'quoted') {
      const value = token.kind === 'number' ? parseNumberLiteral(text) : parseQuotedLiteral(text);
      if (value !== undefined) return { ...base, kind: 'constant', value };
      this.fail(token, text[0] === "'" ? `malformed character constant ${text}: strings take double quotes` : `bad literal ${text}`);
    }
    if (text === '(') return { ...base, kind: 'group', pipeline: this.deeper(token, () => this.pipeline('parenthesized pipeline', ')')) };
    if (token.kind !== 'word' || keywords.has(text)) this.fail(token, `unexpected ${JSON.stringify(text)} in command`);
    const value = constants.get(text);
    if (value !== undefined) return { ...base, kind: 'constant', value };
    if (!this.functions.has(text)) this.fail(token, `function "${text}" not defined.${didYouMean(text, this.functions.keys())}`);
    return { ...base, kind: 'function', name: text };
  }

  private deeper<Result>(at: Token, read: () => Result): Result {
    if (++this.depth > templateLimits.depth) this.fail(at, `nested more than ${templateLimits.depth} deep`);
    const result = read();
    this.depth--;
    return result;
  }

  private atAction(keyword: string): boolean {
    return this.peek().kind === 'open' && this.peek(1).text === keyword;
  }

  private expectEnd(opening: Token): void {
    if (this.peek().kind === 'eof') this.fail(opening, `unexpected EOF: this {{${opening.text}}} has no {{end}}`);
    if (!this.atAction('end')) this.fail(this.peek(), 'expected {{end}}; found {{else}}');
    this.position += 2;
    this.expect('}}', 'end');
  }

  private expect(text: string, context: string): void {
    const token = this.next();
    if (token.text !== text) this.fail(token, `unexpected ${JSON.stringify(token.text)} in ${context}`);
  }

  private peek(ahead = 0): Token {
    return this.tokens[this.position + ahead] ?? this.tokens.at(-1)!;
  }

  private next(): Token {
    this.position++;
    return this.peek(-1);
  }

  private fail(at: { readonly start: number }, reason: string): never {
    throw new TemplateError(this.source, at.start, reason);
  }
}
