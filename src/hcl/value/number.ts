// Exact numbers and their arithmetic.
import { limits } from '../../host/limits.js';
import { align, bitLength, formatFloat, FULL_PRECISION, roundFloat, roundQuotient, type BigFloat } from './big-float.js';
import { LimitError, ValueError } from './errors.js';

/** A JavaScript number only for a safe integer or an infinity; every other number is a BigFloat. */
export type Num = number | BigFloat;

const DOUBLE_PRECISION = 53;
const MAX_BITS = Math.ceil(limits.numberDigits * Math.log2(10));
const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

/** Reads decimal text such as `-1.5e3`; undefined if it is not a number. */
export function parseNum(text: string): Num | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return /^[+-]?[iI]nf$/.test(text) ? (text[0] === '-' ? -Infinity : Infinity) : undefined;
  const [, sign, whole = '', fraction = '', power] = match;
  if (whole === '' && fraction === '') return undefined;
  if (fraction === '' && power === undefined && whole.length < 16) return Number(text);
  const exponent = Number(power ?? 0) - fraction.length;
  if (Math.max(Math.abs(exponent), whole.length + fraction.length) > limits.numberDigits) throw outOfRange();
  const digits = BigInt((sign === '-' ? '-' : '') + whole + fraction);
  const scale = 10n ** BigInt(Math.abs(exponent));
  return exponent >= 0 ? numFromBigInt(digits * scale) : narrow(roundQuotient(digits, scale, 0, FULL_PRECISION));
}

/** Decimal text without an exponent, as TF prints it. */
export function formatNum(num: Num): string {
  if (typeof num !== 'number') return shortDecimal(num) ?? formatFloat(num);
  if (Number.isFinite(num)) return Object.is(num, -0) ? '-0' : String(num);
  return num > 0 ? '+Inf' : '-Inf';
}

export function numFromBigInt(value: bigint): Num {
  return narrow(roundFloat(value, 0, Math.max(FULL_PRECISION, bitLength(value))));
}

/** The exact binary value of a double, which is what `pow` and `log` give. */
export function numFromDouble(value: number): Num {
  if (Number.isNaN(value)) throw new ValueError('the result is not a number');
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return value;
  let [scaled, exponent] = [value, 0];
  for (; !Number.isInteger(scaled); exponent--) scaled *= 2;
  return roundFloat(BigInt(scaled), exponent, DOUBLE_PRECISION);
}

/** The nearest double. */
export function numToDouble(num: Num): number {
  return typeof num === 'number' ? num : Number(formatNum(num));
}

/** The whole part, rounding toward zero. */
export function numToBigInt(num: Num): bigint {
  const { mantissa, exponent } = widen(num);
  return exponent >= 0 ? mantissa << BigInt(exponent) : mantissa / (1n << BigInt(-exponent));
}

export function isWholeNum(num: Num): boolean {
  return typeof num === 'number' ? Number.isFinite(num) : num.exponent >= 0;
}

export function floorNum(num: Num): Num {
  return typeof num === 'number' || num.exponent >= 0 ? num : numFromBigInt(num.mantissa >> BigInt(-num.exponent));
}

export function ceilNum(num: Num): Num {
  return typeof num === 'number' || num.exponent >= 0 ? num : numFromBigInt(-(-num.mantissa >> BigInt(-num.exponent)));
}

export function signNum(num: Num): number {
  return typeof num === 'number' ? Math.sign(num) + 0 : num.mantissa < 0n ? -1 : 1;
}

export function negateNum(num: Num): Num {
  return typeof num === 'number' ? -num : { ...num, mantissa: -num.mantissa };
}

/** Negative, zero or positive, for sorting. */
export function compareNum(left: Num, right: Num): number {
  if (typeof left === 'number' && typeof right === 'number') return left < right ? -1 : left > right ? 1 : 0;
  if (isInfinite(left) || isInfinite(right)) return compareNum(infiniteOrSign(left), infiniteOrSign(right));
  const [a, b] = align(widen(left), widen(right));
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Fractions are equal when they print alike, so a double's 0.1 equals the literal 0.1. */
export function equalNum(left: Num, right: Num): boolean {
  if (typeof left === 'number' || typeof right === 'number') return left === right;
  return compareNum(left, right) === 0 || (left.precision !== right.precision && left.exponent < 0 && formatFloat(left) === formatFloat(right));
}

export function addNum(left: Num, right: Num): Num {
  if (typeof left === 'number' && typeof right === 'number' && Number.isSafeInteger(left + right)) return left + right;
  if (isInfinite(left) || isInfinite(right)) return defined(infiniteOrSign(left) + infiniteOrSign(right), "can't add infinities of opposite signs");
  const [a, b, exponent] = align(widen(left), widen(right));
  return narrow(roundFloat(a + b, exponent, commonPrecision(left, right)));
}

export function subtractNum(left: Num, right: Num): Num {
  return addNum(left, negateNum(right));
}

export function multiplyNum(left: Num, right: Num): Num {
  if (typeof left === 'number' && typeof right === 'number' && Number.isSafeInteger(left * right)) return left * right;
  if (isInfinite(left) || isInfinite(right)) return defined(infiniteOrSign(left) * infiniteOrSign(right), "can't multiply zero by infinity");
  const [a, b] = [widen(left), widen(right)];
  return narrow(roundFloat(a.mantissa * b.mantissa, a.exponent + b.exponent, FULL_PRECISION));
}

/** Dividing by zero gives an infinity, as in TF. */
export function divideNum(left: Num, right: Num): Num {
  if (right === 0 || isInfinite(left) || isInfinite(right)) {
    return defined(infiniteOrSign(left) / infiniteOrSign(right), "can't divide zero by zero or infinity by infinity");
  }
  if (typeof left === 'number' && typeof right === 'number' && left % right === 0) return left / right;
  const [a, b] = [widen(left), widen(right)];
  return narrow(roundQuotient(a.mantissa, b.mantissa, a.exponent - b.exponent, commonPrecision(left, right)));
}

/** The remainder has the sign of `left`; modulo zero gives `left`, as in TF. */
export function moduloNum(left: Num, right: Num): Num {
  if (isInfinite(left) || isInfinite(right)) return multiplyNum(left, right);
  if (right === 0) return left;
  if (typeof left === 'number' && typeof right === 'number') return (left % right) + 0;
  return subtractNum(left, multiplyNum(right, numFromBigInt(numToBigInt(divideNum(left, right)))));
}

/** Most fractions were written with a few digits, and a double finds those much faster than the exact search. */
function shortDecimal(float: BigFloat): string | undefined {
  const text = String(Number(float.mantissa) * 2 ** float.exponent);
  const guess = float.precision === FULL_PRECISION && /^-?\d+\.\d+$/.test(text) ? parseNum(text) : undefined;
  return typeof guess === 'object' && guess.mantissa === float.mantissa && guess.exponent === float.exponent ? text : undefined;
}

function widen(num: Num): BigFloat {
  if (typeof num !== 'number') return num;
  if (isInfinite(num)) throw new ValueError('a finite number is required');
  return { mantissa: BigInt(num), exponent: 0, precision: FULL_PRECISION };
}

function narrow(float: BigFloat): Num {
  const bits = bitLength(float.mantissa) + float.exponent;
  if (Math.abs(bits) > MAX_BITS) throw outOfRange();
  return float.exponent >= 0 && bits <= DOUBLE_PRECISION ? Number(float.mantissa << BigInt(float.exponent)) : float;
}

function commonPrecision(left: Num, right: Num): number {
  return Math.max(widen(left).precision, widen(right).precision);
}

function isInfinite(num: Num): boolean {
  return num === Infinity || num === -Infinity;
}

/** Beside an infinity or a zero divisor, only the sign of a finite number matters. */
function infiniteOrSign(num: Num): number {
  return typeof num === 'number' ? num : signNum(num);
}

function defined(result: number, problem: string): number {
  if (Number.isNaN(result)) throw new ValueError(problem);
  return result;
}

function outOfRange(): LimitError {
  return new LimitError(`the number has more than ${limits.numberDigits} digits, which is the limit`);
}
