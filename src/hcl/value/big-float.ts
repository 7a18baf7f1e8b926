// Binary floating point of any precision, rounding to nearest even. TF computes with 512 bits, and 1/3 shows it.

/** mantissa × 2^exponent, with an odd mantissa (or zero), so that equal numbers have equal fields. */
export interface BigFloat {
  readonly mantissa: bigint;
  readonly exponent: number;
  readonly precision: number;
}

export const FULL_PRECISION = 512;

export function roundFloat(mantissa: bigint, exponent: number, precision: number): BigFloat {
  if (mantissa === 0n) return { mantissa, exponent: 0, precision };
  let size = magnitude(mantissa);
  const excess = Math.max(0, bitLength(size) - precision);
  if (excess > 0) {
    const half = 1n << BigInt(excess - 1);
    const rest = size & (half * 2n - 1n);
    size >>= BigInt(excess);
    if (rest > half || (rest === half && (size & 1n) === 1n)) size += 1n;
  }
  const zeros = bitLength(size & -size) - 1;
  size >>= BigInt(zeros);
  return { mantissa: mantissa < 0n ? -size : size, exponent: exponent + excess + zeros, precision };
}

/** numerator / denominator × 2^exponent. */
export function roundQuotient(numerator: bigint, denominator: bigint, exponent: number, precision: number): BigFloat {
  const shift = Math.max(0, precision + 2 + bitLength(denominator) - bitLength(numerator));
  const scaled = magnitude(numerator) << BigInt(shift);
  const divisor = magnitude(denominator);
  // The lowest bit records a remainder, so that a near tie rounds the right way.
  const quotient = (scaled / divisor) * 2n + (scaled % divisor === 0n ? 0n : 1n);
  return roundFloat(numerator < 0n === denominator < 0n ? quotient : -quotient, exponent - shift - 1, precision);
}

/** Both mantissas, scaled to the smaller exponent. */
export function align(left: BigFloat, right: BigFloat): [left: bigint, right: bigint, exponent: number] {
  const exponent = Math.min(left.exponent, right.exponent);
  return [left.mantissa << BigInt(left.exponent - exponent), right.mantissa << BigInt(right.exponent - exponent), exponent];
}

/** The shortest decimal, without an exponent, that reads back as this number at its precision. */
export function formatFloat({ mantissa, exponent, precision }: BigFloat): string {
  const spare = precision + 1 - bitLength(mantissa);
  const scale = exponent - spare;
  // In units of half the last place, the numbers that round to this one lie within 1 of it.
  const unit = scale >= 0 ? 1n << BigInt(scale) : 5n ** BigInt(-scale);
  const exact = (magnitude(mantissa) << BigInt(spare)) * unit;
  const digits = shortestWithin(exact, spare > 1 ? unit : unit - 1n).toString();
  const sign = mantissa < 0n ? '-' : '';
  if (scale >= 0) return sign + digits;
  const padded = digits.padStart(1 - scale, '0');
  let end = padded.length;
  const point = end + scale;
  while (end > point && padded[end - 1] === '0') end--;
  return sign + padded.slice(0, point) + (end > point ? `.${padded.slice(point, end)}` : '');
}

/** The number with the most trailing zeros that is at most `slack` from `exact`. */
function shortestWithin(exact: bigint, slack: bigint): bigint {
  const nearest = (zeros: number): bigint => {
    const step = 10n ** BigInt(zeros);
    return ((exact + step / 2n) / step) * step;
  };
  let [fits, tooMany] = [0, exact.toString().length + 1];
  while (tooMany - fits > 1) {
    const zeros = (fits + tooMany) >> 1;
    if (magnitude(nearest(zeros) - exact) <= slack) fits = zeros;
    else tooMany = zeros;
  }
  return nearest(fits);
}

export function bitLength(value: bigint): number {
  if (value === 0n) return 0;
  const hex = magnitude(value).toString(16);
  return (hex.length - 1) * 4 + 32 - Math.clz32(Number.parseInt(hex[0]!, 16));
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}
