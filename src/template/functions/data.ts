// Defaults, types and encodings.
import { errorMessage } from '../../host/errors.js';
import { fn, type TemplateFunctions } from '../function.js';
import { formatJson, parseJson } from '../json.js';
import { GoObject, isTrue, typeName, type TemplateValue } from '../value.js';
import { deepCopy, deepEqual } from './convert.js';
import { withMustForms } from './variants.js';

export const dataFunctions: TemplateFunctions = {
  default: fn(['any', '...any'], (fallback, given = null) => (isTrue(given) ? given : fallback)),
  empty: fn(['any'], (value) => !isTrue(value)),
  coalesce: fn(['...any'], (...values) => values.find(isTrue) ?? null),
  all: fn(['...any'], (...values) => values.every(isTrue)),
  any: fn(['...any'], (...values) => values.some(isTrue)),
  ternary: fn(['any', 'any', 'bool'], (yes, no, condition) => (condition ? yes : no)),
  fail: fn(['string'], (message) => {
    throw new Error(message);
  }),
  typeOf: fn(['any'], typeName),
  typeIs: fn(['string', 'any'], (name, value) => typeName(value) === name),
  typeIsLike: fn(['string', 'any'], (name, value) => [name, `*${name}`].includes(typeName(value))),
  kindOf: fn(['any'], kindOf),
  kindIs: fn(['string', 'any'], (name, value) => kindOf(value) === name),
  deepEqual: fn(['any', 'any'], deepEqual),
  ...withMustForms(
    {
      deepCopy: fn(['any'], deepCopy),
      fromJson: fn(['string'], parseJson),
      toJson: fn(['any'], (value) => formatJson(value)),
      toPrettyJson: fn(['any'], (value) => formatJson(value, { indent: 2 })),
      toRawJson: fn(['any'], (value) => formatJson(value, { raw: true })),
    },
    { fromJson: () => null },
  ),
  b64enc: fn(['string'], (text) => Buffer.from(text).toString('base64')),
  b64dec: fn(['string'], (text) => decodeOrExplain(text, decodeBase64)),
  b32enc: fn(['string'], encodeBase32),
  b32dec: fn(['string'], (text) => decodeOrExplain(text, decodeBase32)),
};

function kindOf(value: TemplateValue): string {
  if (value === null) return 'invalid';
  if (value instanceof GoObject) return value.typeName.startsWith('*') ? 'ptr' : 'struct';
  return Array.isArray(value) ? 'slice' : value instanceof Map ? 'map' : typeName(value);
}

/** Sprig's decoders give the error's text as their result. */
function decodeOrExplain(text: string, decode: (text: string) => Buffer): string {
  try {
    return decode(text).toString();
  } catch (error) {
    return errorMessage(error);
  }
}

export function decodeBase64(text: string): Buffer {
  return Buffer.from(checkEncoded(text, 64, /[^A-Za-z\d+/=]|=[^=]|===/, 4), 'base64');
}

function checkEncoded(text: string, base: number, fault: RegExp, group: number): string {
  const joined = text.replace(/[\r\n]/g, '');
  const at = fault.exec(joined)?.index ?? joined.length - (joined.length % group);
  if (at < joined.length) throw new Error(`illegal base${base} data at input byte ${at}`);
  return joined;
}

const base32Digits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';

function encodeBase32(text: string): string {
  const digits = Buffer.from(regroup(Buffer.from(text), 8, 5, true).map((digit) => base32Digits.charCodeAt(digit))).toString();
  return digits.padEnd(Math.ceil(digits.length / 8) * 8, '=');
}

function decodeBase32(text: string): Buffer {
  const digits = Buffer.from(checkEncoded(text, 32, /[^A-Z2-7=]|=[^=]/, 8).replaceAll('=', ''));
  return Buffer.from(regroup(digits.map((code) => base32Digits.indexOf(String.fromCharCode(code))), 5, 8, false));
}

/** The same bits in groups of another size. */
function regroup(groups: Uint8Array, from: number, to: number, keepRest: boolean): Uint8Array {
  const result = new Uint8Array((keepRest ? Math.ceil : Math.floor)((groups.length * from) / to));
  let [bits, count, at] = [0, 0, 0];
  for (const group of groups) {
    bits = (bits << from) | group;
    for (count += from; count >= to; count -= to) result[at++] = (bits >> (count - to)) & (2 ** to - 1);
  }
  if (at < result.length) result[at] = (bits << (to - count)) & (2 ** to - 1);
  return result;
}
