// Python's two ways to format text: `"%05d" % n` and `"{:>5}".format(n)`.
import { checkLength } from './limits.js';
import { asDict, asNumber, isNumeric, isTuple, repr, str, type Keywords, type Value } from './value.js';

export function percentFormat(pattern: string, given: Value): string {
  const queue = isTuple(given) ? [...given] : [given];
  const result = pattern.replace(
    /%(?:\((\w+)\))?([-+0 ]*)(\d*)(\.\d+)?(.)/g,
    (_, key: string | undefined, flags: string, width: string, digits = '', kind: string) => {
      if (kind === '%') return '%';
      if (key === undefined && queue.length === 0) throw new Error('not enough arguments for the format');
      const value = key === undefined ? queue.shift() : asDict(given).get(key);
      const isText = kind === 's' || kind === 'r';
      const align = flags.includes('-') ? '<' : flags.includes('0') && !isText ? '' : '>';
      const spec = `${align}${/[+ ]/.exec(flags)?.[0] ?? ''}${align ? '' : '0'}${width}${digits}${isText ? 's' : kind.replace('i', 'd')}`;
      return formatBySpec(kind === 'r' ? repr(value) : kind === 's' ? str(value) : value, spec);
    },
  );
  if (queue.length > 0 && !(given instanceof Map)) throw new Error('too many arguments for the format');
  return result;
}

export function braceFormat(pattern: string, args: readonly Value[], keywords: Keywords): string {
  let next = 0;
  return pattern.replace(/\{\{|\}\}|\{(\w*)(?:!([rs]))?(?::([^{}]*))?\}/g, (whole, key?: string, conversion?: string, spec = '') => {
    if (key === undefined) return whole[0]!;
    const value = key === '' ? args[next++] : /^\d+$/.test(key) ? args[Number(key)] : keywords.get(key);
    if (value === undefined) throw new Error(`the format has no argument for ${whole}`);
    return formatBySpec(conversion === 'r' ? repr(value) : value, spec);
  });
}

function formatBySpec(value: Value, spec: string): string {
  const parts = /^(?:(.)?([<>^]))?([+ ])?(0)?(\d*)([,_])?(?:\.(\d+))?([sdfexXob%])?$/.exec(spec);
  if (!parts) throw new Error(`the format "${spec}" is not supported`);
  const [, fill = ' ', align, sign = '', zero, widthText, separator, digits, kind] = parts;
  const width = checkLength(Number(widthText), 'text');
  if (kind === 's' || (kind === undefined && !isNumeric(value)))
    return pad(str(value).slice(0, digits ? Number(digits) : undefined), width, align ?? '<', fill);
  const plain = numberText(value, kind, Number(digits ?? 6));
  const magnitude = plain.replace(/^-/, '').replace(/^\d+/, (whole) => (separator ? whole.replace(/\B(?=(\d{3})+$)/g, separator) : whole));
  const prefix = plain.startsWith('-') ? '-' : sign;
  return zero && !align ? prefix + magnitude.padStart(width - prefix.length, '0') : pad(prefix + magnitude, width, align ?? '>', fill);
}

function numberText(value: Value, kind: string | undefined, digits: number): string {
  const number = asNumber(value);
  if (kind === undefined) return str(value);
  if (kind === 'f' || kind === '%') return kind === 'f' ? number.toFixed(digits) : `${(number * 100).toFixed(digits)}%`;
  if (kind === 'e') return number.toExponential(digits).replace(/e([+-])(\d)$/, 'e$10$2');
  const text = (typeof value === 'bigint' ? value : BigInt(Math.trunc(number))).toString({ d: 10, o: 8, b: 2 }[kind] ?? 16);
  return kind === 'X' ? text.toUpperCase() : text;
}

export function pad(text: string, width: number, align: string, fill = ' '): string {
  const gap = checkLength(Math.max(0, width - Array.from(text).length), 'text');
  const before = align === '<' ? 0 : align === '>' ? gap : Math.floor(gap / 2);
  return fill.repeat(before) + text + fill.repeat(gap - before);
}

/** `str.center` puts the odd space first when the width is odd. */
export function center(text: string, width: number, fill = ' '): string {
  return width % 2 === 1 && text.length % 2 === 0 && text.length < width ? fill + pad(text, width - 1, '^', fill) : pad(text, width, '^', fill);
}

export function strftime(pattern: string, moment: Date, utc: boolean): string {
  const date = utc ? moment : new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000);
  const [year, month, day, hour, minute, second, milli] = date.toISOString().split(/\D/) as [string, string, string, string, string, string, string];
  const word = (options: Intl.DateTimeFormatOptions): string => date.toLocaleString('en-US', { ...options, timeZone: 'UTC' });
  const offset = utc ? 0 : -moment.getTimezoneOffset();
  const fields: Record<string, () => string> = {
    Y: () => year,
    y: () => year.slice(2),
    m: () => month,
    d: () => day,
    H: () => hour,
    M: () => minute,
    S: () => second,
    f: () => `${milli}000`,
    I: () => String(Number(hour) % 12 || 12).padStart(2, '0'),
    p: () => (Number(hour) < 12 ? 'AM' : 'PM'),
    F: () => `${year}-${month}-${day}`,
    T: () => `${hour}:${minute}:${second}`,
    s: () => String(Math.floor(moment.getTime() / 1000)),
    '%': () => '%',
    B: () => word({ month: 'long' }),
    b: () => word({ month: 'short' }),
    A: () => word({ weekday: 'long' }),
    a: () => word({ weekday: 'short' }),
    z: () => (offset < 0 ? '-' : '+') + String(Math.floor(Math.abs(offset) / 60) * 100 + (Math.abs(offset) % 60)).padStart(4, '0'),
  };
  return pattern.replace(/%(-?)(.)/g, (whole, bare: string, letter: string) => {
    const text = fields[letter]?.() ?? whole;
    return bare ? text.replace(/^0+(?=\d)/, '') : text;
  });
}
