// Go's ways to print a float64. JavaScript's own round halves up, where Go rounds them to even.

interface Decimal {
  /** Without leading or trailing zeros; empty for zero. */
  readonly digits: string;
  /** The value is 0.digits times ten to this. */
  readonly point: number;
}

/** Without a precision, uses the fewest digits that read back as the same number. */
export function formatFloat(value: number, style: 'e' | 'f' | 'g', precision?: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? '+Inf' : '-Inf';
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  const full = precision === undefined ? shortest(Math.abs(value)) : exact(Math.abs(value));
  if (style === 'f') return sign + fixed(precision === undefined ? full : round(full, full.point + precision), precision);
  if (style === 'e') return sign + scientific(precision === undefined ? full : round(full, precision + 1), precision);
  const significant = precision === undefined ? undefined : Math.max(precision, 1);
  const decimal = significant === undefined ? full : round(full, significant);
  const small = decimal.digits !== '' && decimal.point - 1 < -4;
  return sign + (small || decimal.point > (significant ?? 6) ? scientific(decimal) : fixed(decimal));
}

function decimalOf(digits: string, point: number): Decimal {
  const trimmed = digits.replace(/0+$/, '');
  return { digits: trimmed, point: trimmed === '' ? 0 : point };
}

function shortest(value: number): Decimal {
  const [mantissa, exponent] = value.toExponential().split('e');
  return decimalOf(mantissa!.replace('.', ''), Number(exponent) + 1);
}

function exact(value: number): Decimal {
  let [whole, halvings] = [value, 0];
  for (; !Number.isInteger(whole); halvings++) whole *= 2;
  const digits = (BigInt(whole) * 5n ** BigInt(halvings)).toString();
  return decimalOf(digits, digits.length - halvings);
}

function round(decimal: Decimal, kept: number): Decimal {
  const { digits, point } = decimal;
  if (kept >= digits.length) return decimal;
  if (kept < 0) return decimalOf('', 0);
  const [head, tail] = [digits.slice(0, kept), digits.slice(kept)];
  if (tail === '5' ? BigInt(head) % 2n === 0n : tail < '5') return decimalOf(head, point);
  const raised = (BigInt(head) + 1n).toString();
  return decimalOf(raised, point + raised.length - kept);
}

function fixed({ digits, point }: Decimal, places = Math.max(digits.length - point, 0)): string {
  const whole = point > 0 ? digits.slice(0, point).padEnd(point, '0') : '0';
  const fraction = point > 0 ? digits.slice(point) : '0'.repeat(-point) + digits;
  return places > 0 ? `${whole}.${fraction.padEnd(places, '0')}` : whole;
}

function scientific({ digits, point }: Decimal, places?: number): string {
  const exponent = digits === '' ? 0 : point - 1;
  return `${fixed({ digits, point: 1 }, places)}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}
