import { RE2JS } from 're2js';
import { formatValue } from '../../template/format.js';
import type { TemplateValue } from '../../template/value.js';

/** Returns what is wrong with a value, if anything. */
export type Validation = (value: TemplateValue) => string | undefined;

const hostPattern = String.raw`(?:localhost|\[[\da-f:.]+\]|[\p{L}\d](?:[\p{L}\d_-]*\.)+[\p{L}\d-]+\.?)`;
// The reserved and retired codes that Unicode names besides those of ISO 3166.
const notCountries = new Set('AC AN BU CP CQ CS DD DG DY EA EU EZ FX HV IC NH NT QO QU RH SU TA TP UK UN VD XA XB XK YD YU ZR ZZ'.split(' '));

const namedRules = new Map<string, [demand: string, holds: (text: string) => boolean]>([
  ['alpha', ['hold only English letters', (text) => /^[a-z]+$/i.test(text)]],
  ['alphanumeric', ['hold only English letters and digits', (text) => /^[a-z\d]+$/i.test(text)]],
  ['digit', ['hold only digits', (text) => /^\d+$/.test(text)]],
  ['email', ['be an email address', (text) => /^[^\s@(),:;<>]+@(?:[\p{L}\d-]+\.)+\p{L}[\p{L}\d-]*$/u.test(text)]],
  [
    'url',
    [
      'be a URL',
      (text) =>
        new RegExp(String.raw`^(?:(?:https?|ftp|tcp|udp|wss?)://(?:[^\s@/]+@)?[\p{L}\d.[\]:_-]+|${hostPattern}(?::\d+)?)(?:[/?#]\S*)?$`, 'iu').test(
          text,
        ),
    ],
  ],
  [
    'semver',
    [
      'be a semantic version such as 1.2.3',
      (text) => /^v?(0|[1-9]\d*)(\.(0|[1-9]\d*)){2}(-[\da-z-]+(\.[\da-z-]+)*)?(\+[\da-z-]+(\.[\da-z-]+)*)?$/i.test(text),
    ],
  ],
  [
    'countrycode2',
    [
      'be a two-letter country code',
      (text) => /^[A-Z]{2}$/.test(text) && !notCountries.has(text) && new Intl.DisplayNames('en', { type: 'region' }).of(text) !== text,
    ],
  ],
]);

/** Takes the spellings of old and new releases. Throws if the rule is unknown. Only `required` objects to an empty value. */
export function parseValidation(written: string): Validation {
  const rule = written.trim();
  if (rule.toLowerCase() === 'required') return (value) => (sizeOf(value) === 0 ? 'it must not be empty' : undefined);
  const check =
    (demand: string, holds: (value: TemplateValue) => boolean): Validation =>
    (value) =>
      sizeOf(value) === 0 || holds(value) ? undefined : `it must ${demand}`;

  const [, least, most] = (/^length-(\d+)-(\d+)$/i.exec(rule) ?? /^length\(\s*(\d+)\s*,\s*(\d+)\s*\)$/i.exec(rule) ?? []).map(Number);
  if (least !== undefined && most !== undefined) {
    if (least > most && most !== 0) throw new Error(`in ${rule}, the first number is above the second`);
    return check(`have a length from ${least} to ${most}`, (value) => sizeOf(value) >= least && (most === 0 || sizeOf(value) <= most));
  }
  const quoted = /^regex\((.*)\)$/s.exec(rule)?.[1]?.trim();
  if (quoted !== undefined) {
    const source = /^`.*`$/s.test(quoted) ? quoted.slice(1, -1) : /^".*"$/s.test(quoted) ? quoted.slice(1, -1).replace(/\\(["\\])/g, '$1') : quoted;
    const pattern = RE2JS.compile(source);
    return check(`match ${source}`, (value) => pattern.matcher(formatValue(value)).find());
  }
  const [demand, holds] = namedRules.get(rule.toLowerCase()) ?? [];
  if (!demand || !holds)
    throw new Error(`"${rule}" is not a validation; there are required, length(MIN, MAX), regex("…"), ${[...namedRules.keys()].join(', ')}`);
  return check(demand, (value) => holds(formatValue(value)));
}

function sizeOf(value: TemplateValue): number {
  if (value instanceof Map) return value.size;
  return value === null ? 0 : Array.isArray(value) ? value.length : Array.from(formatValue(value)).length;
}
