import { LineCounter, parseAllDocuments, visit, type Document, type YAMLError } from 'yaml';
import { TfoError } from '../host/errors.js';

interface Parsed {
  readonly document: Document | undefined;
  readonly lines: LineCounter;
}

/** Characters that may be parsed again while mending a text. */
const mendingBudget = 2_000_000;

/**
 * The first document, with every scalar left as text. Go's parser does not mind how the later lines of a quoted string
 * or a flow collection are indented, and real files rely on that, so such lines are indented until the text parses.
 */
export function parseDocument(text: string, name: string): Parsed {
  const first = parse(text);
  let [current, parsed] = [text, first];
  for (let spent = 0; spent < mendingBudget; spent += current.length + 5000) {
    const error = parsed.document?.errors[0];
    if (!error) return parsed;
    const at = shallowLine(current, error);
    if (at === undefined) break;
    current = `${current.slice(0, at)}${' '.repeat(16)}${current.slice(at)}`;
    parsed = parse(current);
  }
  const error = first.document!.errors[0]!;
  let [at] = error.pos;
  // A missing quote is noticed where the string ends, which may be the end of the file.
  if (error.code === 'MISSING_CHAR') visit(first.document!, { Scalar: (_, { range }) => void (range?.[1] === error.pos[0] && (at = range[0])) });
  const { line } = first.lines.linePos(at);
  const hint = text.split('\n')[line - 1]?.includes('\u00a0') ? ' This line has a non-breaking space.' : '';
  throw new TfoError(`${name}:${line}: invalid YAML: ${error.message}.${hint}`);
}

function parse(text: string): Parsed {
  const lines = new LineCounter();
  return { lines, document: parseAllDocuments(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, lineCounter: lines })[0] };
}

/** The start of the line whose indentation ended a string or a collection too early. */
function shallowLine(text: string, { message, pos: [at] }: YAMLError): number | undefined {
  if (!/^Missing closing .quote|must be sufficiently indented/.test(message)) return undefined;
  const offset = text.slice(at).search(/\S/);
  return offset < 0 ? undefined : text.lastIndexOf('\n', at + offset) + 1;
}
