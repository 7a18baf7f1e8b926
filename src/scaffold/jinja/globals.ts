import { randomBytes } from 'node:crypto';
import { posix, sep } from 'node:path';
import { strftime } from './format.js';
import { checkLength } from './limits.js';
import { asNumber, def, dict, items, PyObject, str, type Callable, type Dict, type Keywords, type Value } from './value.js';

export const globals: Readonly<Record<string, Callable>> = {
  range: (args) => {
    const [start = 0, stop = 0, step = 1] = (args.length === 1 ? [0n, ...args] : args).map(asNumber);
    const length = Math.max(0, Math.ceil((stop - start) / step));
    checkLength(length, 'list');
    return Array.from({ length }, (_, index) => BigInt(start + index * step));
  },
  dict: collect,
  namespace: (args, keywords) => new PyObject(collect(args, keywords), '<Namespace>'),
  joiner: def('sep', (separator = ', ') => {
    let calls = 0;
    return () => (calls++ === 0 ? '' : separator);
  }),
  cycler: (values) => {
    let calls = 0;
    const next: Callable = () => values[calls++ % values.length];
    return new PyObject({ get: (name) => (name === 'next' ? next : name === 'current' ? values[calls % values.length] : undefined) }, '<Cycler>');
  },
  pathjoin: (parts, keywords) => {
    const mode = str(keywords.get('mode'));
    return posix.join(...parts.map(str)).replaceAll('/', mode === 'windows' ? '\\' : mode === 'native' ? sep : '/');
  },
  make_secret: () => randomBytes(64).toString('hex'),
  now: () => dateTime(new Date()),
  // What `{% now 'utc', '%Y' %}` calls.
  _now_tag: ([zone, pattern = '%Y-%m-%d']) => strftime(str(pattern), new Date(), str(zone).toLowerCase() === 'utc'),
};

function collect([first = []]: readonly Value[], keywords: Keywords): Dict {
  const pairs = first instanceof Map ? [...first] : items(first).map((pair) => items(pair) as [Value, Value]);
  return new Map([...pairs, ...keywords]);
}

function dateTime(moment: Date): PyObject {
  const format = (pattern: string): string => strftime(pattern, moment, true);
  const fields = Object.entries({ year: '%Y', month: '%m', day: '%d', hour: '%H', minute: '%M', second: '%S' });
  const members = dict({ strftime: ([pattern]) => format(str(pattern)), isoformat: () => format('%FT%T.%f'), date: () => format('%F') });
  for (const [name, pattern] of fields) members.set(name, BigInt(format(pattern)));
  return new PyObject(members, format('%F %T.%f'));
}
