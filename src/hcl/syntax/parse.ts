// Entry points of the parsers. Each throws a DiagnosticError for the first fault; `path` is the name shown in it.
import { limits } from '../../host/limits.js';
import { DiagnosticError, type SourceFile } from '../diagnostics.js';
import { BodyParser } from './body-parser.js';
import { ExpressionParser } from './expression-parser.js';
import { JsonParser } from './json-parser.js';
import type { TokenListener } from './scanner.js';
import { readTemplate } from './template.js';
import type { Body, Expression, NativeBody } from './tree.js';

/** Reads the JSON form if the path ends in `.json`. The strings of a `.tfvars.json` file are not templates. */
export function parseFile(text: string, path: string): Body {
  if (!path.endsWith('.json')) return parseNative(text, path);
  return new JsonParser(sourceFile(text, path), !path.endsWith('.tfvars.json')).wholeFile();
}

export function parseNative(text: string, path: string): NativeBody {
  const parser = new BodyParser(sourceFile(text, path));
  // Where every line ends in CRLF, that is how the file was saved; among LF lines, a CR is content.
  parser.dropsCarriageReturns = text.includes('\r\n') && !/(?<!\r)\n/.test(text);
  return parser.wholeFile();
}

/** Checks native syntax and tells the listener of each token. */
export function scanNative(text: string, path: string, listener: TokenListener): void {
  const parser = new BodyParser(sourceFile(text, path), listener);
  parser.keepsItems = false;
  parser.wholeFile();
}

/** One expression, which may span lines. */
export function parseExpression(text: string, path: string): Expression {
  const parser = new ExpressionParser(sourceFile(text, path));
  parser.skipsNewlines = true;
  parser.next();
  const expression = parser.expression();
  if (!parser.at('end')) parser.fail('Extra characters after expression', 'The expression is complete, but more text follows it.');
  return expression;
}

/** The text of a template file. Its line endings are kept. */
export function parseTemplate(text: string, path: string): Expression {
  return readTemplate(new ExpressionParser(sourceFile(text, path)), 'bare');
}

function sourceFile(text: string, path: string): SourceFile {
  if (text.length <= limits.fileBytes) return { path, text };
  throw new DiagnosticError({ summary: 'File too large', detail: `${path} is larger than ${limits.fileBytes / 2 ** 20} MB, which is the limit.`, fatal: true });
}
