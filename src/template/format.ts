// Go's package fmt.
import { formatFloat } from './float.js';
import { checkLength, visit } from './limits.js';
import { GoObject, sortedEntries, typeName, type TemplateValue } from './value.js';

interface Directive {
  readonly verb: string;
  readonly flags: string;
  readonly width?: number | undefined;
  readonly precision?: number | undefined;
}

/** `%v`. */
export function formatValue(value: TemplateValue): string {
  return typeof value === 'string' ? value : formatWith({ verb: 'v', flags: '' }, value, true);
}

/** Puts a space between operands when neither is a string. */
export function sprint(values: readonly TemplateValue[]): string {
  const spaced = (index: number): boolean => index > 0 && typeof values[index] !== 'string' && typeof values[index - 1] !== 'string';
  return values.map((value, index) => (spaced(index) ? ' ' : '') + formatValue(value)).join('');
}

const directivePattern = /%([-+# 0]*)(?:(?:\[(\d+)\])?(\*|\d+))?(?:(\.)(?:(?:\[(\d+)\])?(\*|\d+))?)?(?:\[(\d+)\])?([^]?)/gu;
const largestWidth = 1_000_000;

/** Faults show in the result, as in `%!d(string=x)`. */
export function sprintf(format: string, values: readonly TemplateValue[]): string {
  let [next, length, reordered] = [0, 0, false];
  const take = (index: string | undefined): TemplateValue | undefined => {
    if (index !== undefined) [next, reordered] = [Number(index) - 1, true];
    return next < values.length ? values[next++] : undefined;
  };
  const text = format.replace(directivePattern, (_, flags: string, ...parts: (string | undefined)[]) => {
    const [widthIndex, widthText, dot, precisionIndex, precisionText, index, verb] = parts;
    let faults = '';
    const size = (given: string | undefined, at: string | undefined, fault: string): number | undefined => {
      if (given === undefined) return undefined;
      const value = given === '*' ? take(at) : BigInt(given.slice(0, 20));
      if (typeof value === 'bigint' && Math.abs(Number(value)) <= largestWidth) return Number(value);
      faults += fault;
      return undefined;
    };
    const width = size(widthText, widthIndex, '%!(BADWIDTH)');
    const precision = dot ? size(precisionText ?? '0', precisionIndex, '%!(BADPREC)') : undefined;
    if (!verb) return `${faults}%!(NOVERB)`;
    if (verb === '%') return `${faults}%`;
    if (index !== undefined && values[Number(index) - 1] === undefined) {
      reordered = true;
      return `${faults}%!${verb}(BADINDEX)`;
    }
    const value = take(index);
    if (value === undefined) return `${faults}%!${verb}(MISSING)`;
    const directive =
      { verb, flags: width! < 0 ? `${flags}-` : flags, width: width && Math.abs(width), precision: precision! < 0 ? undefined : precision };
    const piece = verb === 'T' ? pad(directive, typeName(value)) : formatWith(directive, value, true);
    length = checkLength(length + piece.length);
    return faults + piece;
  });
  if (reordered || next >= values.length) return text;
  return `${text}%!(EXTRA ${values.slice(next).map(withType).join(', ')})`;
}

const namedEscapes: Readonly<Record<string, string>> = { '\x07': 'a', '\b': 'b', '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't', '\v': 'v' };

/** `%q`. */
export function quote(text: string, mark = '"', asciiOnly = false): string {
  const escaped = text.replace(asciiOnly ? /[^ -~]|["'\\]/gu : /[^\p{L}\p{M}\p{N}\p{P}\p{S} ]|["'\\]/gu, (character) => {
    if ('"\'\\'.includes(character)) return character === mark || character === '\\' ? `\\${character}` : character;
    const code = character.codePointAt(0)!;
    const [letter, digits] = code < 0x80 ? ['x', 2] : code <= 0xffff ? ['u', 4] : ['U', 8];
    return `\\${namedEscapes[character] ?? letter + code.toString(16).padStart(digits, '0')}`;
  });
  return mark + escaped + mark;
}

function withType(value: TemplateValue): string {
  return value === null ? '<nil>' : `${typeName(value)}=${formatValue(value)}`;
}

function formatWith(directive: Directive, value: TemplateValue, outermost = false): string {
  visit(value);
  const { verb, flags } = directive;
  const asCode = verb === 'v' && flags.includes('#');
  if (Array.isArray(value) || value instanceof Map) {
    const items = Array.isArray(value)
      ? value.map((item) => formatWith(directive, item))
      : sortedEntries(value).map(([key, item]) => `${formatWith(directive, key)}:${formatWith(directive, item)}`);
    return asCode ? `${typeName(value)}{${items.join(', ')}}` : `${Array.isArray(value) ? '' : 'map'}[${items.join(' ')}]`;
  }
  if (value === null && !outermost) return asCode ? 'interface {}(nil)' : '<nil>';
  const text =
    formatScalar(asCode && typeof value === 'string' ? { ...directive, verb: 'q', flags: flags.replaceAll('#', '') } : directive, value);
  if (directive.width || directive.precision) visit(text);
  return text ?? `%!${verb}(${withType(value)})`;
}

function formatScalar(directive: Directive, value: TemplateValue): string | undefined {
  const { verb } = directive;
  if (typeof value === 'bigint') return formatInt(directive, value);
  if (typeof value === 'string') return formatString(directive, value);
  if (value instanceof GoObject) return formatString(directive, value.toString()) ?? formatWith(directive, value.plain());
  if (typeof value !== 'number') return verb === 'v' || (verb === 't' && value !== null) ? pad(directive, String(value ?? '<nil>')) : undefined;
  if (!'veEfFgG'.includes(verb)) return undefined;
  const style = verb === 'v' ? 'g' : (verb.toLowerCase() as 'e' | 'f' | 'g');
  const text = formatFloat(value, style, directive.precision ?? (style === 'g' ? undefined : 6));
  if (!Number.isFinite(value)) return pad({ ...directive, flags: directive.flags.replaceAll('0', '') }, text);
  const digits = text.replace('-', (sign, at: number) => (at === 0 ? '' : sign));
  return signed(directive, text[0] === '-', '', verb === 'E' || verb === 'G' ? digits.toUpperCase() : digits);
}

const bases: Readonly<Record<string, readonly [radix: number, prefix: string]>> = {
  v: [10, ''], d: [10, ''], b: [2, '0b'], o: [8, '0'], O: [8, '0o'], x: [16, '0x'], X: [16, '0X'],
};

function formatInt(directive: Directive, value: bigint): string | undefined {
  const { verb, flags, precision } = directive;
  if (verb === 'c' || verb === 'q') {
    const character = String.fromCodePoint(value >= 0n && value <= 0x10ffffn ? Number(value) : 0xfffd);
    return pad(directive, verb === 'c' ? character : quote(character, "'", flags.includes('+')));
  }
  if (verb === 'U') return pad(directive, `U+${BigInt.asUintN(64, value).toString(16).toUpperCase().padStart(4, '0')}`);
  const base = bases[verb];
  if (!base) return undefined;
  const digits = precision === 0 && value === 0n ? '' : (value < 0n ? -value : value).toString(base[0]).padStart(precision ?? 0, '0');
  const spaced = precision === undefined ? directive : { ...directive, flags: flags.replaceAll('0', '') };
  return signed(spaced, value < 0n, flags.includes('#') || verb === 'O' ? base[1] : '', verb === 'X' ? digits.toUpperCase() : digits);
}

function formatString(directive: Directive, value: string): string | undefined {
  const { verb, flags, precision } = directive;
  if (verb === 'x' || verb === 'X') {
    const prefix = flags.includes('#') && value !== '' ? '0x' : '';
    const hex = Buffer.from(value).subarray(0, precision).toString('hex');
    const text = prefix + (flags.includes(' ') ? hex.replace(/..(?!$)/g, `$& ${prefix}`) : hex);
    return pad(directive, verb === 'X' ? text.toUpperCase() : text);
  }
  const text = precision === undefined ? value : Array.from(value.slice(0, precision * 2)).slice(0, precision).join('');
  if (verb !== 'q') return verb === 's' || verb === 'v' ? pad(directive, text) : undefined;
  return pad(directive, flags.includes('#') && !/[`\0-\b\n-\x1f\x7f]/.test(text) ? `\`${text}\`` : quote(text, '"', flags.includes('+')));
}

function signed(directive: Directive, negative: boolean, prefix: string, digits: string): string {
  const { verb, flags, width = 0 } = directive;
  const sign = negative ? '-' : flags.includes('+') && verb !== 'v' ? '+' : flags.includes(' ') ? ' ' : '';
  const filled = flags.includes('0') && !flags.includes('-') ? digits.padStart(width - sign.length, '0') : digits;
  return pad(directive, sign + prefix + filled);
}

function pad({ flags, width }: Directive, text: string): string {
  if (!width) return text;
  const missing = Math.max(width - Array.from(text.slice(0, width * 2)).length, 0);
  return flags.includes('-') ? text + ' '.repeat(missing) : (flags.includes('0') ? '0' : ' ').repeat(missing) + text;
}
