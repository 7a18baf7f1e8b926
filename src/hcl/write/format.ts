// The canonical layout. Only the spaces between tokens change: line breaks, comments and text stay as they are.
import { graphemes } from '../functions/go/unicode.js';
import { scanNative } from '../syntax/parse.js';
import { bracketChange, spaceBefore, type Token } from './spacing.js';

/** A line in up to three cells. The second and third are aligned with those of the lines around. */
interface Line {
  lead: string;
  assignment: string;
  comment: string;
  readonly ending: string;
}

/** Throws a DiagnosticError if the text is not valid native syntax. */
export function formatHcl(text: string, path: string): string {
  const finished: string[] = [];
  const lines: Line[] = [];
  const openBrackets: number[] = [];
  const openBraces: Token['type'][] = [];
  let tokens: Token[] = [];
  let lastEnd = 0;
  scanNative(text, path, (token) => {
    const { type, start, end } = token;
    if (type === 'newline' || type === 'end') {
      const line = layOut(tokens, type === 'end' ? ' '.repeat(start - lastEnd) : text.slice(start, end), text, openBrackets);
      // No alignment reaches across this line, and joined lines take far less memory.
      if (lines.push(line) > 1000 && !line.assignment && !line.comment) finished.push(alignedText(lines.splice(0)));
      tokens = [];
    } else {
      if (type === '{' || type === 'sequence') openBraces.push(type);
      const endsSequence = (type === '}' || type === '~}') && openBraces.pop() === 'sequence';
      tokens.push(endsSequence ? { type: 'sequence-end', start, end } : token);
    }
    lastEnd = end;
  });
  return finished.join('') + alignedText(lines);
}

function alignedText(lines: readonly Line[]): string {
  align(lines, 'assignment');
  align(lines, 'comment');
  return lines.map((line) => line.lead + line.assignment + line.comment + line.ending).join('');
}

function layOut(tokens: Token[], ending: string, text: string, openBrackets: number[]): Line {
  const last = tokens.at(-1);
  if (!last) return { lead: '', assignment: '', comment: '', ending };
  const trailing = tokens.length > 1 && last.type === 'comment' && (text[last.start + 1] !== '*' || text[last.start] === '#' || !ending.endsWith('\n'));
  if (trailing) tokens.pop();
  // A value that goes on over more lines is not aligned with its neighbours.
  const equals = tokens.findIndex((token, index) => index > 0 && token.type === '=');
  const assignment = equals > 0 && netBrackets(tokens.slice(equals)) === 0 ? tokens.splice(equals) : [];
  const heredoc = tokens.findIndex((token) => token.type === 'heredoc');
  const level = indentLevel(netBrackets(heredoc < 0 ? tokens : tokens.slice(0, heredoc)), openBrackets);
  const comment = trailing ? text.slice(last.start, last.end) : '';
  return { lead: '  '.repeat(level) + join(tokens, text), assignment: join(assignment, text), comment, ending };
}

function netBrackets(tokens: readonly Token[]): number {
  return tokens.reduce((net, token) => net + bracketChange(token.type), 0);
}

/** A line that opens brackets indents the next by one level, however many it opens. `open` holds the count for each level. */
function indentLevel(net: number, open: number[]): number {
  if (net > 0) return open.push(net) - 1;
  for (let closed = -net; closed > 0 && open.length > 0; ) {
    const innermost = open.pop()!;
    if (innermost > closed) open.push(innermost - closed);
    closed -= innermost;
  }
  return open.length;
}

function join(tokens: readonly Token[], text: string): string {
  return tokens.map(({ start, end }, index) => (index > 0 && spaceBefore(tokens, index, text) ? ' ' : '') + text.slice(start, end)).join('');
}

/** Starts the cell in one column throughout each run of lines that have it. */
function align(lines: readonly Line[], cell: 'assignment' | 'comment'): void {
  for (let start = 0; start < lines.length; start++) {
    const widths: number[] = [];
    for (let line = lines[start]; line?.[cell]; line = lines[start + widths.length]) {
      const isAlone = widths.length === 0 && !lines[start + 1]?.[cell];
      widths.push(isAlone ? 0 : columns(cell === 'comment' ? line.lead + line.assignment : line.lead));
    }
    const widest = widths.reduce((most, width) => Math.max(most, width), 0);
    for (const width of widths) {
      const line = lines[start++]!;
      line[cell] = ' '.repeat(widest - width + 1) + line[cell];
    }
  }
}

function columns(text: string): number {
  return /[^ -~]/.test(text) ? graphemes(text).length : text.length;
}
