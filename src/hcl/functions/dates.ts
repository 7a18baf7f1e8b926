import { NUMBER, STRING } from '../value/index.js';
import { defineFunction } from './define.js';
import { formatDate, formatTimestamp, parseDuration, parseTimestamp } from './go/time.js';
import { param } from './parameters.js';

export const dateFunctions = {
  timestamp: defineFunction({
    params: [],
    result: STRING,
    impure: true,
    body: () => formatTimestamp({ epochNanos: BigInt(Date.now()) * 1_000_000n, offsetMinutes: 0 }),
  }),

  formatdate: defineFunction({
    params: [param.string('format'), param.parsed('time', parseTimestamp)],
    result: STRING,
    body: ([format, instant]) => formatDate(format, instant),
  }),

  timeadd: defineFunction({
    params: [param.parsed('timestamp', parseTimestamp), param.parsed('duration', parseDuration)],
    result: STRING,
    body: ([instant, nanos]) => formatTimestamp({ ...instant, epochNanos: instant.epochNanos + nanos }),
  }),

  timecmp: defineFunction({
    params: [param.parsed('timestamp_a', parseTimestamp), param.parsed('timestamp_b', parseTimestamp)],
    result: NUMBER,
    body: ([a, b]) => Math.sign(Number(a.epochNanos - b.epochNanos)),
  }),
};
