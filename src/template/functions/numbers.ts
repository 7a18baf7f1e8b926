import { formatValue } from '../format.js';
import { fn, type TemplateFunction, type TemplateFunctions } from '../function.js';
import { checkCount, spend } from '../limits.js';
import type { TemplateValue } from '../value.js';
import { toFloat, toInt } from './convert.js';

const largest = foldInts((left, right) => (right > left ? right : left));

export const numberFunctions: TemplateFunctions = {
  int: fn(['any'], toInt),
  int64: fn(['any'], toInt),
  float64: fn(['any'], toFloat),
  atoi: fn(['string'], (text) => (/^[+-]?\d+$/.test(text) ? toInt(text.replace(/(?<=^[+-]?)0+(?=\d)/, '')) : 0n)),
  toDecimal: fn(['any'], (value) => toInt(/^[+-]?[0-7]+$/.test(formatValue(value)) ? formatValue(value).replace(/\d/, '0$&') : null)),
  add: fn(['...any'], (...values) => wrapped(values.reduce<bigint>((sum, value) => sum + toInt(value), 0n))),
  add1: fn(['any'], (value) => wrapped(toInt(value) + 1n)),
  sub: fn(['any', 'any'], (left, right) => wrapped(toInt(left) - toInt(right))),
  mul: foldInts((left, right) => wrapped(left * right)),
  div: fn(['any', 'any'], (left, right) => wrapped(toInt(left) / divisor(toInt(right)))),
  mod: fn(['any', 'any'], (left, right) => toInt(left) % divisor(toInt(right))),
  max: largest,
  biggest: largest,
  min: foldInts((left, right) => (right < left ? right : left)),
  maxf: fn(['any', '...any'], (...values) => Math.max(...values.map(toFloat))),
  minf: fn(['any', '...any'], (...values) => Math.min(...values.map(toFloat))),
  addf: fn(['...any'], (...values) => foldDecimals([0n, ...values], addDecimals)),
  add1f: fn(['any'], (value) => foldDecimals([value, 1n], addDecimals)),
  subf: fn(['any', '...any'], (...values) => foldDecimals(values, (left, [digits, power]) => addDecimals(left, [-digits, power]))),
  mulf: fn(['any', '...any'], (...values) => foldDecimals(values, (left, right) => [left[0] * right[0], left[1] + right[1]])),
  divf: fn(['any', '...any'], (...values) => foldDecimals(values, divideDecimals)),
  ceil: fn(['any'], (value) => Math.ceil(toFloat(value))),
  floor: fn(['any'], (value) => Math.floor(toFloat(value))),
  round: fn(['any', 'int', '...float'], (value, places, threshold = 0.5) => {
    const scale = 10 ** Number(places);
    const scaled = toFloat(value) * scale;
    return (scaled % 1 >= threshold ? Math.ceil(scaled) : Math.floor(scaled)) / scale;
  }),
  randInt: fn(['int', 'int'], randomInt),
  until: fn(['int'], (count) => steps(0n, count, count < 0n ? -1n : 1n)),
  untilStep: fn(['int', 'int', 'int'], steps),
  seq: fn(['...int'], (...bounds) => {
    if (bounds.length === 0 || bounds.length > 3) return '';
    const [first, last] = [bounds.length === 1 ? 1n : bounds[0]!, bounds.at(-1)!];
    const direction = last < first ? -1n : 1n;
    return steps(first, last + direction, bounds.length === 3 ? bounds[1]! : direction).join(' ');
  }),
};

export function randomInt(least: bigint, bound: bigint): bigint {
  if (bound <= least) throw new Error('there is no number in the range');
  return least + BigInt(Math.floor(Math.random() * Number(bound - least)));
}

function wrapped(value: bigint): bigint {
  return BigInt.asIntN(64, value);
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw new Error('division by zero');
  return value;
}

function foldInts(combine: (left: bigint, right: bigint) => bigint): TemplateFunction {
  return fn(['any', '...any'], (...values) => values.map(toInt).reduce(combine));
}

function steps(start: bigint, stop: bigint, step: bigint): bigint[] {
  const count = step === 0n ? 0n : (stop - start + step - (step > 0n ? 1n : -1n)) / step;
  const length = checkCount(count > 0n ? count : 0n);
  spend(length);
  return Array.from({ length }, (_, index) => start + BigInt(index) * step);
}

// Sprig calculates with decimals, so that 0.1 + 0.2 is 0.3.
type Decimal = readonly [digits: bigint, power: number];

function foldDecimals(values: readonly TemplateValue[], combine: (left: Decimal, right: Decimal) => Decimal): number {
  const decimals = values.map(toFloat).map((value): Decimal => {
    if (!Number.isFinite(value)) throw new Error(`cannot calculate with ${formatValue(value)}`);
    const [mantissa = '', exponent] = value.toExponential().split('e');
    return [BigInt(mantissa.replace('.', '')), Number(exponent) - (mantissa.split('.')[1]?.length ?? 0)];
  });
  const [digits, power] = decimals.reduce(combine);
  return Number(`${digits}e${power}`);
}

function addDecimals(left: Decimal, right: Decimal): Decimal {
  const power = Math.min(left[1], right[1]);
  return [left[0] * 10n ** BigInt(left[1] - power) + right[0] * 10n ** BigInt(right[1] - power), power];
}

/** To 16 places, halves away from zero. */
function divideDecimals(left: Decimal, right: Decimal): Decimal {
  const shift = left[1] - right[1] + 17;
  const tenfold = (left[0] * 10n ** BigInt(Math.max(shift, 0))) / (divisor(right[0]) * 10n ** BigInt(Math.max(-shift, 0)));
  return [(tenfold + (tenfold < 0n ? -5n : 5n)) / 10n, -16];
}
