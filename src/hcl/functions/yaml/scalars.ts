// What a YAML scalar means to TF: YAML 1.2's numbers with YAML 1.1's booleans and timestamps.
import { convert, FALSE, NULL, numberValue, parseNum, STRING, stringValue, TRUE, ValueError, type Value } from '../../value/index.js';
import { formatTimestamp, parseTimestamp } from '../go/time.js';

const keyword = /^(?:(~|null|Null|NULL|)|([yY]|yes|Yes|YES|true|True|TRUE|on|On|ON)|([nN]|no|No|NO|false|False|FALSE|off|Off|OFF))$/;
const timestamp = /^(\d{4})-(\d\d?)-(\d\d?)(?:([Tt]| +)(\d\d?):(\d\d?):(\d\d?)(?:[.,]\d+)?(Z|[+-]\d\d:\d\d)?)?$/;

/** The value of a scalar without quotes or a tag. */
export function resolvePlain(text: string): Value {
  if (/^[-+.\d]/.test(text)) return resolveNumber(text) ?? stringValue(resolveTimestamp(text) ?? text);
  const match = text.length <= 5 ? keyword.exec(text) : null;
  return match ? (match[2] ? TRUE : match[3] ? FALSE : NULL) : stringValue(text);
}

/** TF resolves a block scalar like a plain one, and then makes the result a string. */
export function resolveBlock(text: string): Value {
  const value = resolvePlain(text);
  return value.kind === 'null' ? value : convert(value, STRING);
}

/** `tag` is the short name of a standard tag. Quotes win over it, as in TF. */
export function resolveTagged(tag: string, text: string, quoted: boolean): Value {
  if (tag === 'str' || tag === 'binary') return stringValue(text);
  if (tag === 'null' && text !== '') return NULL;
  const isNumeric = tag === 'int' || tag === 'float';
  if (!isNumeric && tag !== 'bool' && tag !== 'timestamp' && tag !== 'null') {
    throw new ValueError(`the tag ${JSON.stringify(tag)} is not supported`);
  }
  const value = isNumeric && /^0b[01]+$/.test(text) ? numberValue(BigInt(text)) : resolvePlain(isNumeric ? text.replaceAll('_', '') : text);
  if (value.kind === 'string' && !(tag === 'timestamp' && resolveTimestamp(text))) {
    throw new ValueError(`${JSON.stringify(text)} is not a valid ${tag}`);
  }
  return quoted ? stringValue(text) : value;
}

/** Keys are resolved like values and then made strings, so `on:` gives "true". */
export function keyText(key: Value): string {
  const text = key.kind === 'number' || key.kind === 'bool' ? convert(key, STRING) : key;
  if (text.kind !== 'string') throw new ValueError(`a mapping key must be a string, not ${key.kind === 'null' ? 'null' : 'a collection'}`);
  return text.value;
}

function resolveNumber(text: string): Value | undefined {
  if (/^0(o[0-7]+|x[\da-fA-F]+)$/.test(text)) return numberValue(BigInt(text));
  if (/^[-+]?\.(inf|Inf|INF)$/.test(text)) return numberValue(text.startsWith('-') ? -Infinity : Infinity);
  if (/^\.(nan|NaN|NAN)$/.test(text)) throw new ValueError('.nan is not a number that TF can hold');
  const num = /^[-+]?\.?\d/.test(text) ? parseNum(text) : undefined;
  return num === undefined ? undefined : numberValue(num);
}

function resolveTimestamp(text: string): string | undefined {
  const match = timestamp.exec(text);
  if (!match) return undefined;
  const [, year, month, day, separator = '', hour, minute, second, zone] = match;
  // A zone is required after "T" and not allowed after a space.
  if (/t/i.test(separator) !== (zone !== undefined)) return undefined;
  const two = (digits = '0'): string => digits.padStart(2, '0');
  try {
    return formatTimestamp(parseTimestamp(`${year}-${two(month)}-${two(day)}T${two(hour)}:${two(minute)}:${two(second)}${zone ?? 'Z'}`));
  } catch {
    return undefined;
  }
}
