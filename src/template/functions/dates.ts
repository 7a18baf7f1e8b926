import { parseDuration } from '../../hcl/functions/go/time.js';
import { fn, type TemplateFunctions } from '../function.js';
import { formatTime, parseTime } from '../time/layout.js';
import { formatDuration, GoTime, nanosPerSecond } from '../time/time.js';
import { localZone, namedZone, wallClock } from '../time/zone.js';
import { typeName, type TemplateValue } from '../value.js';
import { toInt } from './convert.js';
import { withMustForms } from './variants.js';

const dateInZone = fn(['string', 'any', 'string'], formatIn);
const dateModify = fn(['string', 'any'], (change, time) => asTime(time).add(durationOrZero(change)));
const mustDateModify = fn(['string', 'any'], (change, time) => asTime(time).add(parseDuration(change)));

export const dateFunctions: TemplateFunctions = {
  now: fn([], now),
  date: fn(['string', 'any'], (layout, time) => formatIn(layout, time, 'Local')),
  dateInZone,
  date_in_zone: dateInZone,
  htmlDate: fn(['any'], (time) => formatIn('2006-01-02', time, 'Local')),
  htmlDateInZone: fn(['any', 'string'], (time, zone) => formatIn('2006-01-02', time, zone)),
  dateModify,
  date_modify: dateModify,
  mustDateModify,
  must_date_modify: mustDateModify,
  unixEpoch: fn(['any'], (time) => String(wallClock(asTime(time).moment).seconds)),
  ago: fn(['any'], (time) => formatDuration(BigInt(Math.round(Number(since(time)) / 1e9)) * nanosPerSecond)),
  duration: fn(['any'], (seconds) => formatDuration(toInt(seconds) * nanosPerSecond)),
  durationRound: fn(['any'], (value) =>
    roughly(typeof value === 'string' ? durationOrZero(value) : value instanceof GoTime ? since(value) : toInt(value)),
  ),
  ...withMustForms({ toDate: fn(['string', 'string'], toDate) }, { toDate: GoTime.zero }),
};

function now(): GoTime {
  return GoTime.fromMillis(Date.now());
}

function asTime(value: TemplateValue): GoTime {
  if (value instanceof GoTime) return value;
  throw new Error(`wrong type for value; expected time.Time; got ${typeName(value)}`);
}

/** An int counts seconds since 1970. Anything else that is no time means now. */
function epochNanosOf(value: TemplateValue): bigint {
  return typeof value === 'bigint' ? value * nanosPerSecond : (value instanceof GoTime ? value : now()).moment.epochNanos;
}

function since(time: TemplateValue): bigint {
  return epochNanosOf(null) - epochNanosOf(time);
}

function formatIn(layout: string, time: TemplateValue, zone: string): string {
  return formatTime(layout, { epochNanos: epochNanosOf(time), zone: namedZone(zone) });
}

function toDate(layout: string, text: string): GoTime {
  const moment = parseTime(layout, text, localZone);
  if (!moment) throw new Error(`cannot parse "${text}" as a time of the form "${layout}"`);
  return new GoTime(moment);
}

function durationOrZero(text: string): bigint {
  try {
    return parseDuration(text);
  } catch {
    return 0n;
  }
}

const roughUnits = [['y', 365 * 86_400], ['mo', 30 * 86_400], ['d', 86_400], ['h', 3600], ['m', 60], ['s', 1]] as const;

function roughly(nanos: bigint): string {
  const seconds = Math.abs(Number(nanos)) / 1e9;
  const unit = roughUnits.find(([, size]) => seconds > size);
  return unit ? `${Math.floor(seconds / unit[1])}${unit[0]}` : '0s';
}
