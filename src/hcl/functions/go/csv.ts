import { ValueError } from '../../value/index.js';

/** RFC 4180 as Go reads it: empty lines are skipped, CRLF becomes LF, and every row has as many fields as the first. */
export function parseCsv(source: string): string[][] {
  const text = source.replace(/\r(?=\n|$)/g, '');
  const rows: string[][] = [];
  let at = 0;

  const fail = (cause: string): never => {
    throw new ValueError(`CSV parse error on line ${text.slice(0, at).split('\n').length}: ${cause}`);
  };
  const atFieldEnd = (): boolean => at === text.length || text[at] === ',' || text[at] === '\n';
  const readField = (): string => {
    const start = at;
    if (text[at] !== '"') {
      for (; !atFieldEnd(); at++) if (text[at] === '"') fail('a field that holds " must be quoted');
      return text.slice(start, at);
    }
    do {
      const closing = text.indexOf('"', at + 1);
      if (closing < 0) fail('a quoted field is never closed');
      at = closing + 1;
    } while (text[at] === '"');
    if (!atFieldEnd()) fail('text follows the closing " of a field');
    return text.slice(start + 1, at - 1).replaceAll('""', '"');
  };

  for (; at < text.length; at++) {
    if (text[at] === '\n') continue;
    const row = [readField()];
    while (text[at] === ',') {
      at++;
      row.push(readField());
    }
    const expected = rows[0]?.length ?? row.length;
    if (row.length !== expected) fail(`the row has ${row.length} fields, but the header has ${expected}`);
    rows.push(row);
  }
  return rows;
}
