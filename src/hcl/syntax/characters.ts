// Explains characters that arrive by pasting from a document, or by habit from another language.
import { diagnosticError, type DiagnosticError, type SourceFile } from '../diagnostics.js';

const EXPLANATIONS: readonly (readonly [RegExp, string])[] = [
  [/[\u2018-\u201f\u00ab\u00bb]/, 'This is a curly quote, as word processors and chat tools write them. Use a straight double quote (").'],
  [/[\u00a0\u2007\u202f]/, 'This is a non-breaking space, which usually comes from pasting. Replace it with an ordinary space.'],
  [/[\u200b-\u200f\u2060\ufeff]/, 'This is an invisible character, which usually comes from pasting. Delete it.'],
  [/\r/, 'This is a carriage return without a line feed. Save the file with LF or CRLF line endings.'],
  [/\s/, 'This is an unusual kind of white space. Replace it with an ordinary space.'],
  [/[\u2010-\u2015\u2212]/, 'This is a typographic dash. Use a hyphen (-).'],
  [/'/, 'Single quotes are not valid. Use double quotes (") to enclose strings.'],
  [/`/, 'Backticks are not valid. For a string of several lines use a heredoc, such as <<EOT.'],
  [/;/, 'Semicolons are not valid. Separate arguments with line breaks, and the items of a collection with commas.'],
  [/[&|^~]/, 'There are no bitwise operators. The logical operators are &&, || and !.'],
  [/\$/, 'Interpolation with ${ } works only inside a quoted string. Elsewhere, write the expression alone.'],
];

export function invalidCharacter(file: SourceFile, start: number): DiagnosticError {
  const code = file.text.codePointAt(start)!;
  const char = String.fromCodePoint(code);
  const explanation = EXPLANATIONS.find(([pattern]) => pattern.test(char))?.[1] ?? 'This character is not used in the language.';
  const name = code > 32 && code < 127 ? '' : ` U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  return diagnosticError(`Invalid character${name}`, explanation, { file, start, end: start + char.length });
}
