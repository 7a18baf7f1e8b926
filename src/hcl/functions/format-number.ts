// The numeric verbs of `format`, computed from a number's exact binary value.
import { formatNum, isWholeNum, numToBigInt, ValueError, type Num } from '../value/index.js';

export interface Verb {
  readonly letter: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
}

/** 0.digits × 10^point, without zeros at either end of the digits. Zero has no digits. */
interface Decimal {
  readonly digits: string;
  readonly point: number;
}

const bases: Readonly<Record<string, readonly [radix: number, prefix: string]>> = { b: [2, '0b'], o: [8, '0'], x: [16, '0x'], X: [16, '0X'] };

export function formatIntegerVerb(verb: Verb, num: Num): string {
  if (!isWholeNum(num)) throw new ValueError('a whole number is required');
  const { letter, flags, precision } = verb;
  const value = numToBigInt(num);
  if (value === 0n && precision === 0) return '';
  const [radix, prefix] = bases[letter] ?? [10, ''];
  const digits = (value < 0n ? -value : value).toString(radix).padStart(precision ?? 0, '0');
  const head = signOf(value < 0n, flags) + (flags.includes('#') ? prefix : '');
  return align(head, letter === 'X' ? digits.toUpperCase() : digits, verb, precision === undefined && !flags.includes('-'));
}

export function formatFloatVerb(verb: Verb, num: Num): string {
  const { letter, flags, precision } = verb;
  const text = formatNum(num);
  if (text.endsWith('Inf')) return align(signOf(num === -Infinity, flags) || '+', 'Inf', verb, false);
  const body = notation(letter.toLowerCase(), precision, num);
  return align(signOf(text.startsWith('-'), flags), letter === 'E' || letter === 'G' ? body.toUpperCase() : body, verb, true);
}

/** What `%v` shows. */
export function generalNotation(num: Num): string {
  return formatFloatVerb({ letter: 'g', flags: '', width: 0, precision: undefined }, num);
}

function notation(letter: string, precision: number | undefined, num: Num): string {
  if (letter === 'g') {
    const significant = precision === undefined ? undefined : Math.max(1, precision);
    const decimal = significant === undefined ? shortestDecimal(num) : round(exactDecimal(num), significant);
    const { digits, point } = decimal;
    const isLarge = point > (significant ?? 6);
    return point < -3 || isLarge ? scientific(decimal, digits.length - 1) : fixed(decimal, Math.max(0, digits.length - point));
  }
  const [exact, places] = [exactDecimal(num), precision ?? 6];
  return letter === 'e' ? scientific(round(exact, places + 1), places) : fixed(round(exact, exact.point + places), places);
}

function fixed({ digits, point }: Decimal, places: number): string {
  const whole = point > 0 ? digits.slice(0, point).padEnd(point, '0') : '0';
  const fraction = point >= 0 ? digits.slice(point) : '0'.repeat(-point) + digits;
  return places === 0 ? whole : `${whole}.${fraction.padEnd(places, '0')}`;
}

function scientific({ digits, point }: Decimal, places: number): string {
  const exponent = digits === '' ? 0 : point - 1;
  return `${fixed({ digits, point: 1 }, places)}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function exactDecimal(num: Num): Decimal {
  if (typeof num === 'number' || num.exponent >= 0) return decimalOf(numToBigInt(num), 0);
  return decimalOf(num.mantissa * 5n ** BigInt(-num.exponent), num.exponent);
}

function shortestDecimal(num: Num): Decimal {
  const [whole = '', fraction = ''] = formatNum(num).split('.');
  return decimalOf(BigInt(whole + fraction), -fraction.length);
}

function decimalOf(value: bigint, exponent: number): Decimal {
  if (value === 0n) return { digits: '', point: 0 };
  const text = (value < 0n ? -value : value).toString();
  let end = text.length;
  while (text[end - 1] === '0') end--;
  return { digits: text.slice(0, end), point: text.length + exponent };
}

/** To this many digits, a tie going to the even one. */
function round(decimal: Decimal, count: number): Decimal {
  const { digits, point } = decimal;
  if (count >= digits.length) return decimal;
  if (count < 0) return decimalOf(0n, 0);
  const [kept, dropped] = [BigInt(digits.slice(0, count)), digits.slice(count)];
  const goesUp = dropped === '5' ? kept % 2n === 1n : dropped > '5';
  return decimalOf(goesUp ? kept + 1n : kept, point - count);
}

function signOf(negative: boolean, flags: string): string {
  return negative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
}

function align(head: string, body: string, { flags, width }: Verb, allowZeros: boolean): string {
  if (allowZeros && flags.includes('0')) return head + body.padStart(width - head.length, '0');
  return flags.includes('-') ? (head + body).padEnd(width) : (head + body).padStart(width);
}
