// Go's time layouts, which spell out the moment "Mon Jan 2 15:04:05 MST 2006".
import { utcMidnight } from '../../hcl/functions/go/time.js';
import { fixedZone, fromWallClock, utc, wallClock, type Moment, type Zone } from './zone.js';

export const monthNames = ['January', 'February', 'March', 'April', 'May', 'June', 'July', 'August', 'September', 'October', 'November', 'December'];
export const dayNames = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

const fieldPattern =
  /(January|Jan(?![a-z])|Monday|Mon(?![a-z])|MST|2006|002|0[1-6]|15|__2|_2(?!006)|[1-5]|PM|pm|[-Z]07(?::00:00|0000|:00|00)?|[.,](?:0+|9+)(?!\d))/;

export function formatTime(layout: string, moment: Moment): string {
  const { date, nanos, name, offset } = wallClock(moment);
  const [year, month, day, hour] = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate(), date.getUTCHours()];
  const numbers = [year % 100, month + 1, day, hour % 12 || 12, date.getUTCMinutes(), date.getUTCSeconds(), year % 100];
  const spell = (field: string): string => {
    if (/^0?[1-6]$/.test(field)) return pad(numbers[Number(field)]!, field.length);
    if (field.startsWith('Jan')) return monthNames[month]!.slice(0, field === 'Jan' ? 3 : undefined);
    if (field.startsWith('Mon')) return dayNames[date.getUTCDay()]!.slice(0, field === 'Mon' ? 3 : undefined);
    if (/^[-Z]/.test(field)) return formatOffset(field, offset);
    if (/^[.,]/.test(field)) {
      const fraction = field[0] + pad(nanos, 9).slice(0, field.length - 1);
      return field[1] === '0' ? fraction : fraction.replace(/[.,]?0*$/, '');
    }
    if (field === 'MST') return name || formatOffset('-0700', offset);
    if (field === 'PM' || field === 'pm') return hour >= 12 ? field : field.replace('P', 'A').replace('p', 'a');
    const value = field === '2006' ? year : field === '15' ? hour : field === '_2' ? day : yearDay(date);
    return String(value).padStart(field.length, field[0] === '_' ? ' ' : '0');
  };
  return layout.split(fieldPattern).map((part, index) => (index % 2 ? spell(part) : part)).join('');
}

export function yearDay(date: Date): number {
  return Math.floor((date.getTime() - utcMidnight(date.getUTCFullYear(), 1, 1)!) / 86_400_000) + 1;
}

function pad(value: number | bigint, width: number): string {
  return String(value).padStart(width, '0');
}

function formatOffset(field: string, offset: number): string {
  if (field[0] === 'Z' && offset === 0) return 'Z';
  const size = Math.abs(offset);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60];
  return (offset < 0 ? '-' : '+') + field.slice(1).replace(/\d\d/g, () => pad(parts.shift()!, 2));
}

/** `zone` is for a text that names none. Undefined when the text does not fit the layout. */
export function parseTime(layout: string, text: string, zone: Zone): Moment | undefined {
  const found = readFields(layout, text);
  if (!found) return undefined;
  const read = (...fields: string[]): string | undefined => fields.map((field) => found.get(field)).find((value) => value !== undefined);
  const number = (fallback: number, ...fields: string[]): number => Number(read(...fields) ?? fallback);
  const [shortYear, monthName, half] = [number(NaN, '06'), read('January', 'Jan')?.toLowerCase(), read('PM', 'pm')?.toUpperCase()];
  const year = number(Number.isNaN(shortYear) ? 0 : shortYear + (shortYear >= 69 ? 1900 : 2000), '2006');
  const month = number(monthName ? monthNames.findIndex((name) => name.toLowerCase().startsWith(monthName)) + 1 : 1, '01', '1');
  const [hour, minute, second] = [number(0, '15', '03', '3'), number(0, '04', '4'), number(0, '05', '5')];
  const midnight = utcMidnight(year, month, number(1, '02', '2', '_2'));
  if (midnight === undefined || hour > 23 || number(0, '03', '3') > 12 || minute > 59 || second > 59) return undefined;
  const hours =
    (half ? (hour % 12) + (half === 'PM' ? 12 : 0) : hour) + (read('01', '1', 'Jan', 'January') ? 0 : (number(1, '002', '__2') - 1) * 24);
  const wall = midnight / 1000 + hours * 3600 + minute * 60 + second;
  return fromWallClock(wall, BigInt((read('.') ?? '').slice(1, 10).padEnd(9, '0')), zoneOf(read('Z'), read('MST'), zone, wall));
}

function zoneOf(offsetText: string | undefined, name: string | undefined, fallback: Zone, wall: number): Zone {
  if (offsetText === 'Z' || name === 'UTC') return utc;
  const usual = fallback.at(wall);
  if (offsetText === undefined) return name === undefined || name === usual.name ? fallback : fixedZone(name, 0);
  const [hours = 0, minutes = 0, seconds = 0] = offsetText.match(/\d\d/g)!.map(Number);
  const offset = Number(`${offsetText[0]}1`) * (hours * 3600 + minutes * 60 + seconds);
  return offset === usual.offset && (name ?? usual.name) === usual.name ? fallback : fixedZone(name ?? '', offset);
}

/** The text of each field, with every kind of offset under "Z" and of fraction under ".". */
function readFields(layout: string, text: string): Map<string, string> | undefined {
  const found = new Map<string, string>();
  let rest = text;
  const take = (key: string, pattern: string): boolean => {
    const match = new RegExp(`^(?:${pattern})`, key === 'MST' ? '' : 'i').exec(rest)?.[0];
    if (match) found.set(key, match);
    rest = rest.slice(match?.length ?? 0);
    return match !== undefined;
  };
  const parts = layout.split(fieldPattern);
  for (const [index, part] of parts.entries()) {
    if (index % 2 === 0) {
      if (!rest.startsWith(part)) return undefined;
      rest = rest.slice(part.length);
    } else if (!take(/^[-Z]/.test(part) ? 'Z' : /^[.,]/.test(part) ? '.' : part, patternOf(part))) {
      return undefined;
    } else if (/^0?5$/.test(part) && !/^[.,]/.test(parts[index + 2] ?? '')) {
      take('.', '[.,]\\d+');
    }
  }
  return rest === '' ? found : undefined;
}

function patternOf(field: string): string {
  if (/^(Jan|Mon)/.test(field)) return (field[0] === 'J' ? monthNames : dayNames).map((name) => (field.length === 3 ? name.slice(0, 3) : name)).join('|');
  if (/^[-Z]/.test(field)) return `${field[0] === 'Z' ? 'Z|' : ''}[+-]${field.slice(1).replace(/\d/g, '\\d')}`;
  if (/^[.,]/.test(field)) return field[1] === '0' ? `[.,]\\d{${field.length - 1}}` : '[.,]\\d+|';
  if (field[0] === '_') return ` *\\d{1,${field.length}}`;
  if (field === 'MST') return '[A-Z]{3,5}|[+-]\\d+';
  if (field === 'PM' || field === 'pm') return 'AM|PM';
  return field === '15' || field.length === 1 ? '\\d\\d?' : `\\d{${field.length}}`;
}
