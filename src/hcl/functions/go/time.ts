// RFC 3339 timestamps and Go's durations, exact to the nanosecond.
import { ValueError } from '../../value/index.js';

export interface Instant {
  readonly epochNanos: bigint;
  readonly offsetMinutes: number;
}

const nanosPerSecond = 1_000_000_000n;
const timestampPattern = /^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d)(?:\.(\d+))?(?:Z|([+-])(\d\d):(\d\d))$/;

export function parseTimestamp(text: string): Instant {
  const match = timestampPattern.exec(text);
  if (!match) throw new ValueError(`${JSON.stringify(text)} is not a valid RFC 3339 timestamp, such as "2024-01-31T12:00:00Z"`);
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = match.slice(1, 7).map(Number);
  const [zoneHour, zoneMinute] = [Number(match[9] ?? 0), Number(match[10] ?? 0)];
  const midnight = utcMidnight(year, month, day);
  if (midnight === undefined || hour > 23 || minute > 59 || second > 59 || zoneHour > 23 || zoneMinute > 59) {
    throw new ValueError(`${JSON.stringify(text)} is not a valid RFC 3339 timestamp: a field is out of range`);
  }
  const offsetMinutes = (match[8] === '-' ? -1 : 1) * (zoneHour * 60 + zoneMinute);
  const seconds = midnight / 1000 + hour * 3600 + (minute - offsetMinutes) * 60 + second;
  return { epochNanos: BigInt(seconds) * nanosPerSecond + BigInt((match[7] ?? '').slice(0, 9).padEnd(9, '0')), offsetMinutes };
}

/** Milliseconds since the epoch, or undefined for a day that the calendar lacks. */
export function utcMidnight(year: number, month: number, day: number): number | undefined {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : undefined;
}

/** Whole seconds, in the instant's own zone. */
export function formatTimestamp(instant: Instant): string {
  return formatDate("YYYY-MM-DD'T'hh:mm:ssZ", instant);
}

const nanosPerUnit = new Map([
  ['ns', 1n],
  ['us', 1000n],
  ['\u00b5s', 1000n],
  ['\u03bcs', 1000n],
  ['ms', 1_000_000n],
  ['s', nanosPerSecond],
  ['m', 60n * nanosPerSecond],
  ['h', 3600n * nanosPerSecond],
]);

/** Nanoseconds in a duration such as "-1h30m" or "1.5s". */
export function parseDuration(text: string): bigint {
  const invalid = (): ValueError =>
    new ValueError(`${JSON.stringify(text)} is not a duration such as "1h30m"; the units are ns, us, ms, s, m and h`);
  const body = text.replace(/^[+-]/, '');
  if (body === '0') return 0n;
  if (body === '') throw invalid();
  const part = /(\d*)(?:\.(\d*))?([^\d.]*)/y;
  let total = 0n;
  while (part.lastIndex < body.length) {
    const [, whole = '', fraction = '', unit = ''] = part.exec(body) ?? [];
    const scale = nanosPerUnit.get(unit);
    if (scale === undefined || whole + fraction === '') throw invalid();
    total += (BigInt(whole + fraction) * scale) / 10n ** BigInt(fraction.length);
  }
  const signed = text.startsWith('-') ? -total : total;
  if (BigInt.asIntN(64, signed) !== signed) throw new ValueError(`the duration ${JSON.stringify(text)} is longer than 292 years`);
  return signed;
}

/** The notation of `formatdate`: runs of one letter are fields, and single quotes hold literal text. */
export function formatDate(format: string, instant: Instant): string {
  const fields = dateFields(instant);
  return format.replace(/''|'((?:[^']|'')*)('?)|([A-Za-z])\3*/g, (token, literal?: string, closing?: string) => {
    if (token === "''") return "'";
    if (literal !== undefined) {
      if (!closing) throw new ValueError("the date format has a ' that is never closed");
      return literal.replaceAll("''", "'");
    }
    if (!Object.hasOwn(fields, token)) throw new ValueError(`invalid date format verb "${token}"; put literal letters in single quotes`);
    return String(fields[token]);
  });
}

const months = ['January', 'February', 'March', 'April', 'May', 'June', 'July', 'August', 'September', 'October', 'November', 'December'];
const weekdays = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

function dateFields({ epochNanos, offsetMinutes }: Instant): Record<string, string | number> {
  const pad = (value: number, width = 2): string => (value < 0 ? '-' : '') + String(Math.abs(value)).padStart(width, '0');
  const seconds = epochNanos / nanosPerSecond - (epochNanos % nanosPerSecond < 0n ? 1n : 0n);
  const date = new Date((Number(seconds) + offsetMinutes * 60) * 1000);
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate()];
  const [hour, minute, second] = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
  const [monthName = '', dayName = ''] = [months[month], weekdays[date.getUTCDay()]];
  const zone = `${offsetMinutes < 0 ? '-' : '+'}${pad(Math.floor(Math.abs(offsetMinutes) / 60))}:${pad(Math.abs(offsetMinutes) % 60)}`;
  return {
    YYYY: pad(year, 4), YY: pad(year % 100),
    MMMM: monthName, MMM: monthName.slice(0, 3), MM: pad(month + 1), M: month + 1,
    DD: pad(day), D: day, EEEE: dayName, EEE: dayName.slice(0, 3),
    hh: pad(hour), h: hour, HH: pad(hour % 12 || 12), H: hour % 12 || 12,
    AA: hour < 12 ? 'AM' : 'PM', aa: hour < 12 ? 'am' : 'pm',
    mm: pad(minute), m: minute, ss: pad(second), s: second,
    ZZZZZ: zone, ZZZZ: zone.replace(':', ''), ZZZ: offsetMinutes === 0 ? 'UTC' : zone.replace(':', ''), Z: offsetMinutes === 0 ? 'Z' : zone,
  };
}
