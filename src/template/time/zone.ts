export interface Zone {
  /** The zone's abbreviation and its distance from UTC in seconds, at a moment. */
  at(epochSeconds: number): { readonly name: string; readonly offset: number };
}

export interface Moment {
  readonly epochNanos: bigint;
  readonly zone: Zone;
}

export function fixedZone(name: string, offset: number): Zone {
  return { at: () => ({ name, offset }) };
}

export const utc: Zone = fixedZone('UTC', 0);

export const localZone: Zone = { at: (seconds) => lookUp(undefined, seconds) };

/** An IANA name or "Local". Any other is UTC. */
export function namedZone(name: string): Zone {
  if (name === 'Local') return localZone;
  try {
    lookUp(name, 0);
    return { at: (seconds) => lookUp(name, seconds) };
  } catch {
    return utc;
  }
}

// Each locale knows the abbreviations of its own part of the world only.
const locales = ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-NZ', 'en-ZA', 'ja-JP'];
const formats = new Map<string, Intl.DateTimeFormat>();

function lookUp(timeZone: string | undefined, seconds: number): ReturnType<Zone['at']> {
  const spell = (locale: string, timeZoneName: 'short' | 'longOffset'): string => {
    const key = `${timeZone} ${locale} ${timeZoneName}`;
    if (!formats.has(key)) formats.set(key, new Intl.DateTimeFormat(locale, { timeZone, timeZoneName }));
    return formats.get(key)!.formatToParts(seconds * 1000).find((part) => part.type === 'timeZoneName')!.value;
  };
  const [, sign = '+', hours = '00', minutes = '00'] = /([+-])(\d\d):(\d\d)/.exec(spell('en-US', 'longOffset')) ?? [];
  const locale = locales.find((candidate) => /^[A-Z]+$/.test(spell(candidate, 'short')));
  return {
    name: locale ? spell(locale, 'short') : sign + hours + (minutes === '00' ? '' : minutes),
    offset: Number(`${sign}1`) * (Number(hours) * 3600 + Number(minutes) * 60),
  };
}

/** The moment at which a zone's clocks show what UTC's show at `wallSeconds`. */
export function fromWallClock(wallSeconds: number, nanos: bigint, zone: Zone): Moment {
  const offset = zone.at(wallSeconds - zone.at(wallSeconds).offset).offset;
  return { epochNanos: BigInt(wallSeconds - offset) * 1_000_000_000n + nanos, zone };
}

/** What the moment's clock shows, to be read with a Date's UTC methods. */
export function wallClock({ epochNanos, zone }: Moment): { date: Date; nanos: bigint; seconds: number; name: string; offset: number } {
  const nanos = ((epochNanos % 1_000_000_000n) + 1_000_000_000n) % 1_000_000_000n;
  const seconds = Number((epochNanos - nanos) / 1_000_000_000n);
  const { name, offset } = zone.at(seconds);
  return { date: new Date((seconds + offset) * 1000), nanos, seconds, name, offset };
}
