// Go's time.Time and time.Duration, with the methods that templates call.
import { toInt } from '../functions/convert.js';
import { GoObject, type TemplateValue } from '../value.js';
import { dayNames, formatTime, monthNames, yearDay } from './layout.js';
import { fromWallClock, localZone, utc, wallClock, type Moment } from './zone.js';

export const nanosPerSecond = 1_000_000_000n;

export class GoTime extends GoObject {
  readonly typeName = 'time.Time';

  constructor(readonly moment: Moment) {
    super();
  }

  static fromMillis(millis: number): GoTime {
    return new GoTime({ epochNanos: BigInt(Math.floor(millis)) * 1_000_000n, zone: localZone });
  }

  static zero(): GoTime {
    return new GoTime({ epochNanos: -62_135_596_800n * nanosPerSecond, zone: utc });
  }

  add(nanos: bigint): GoTime {
    return new GoTime({ ...this.moment, epochNanos: this.moment.epochNanos + nanos });
  }

  member(name: string, args: readonly TemplateValue[]): TemplateValue | undefined {
    const { epochNanos, zone } = this.moment;
    const { date, nanos, seconds } = wallClock(this.moment);
    const [first] = args;
    if (first instanceof GoTime) {
      const gap = epochNanos - first.moment.epochNanos;
      return pick(name, { Before: gap < 0n, After: gap > 0n, Equal: gap === 0n, Compare: BigInt(Math.sign(Number(gap))), Sub: new GoDuration(gap) });
    }
    if (name === 'Format' && typeof first === 'string') return formatTime(first, this.moment);
    if (name === 'Add' && first !== undefined) return this.add(toInt(first));
    if (name === 'AddDate' && args.length === 3) {
      const [years = 0, months = 0, days = 0] = args.map((arg) => Number(toInt(arg)));
      date.setUTCFullYear(date.getUTCFullYear() + years, date.getUTCMonth() + months, date.getUTCDate() + days);
      return new GoTime(fromWallClock(date.getTime() / 1000, nanos, zone));
    }
    return pick(name, {
      Year: BigInt(date.getUTCFullYear()),
      Month: new NamedInt('time.Month', BigInt(date.getUTCMonth() + 1), monthNames[date.getUTCMonth()]!),
      Day: BigInt(date.getUTCDate()),
      Weekday: new NamedInt('time.Weekday', BigInt(date.getUTCDay()), dayNames[date.getUTCDay()]!),
      YearDay: BigInt(yearDay(date)),
      Hour: BigInt(date.getUTCHours()),
      Minute: BigInt(date.getUTCMinutes()),
      Second: BigInt(date.getUTCSeconds()),
      Nanosecond: nanos,
      Unix: BigInt(seconds),
      UnixMilli: epochNanos / 1_000_000n,
      UnixMicro: epochNanos / 1000n,
      UnixNano: epochNanos,
      UTC: new GoTime({ epochNanos, zone: utc }),
      Local: new GoTime({ epochNanos, zone: localZone }),
      IsZero: epochNanos === GoTime.zero().moment.epochNanos,
      String: this.toString(),
    });
  }

  toString(): string {
    return formatTime('2006-01-02 15:04:05.999999999 -0700 MST', this.moment);
  }

  override plain(): string {
    return formatTime('2006-01-02T15:04:05.999999999Z07:00', this.moment);
  }
}

class NamedInt extends GoObject {
  constructor(
    readonly typeName: string,
    readonly value: bigint,
    private readonly text: string,
  ) {
    super();
  }

  member(name: string): TemplateValue | undefined {
    return name === 'String' ? this.text : undefined;
  }

  toString(): string {
    return this.text;
  }

  override plain(): bigint {
    return this.value;
  }
}

class GoDuration extends NamedInt {
  constructor(nanos: bigint) {
    super('time.Duration', nanos, formatDuration(nanos));
  }

  override member(name: string): TemplateValue | undefined {
    const seconds = Number(this.value) / 1e9;
    return pick(name, { Hours: seconds / 3600, Minutes: seconds / 60, Seconds: seconds, Milliseconds: this.value / 1_000_000n }) ?? super.member(name);
  }
}

/** Such as "1h0m2.5s" or "300ms". */
export function formatDuration(nanos: bigint): string {
  if (nanos <= 0n) return nanos === 0n ? '0s' : `-${formatDuration(-nanos)}`;
  for (const [unit, size] of [['ns', 1], ['µs', 1e3], ['ms', 1e6]] as const) if (nanos < size * 1000) return `${Number(nanos) / size}${unit}`;
  const minutes = nanos / nanosPerSecond / 60n;
  const seconds = (Number(nanos % (60n * nanosPerSecond)) / 1e9).toFixed(9).replace(/\.?0+$/, '');
  return `${minutes >= 60n ? `${minutes / 60n}h` : ''}${minutes > 0n ? `${minutes % 60n}m` : ''}${seconds}s`;
}

function pick(name: string, members: Record<string, TemplateValue>): TemplateValue | undefined {
  return Object.hasOwn(members, name) ? members[name] : undefined;
}
