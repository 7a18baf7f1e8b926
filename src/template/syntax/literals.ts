// Go's number, string and character literals. Each reader gives undefined for a text that is not one.

/** Reads 42, 0x2a, 0o52, 052 and 0b101010, with a sign and underscores, if it fits in 64 bits. */
export function parseIntLiteral(text: string): bigint | undefined {
  const match = text.length <= 200 ? /^([+-]?)(0x(?:_?[\da-f])+|0o?(?:_?[0-7])+|0b(?:_?[01])+|0|[1-9](?:_?\d)*)$/i.exec(text) : null;
  if (!match) return undefined;
  const magnitude = BigInt(match[2]!.replaceAll('_', '').replace(/^0(?=\d)/, '0o'));
  const value = match[1] === '-' ? -magnitude : magnitude;
  return BigInt.asIntN(64, value) === value ? value : undefined;
}

export function parseFloatLiteral(text: string): number | undefined {
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (/^nan$/i.test(text)) return NaN;
  const hex = /^([+-]?)0x([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)$/i.exec(text);
  const decimal = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  const value = hex ? parseInt(hex[1]! + hex[2]! + (hex[3] ?? ''), 16) * 2 ** (Number(hex[4]) - 4 * (hex[3]?.length ?? 0)) : decimal;
  return Number.isFinite(value) ? value : undefined;
}

export function parseNumberLiteral(text: string): bigint | number | undefined {
  return parseIntLiteral(text) ?? (/[.ep]/i.test(text) ? parseFloatLiteral(text.replace(/(?<=\d)_(?=\d)/g, '')) : undefined);
}

const escapes: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', '\\': '\\' };
const escapePattern = /((?:\\x[\da-fA-F]{2}|\\[0-3][0-7]{2})+)|\\u([\da-fA-F]{4})|\\U([\da-fA-F]{8})|\\([^])/g;

/** A character in single quotes is its code point. */
export function parseQuotedLiteral(text: string): string | bigint | undefined {
  const [quote, inner] = [text[0], text.slice(1, -1)];
  if (quote === '`') return inner.replaceAll('\r', '');
  let valid = true;
  const value = inner.replace(escapePattern, (_, bytes?: string, short?: string, long?: string, letter?: string) => {
    if (bytes) {
      const codes = bytes.slice(1).split('\\').map((code) => (code[0] === 'x' ? parseInt(code.slice(1), 16) : parseInt(code, 8)));
      return Buffer.from(codes).toString(quote === "'" ? 'latin1' : 'utf8');
    }
    const code = parseInt(short ?? long ?? '', 16);
    if (code < 0xd800 || (code > 0xdfff && code <= 0x10ffff)) return String.fromCodePoint(code);
    const plain = letter === quote ? quote : escapes[letter ?? ''];
    valid &&= plain !== undefined;
    return plain ?? '';
  });
  if (!valid) return undefined;
  if (quote === '"') return value;
  return /^[^]$/u.test(value) ? BigInt(value.codePointAt(0)!) : undefined;
}
