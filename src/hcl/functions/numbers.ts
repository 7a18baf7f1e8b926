import { limits } from '../../host/limits.js';
import { ArgumentError, type HclFunction } from '../eval/scope.js';
import {
  addNum, ceilNum, compareNum, convert, floorNum, isWholeNum, LimitError, listType, listValue, negateNum, NUMBER, numberValue, numFromDouble,
  numToDouble, signNum, ValueError, type Num, type NumberValue,
} from '../value/index.js';
import { defineFunction } from './define.js';
import { param, wrongType } from './parameters.js';

const longestRange = 1024;
const digitAlphabet = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

function unary(compute: (num: Num) => Num): HclFunction {
  return defineFunction({ params: [param.number('num')], result: NUMBER, body: ([num]) => numberValue(compute(num)) });
}

function inDoubles(second: string, compute: (a: number, b: number) => number): HclFunction {
  return defineFunction({
    params: [param.number('num'), param.number(second)],
    result: NUMBER,
    body: ([a, b]) => numberValue(numFromDouble(compute(numToDouble(a), numToDouble(b)))),
  });
}

function extreme(direction: 1 | -1): HclFunction {
  return defineFunction({
    params: [param.number('number'), param.variadic(param.number('numbers'))],
    result: NUMBER,
    body: ([first, others]) => numberValue(others.reduce((best, num) => (compareNum(num, best) * direction > 0 ? num : best), first)),
  });
}

export const numberFunctions = {
  abs: unary((num) => (signNum(num) < 0 || Object.is(num, -0) ? negateNum(num) : num)),
  ceil: unary((num) => addNum(ceilNum(num), 0)),
  floor: unary((num) => addNum(floorNum(num), 0)),
  signum: unary((num) => {
    if (!isWholeNum(num)) throw new ArgumentError(0, 'a whole number is required');
    return signNum(num);
  }),
  log: inDoubles('base', (num, base) => Math.log(num) / Math.log(base)),
  pow: inDoubles('power', power),
  max: extreme(1),
  min: extreme(-1),

  parseint: defineFunction({
    params: [param.value('number'), param.integer('base')],
    result: NUMBER,
    body([text, base]) {
      if (text.kind !== 'string') throw new ArgumentError(0, wrongType('a string', text).message);
      if (base < 2 || base > digitAlphabet.length) throw new ArgumentError(1, `it must be between 2 and ${digitAlphabet.length}`);
      if (text.value.length > limits.numberDigits) {
        throw new LimitError(`the number has more than ${limits.numberDigits} digits, which is the limit`);
      }
      const unsigned = text.value.replace(/^[+-]/, '');
      const digits = Array.from(unsigned, (char) => digitAlphabet.indexOf(base <= 36 && char <= 'Z' ? char.toLowerCase() : char));
      if (digits.length === 0 || digits.some((digit) => digit < 0 || digit >= base)) {
        throw new ArgumentError(0, `cannot parse ${JSON.stringify(text.value)} as a base ${base} integer`);
      }
      const size = digits.reduce((total, digit) => total * BigInt(base) + BigInt(digit), 0n);
      return numberValue(text.value.startsWith('-') ? -size : size);
    },
  }),

  sum: defineFunction({
    params: [param.sequence('list')],
    result: NUMBER,
    body([{ items }]) {
      if (items.length === 0 || items.some((item) => item.kind === 'null')) {
        throw new ArgumentError(0, 'it must hold at least one number and no null');
      }
      return numberValue(items.map((item) => (convert(item, NUMBER) as NumberValue).value).reduce((total, num) => addNum(total, num)));
    },
  }),

  range: defineFunction({
    params: [param.number('start'), param.optional(param.number('limit')), param.optional(param.number('step'))],
    result: listType(NUMBER),
    body([first, second, third]) {
      const [start, limit] = second === undefined ? [0, first] : [first, second];
      const step = third ?? (compareNum(limit, start) < 0 ? -1 : 1);
      const direction = signNum(step) || 1;
      if (compareNum(limit, start) * direction < 0) throw new ValueError('the step leads away from the limit');
      const items: NumberValue[] = [];
      for (let num = start; compareNum(limit, num) * direction > 0; num = addNum(num, step)) {
        if (items.length === longestRange) throw new ValueError(`the range would have more than ${longestRange} values, which is TF's limit`);
        items.push(numberValue(num));
      }
      return listValue(items, NUMBER);
    },
  }),
};

/** By repeated squaring, which rounds as TF does; `**` can differ in the last digit. */
function power(base: number, exponent: number): number {
  const plain = base ** exponent;
  const size = Math.abs(exponent);
  if (size === 0.5) return exponent > 0 ? Math.sqrt(base) : 1 / Math.sqrt(base);
  if (!(Math.abs(plain) > 1e-300 && Math.abs(plain) < 1e300) || !Number.isFinite(base) || size > 2 ** 53) return base === 1 ? 1 : plain;
  let whole = Math.round(size) - (size % 1 === 0.5 ? 1 : 0);
  let result = whole === size ? 1 : Math.exp((size - whole) * Math.log(base));
  for (let square = base; whole > 0; whole = Math.floor(whole / 2), square *= square) if (whole % 2 === 1) result *= square;
  return exponent < 0 ? 1 / result : result;
}
