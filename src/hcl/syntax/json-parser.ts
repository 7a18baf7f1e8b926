// HCL's JSON form, read into the same expressions as native syntax.
import { limits } from '../../host/limits.js';
import { DiagnosticError, diagnosticError, nestingError, type SourceFile, type SourceRange } from '../diagnostics.js';
import { LimitError } from '../value/errors.js';
import { JsonScanner } from '../value/json.js';
import { stringValue } from '../value/values.js';
import { invalidCharacter } from './characters.js';
import { ExpressionParser } from './expression-parser.js';
import { readTemplate } from './template.js';
import type { Expression, JsonBody, ObjectItem } from './tree.js';
import { walkExpression } from './walk.js';

export class JsonParser extends JsonScanner {
  /** Without `templates`, strings are literal text, as in a JSON var file. */
  constructor(private readonly file: SourceFile, private readonly templates: boolean) {
    super(file.text);
  }

  wholeFile(): JsonBody {
    let content: Expression;
    try {
      content = this.expression(0);
    } catch (error) {
      if (error instanceof LimitError) this.fail(error.message);
      throw error;
    }
    this.end();
    if (content.kind !== 'object' && content.kind !== 'tuple') throw diagnosticError('Root value must be object', 'The file must hold a JSON object.', content);
    return { kind: 'json', file: this.file, start: content.start, end: content.end, content };
  }

  override fail(problem: string): never {
    const start = Math.min(this.position, this.text.length);
    if (/['\u00a0\u2018-\u201f]/.test(this.text.charAt(start))) throw invalidCharacter(this.file, start);
    const range = { file: this.file, start, end: Math.min(start + 1, this.text.length) };
    throw diagnosticError('Invalid JSON', `${problem[0]!.toUpperCase()}${problem.slice(1)}.`, range);
  }

  private expression(depth: number): Expression {
    const next = this.peek();
    const { file, position: start } = this;
    if (depth > limits.nesting) throw nestingError({ file, start, end: start });
    if (next === '"') return this.template();
    if (next === '[') {
      const items: Expression[] = [];
      this.members(']', () => items.push(this.expression(depth + 1)));
      return { kind: 'tuple', file, start, end: this.position, items };
    }
    if (next !== '{') return { kind: 'literal', file, start, value: this.literal(), end: this.position };
    const items: ObjectItem[] = [];
    this.members('}', () => {
      const key = this.template();
      this.colon();
      items.push({ key, value: this.expression(depth + 1) });
    });
    return { kind: 'object', file, start, end: this.position, items };
  }

  private template(): Expression {
    this.peek();
    const { file, position: start } = this;
    const text = this.string();
    const range = { file, start, end: this.position };
    if (!this.templates || !/[$%]\{/.test(text)) return { kind: 'literal', ...range, value: stringValue(text) };
    try {
      const template = readTemplate(new ExpressionParser({ path: file.path, text }), 'bare');
      relocate(template, range, range.end - start - 2 === text.length);
      return { ...template, ...range };
    } catch (error) {
      if (!(error instanceof DiagnosticError)) throw error;
      return { kind: 'invalid', ...range, summary: error.diagnostic.summary, detail: error.diagnostic.detail };
    }
  }
}

/** Moves nodes from a decoded string to its place in the file. Escapes shift offsets, so with them each node spans the whole string. */
function relocate(root: Expression, string: SourceRange, exact: boolean): void {
  walkExpression(root, (node) => {
    Object.assign(node, exact ? { file: string.file, start: string.start + 1 + node.start, end: string.start + 1 + node.end } : string);
  });
}
