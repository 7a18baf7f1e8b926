import { redefinedError } from './body.js';
import { ExpressionParser } from './expression-parser.js';
import { readTemplate } from './template.js';
import type { Attribute, Block, NativeBody } from './tree.js';

export class BodyParser extends ExpressionParser {
  wholeFile(): NativeBody {
    this.next();
    const body = this.body(0);
    if (!this.at('end')) this.fail('Argument or block definition required', 'This closing brace has no block to close.');
    return body;
  }

  /** Stops at the closing brace or at the end of the file. */
  private body(start: number): NativeBody {
    const attributes = new Map<string, Attribute>();
    const blocks: Block[] = [];
    while (!this.at('}') && !this.at('end')) {
      if (this.accept('newline')) continue;
      const { start: itemStart } = this;
      const name = this.itemName();
      if (this.at('=')) {
        const attribute = this.attribute(name, itemStart);
        const first = attributes.get(name);
        if (first) throw redefinedError(name, first, attribute);
        attributes.set(name, attribute);
        if (this.at(',')) this.fail('Unexpected comma after argument', 'Arguments are separated by line breaks, not commas.');
        this.endLine('Missing newline after argument', 'An argument definition must end with a line break.');
      } else {
        blocks.push(this.block(name, itemStart));
        this.endLine('Missing newline after block definition', 'A block definition must end with a line break.');
      }
    }
    return { kind: 'native', file: this.file, start, end: this.end, attributes, blocks };
  }

  private itemName(): string {
    if (this.at('"')) this.fail('Invalid argument name', 'Argument names must not be quoted.');
    return this.name('Argument or block definition required', 'An argument or a block is required here.');
  }

  private attribute(name: string, start: number): Attribute {
    this.next();
    const expression = this.expression();
    return { file: this.file, start, end: expression.end, name, expression };
  }

  private block(type: string, start: number): Block {
    const labels: string[] = [];
    while (this.at('name') || this.at('"')) labels.push(this.label());
    const { file, previousEnd: end, start: brace } = this;
    if (!this.accept('{')) {
      const advice = `To set an argument, write ${type} = followed by its value.`;
      if (labels.length === 0) this.fail('Argument or block definition required', advice, this.range(start, end));
      this.fail('Invalid block definition', 'A block\'s labels must be followed by "{" on the same line, with no equals sign.');
    }
    this.descend();
    const body = this.at('newline') || this.at('}') || this.at('end') ? this.body(brace) : this.singleLineBody(brace);
    this.ascend();
    if (!this.accept('}')) this.fail('Unclosed configuration block', 'The file ends before the brace that closes this block.', this.range(start, brace + 1));
    return { file, start, end, type, labels, body };
  }

  private label(): string {
    let label = this.tokenText();
    if (this.at('"')) {
      const template = readTemplate(this, 'quoted');
      if (template.kind !== 'literal' || template.value.kind !== 'string') {
        this.fail('Invalid string literal', 'A label must be constant: ${ } and %{ } are not allowed in it.', template);
      }
      label = template.value.value;
    }
    this.next();
    return label;
  }

  private singleLineBody(brace: number): NativeBody {
    const { start } = this;
    const name = this.itemName();
    if (!this.at('=')) this.fail('Argument definition required', 'A block on one line can hold only one argument, and no other block.');
    const attribute = this.attribute(name, start);
    if (!this.at('}') && !this.at('end')) {
      this.fail('Invalid single-argument block definition', 'A block that starts on the line of its brace must close there, after one argument.');
    }
    return { kind: 'native', file: this.file, start: brace, end: this.end, attributes: new Map([[name, attribute]]), blocks: [] };
  }

  private endLine(summary: string, detail: string): void {
    if (!this.at('end') && !this.accept('newline')) this.fail(summary, detail);
  }
}
