import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { errorCode } from '../../host/errors.js';
import { limits } from '../../host/limits.js';
import { ArgumentError } from '../eval/scope.js';
import {
  checkCollectionSize, checkStringLength, DYNAMIC, fromJson, listValue, objectType, objectValue, STRING, stringValue, toJson,
  ValueError, type Value,
} from '../value/index.js';
import { defineFunction } from './define.js';
import { parseCsv } from './go/csv.js';
import { param } from './parameters.js';
import { stringTransform } from './strings.js';
import { decodeYaml } from './yaml/decode.js';
import { encodeYaml } from './yaml/encode.js';

const encodedValue = param.value('value', DYNAMIC, { allowNull: true });

export const encodingFunctions = {
  base64encode: stringTransform((text) => Buffer.from(text).toString('base64')),
  base64decode: stringTransform((text) => utf8Text(decodeBase64(text))),
  base64gzip: stringTransform(gzip),
  base64gunzip: stringTransform((text) => utf8Text(gunzip(decodeBase64(text)))),
  urlencode: stringTransform((text) =>
    encodeURIComponent(text).replace(/%20|[!'()*]/g, (found) => (found === '%20' ? '+' : `%${found.charCodeAt(0).toString(16).toUpperCase()}`)),
  ),
  urldecode: stringTransform(decodeQuery),

  jsonencode: defineFunction({ params: [encodedValue], result: STRING, body: ([value]) => toJson(value, { escapeHtml: true }) }),
  jsondecode: defineFunction({ params: [param.string('str')], result: DYNAMIC, body: ([text]) => fromJson(text.replace(/^\ufeff/, '')) }),
  yamlencode: defineFunction({ params: [encodedValue], result: STRING, body: ([value]) => encodeYaml(value) }),
  yamldecode: defineFunction({ params: [param.string('src')], result: DYNAMIC, body: ([text]) => decodeYaml(text) }),
  csvdecode: defineFunction({ params: [param.string('str')], result: DYNAMIC, body: ([text]) => decodeCsv(text) }),

  textencodebase64: defineFunction({
    params: [param.string('string'), param.parsed('encoding', findCharset)],
    result: STRING,
    body([text, charset]) {
      const bytes = charset.encode(text);
      if (charset.decode(bytes) !== text) throw new ArgumentError(0, 'it holds characters that this encoding lacks');
      return bytes.toString('base64');
    },
  }),

  textdecodebase64: defineFunction({
    params: [param.parsed('source', decodeBase64), param.parsed('encoding', findCharset)],
    result: STRING,
    body([bytes, charset]) {
      const text = charset.decode(bytes);
      if (/[\ufffd\p{Surrogate}]/u.test(text)) throw new ArgumentError(0, 'it holds bytes that are not valid in this encoding');
      return text;
    },
  }),
};

/** The standard alphabet with padding; line breaks are ignored. */
export function decodeBase64(text: string): Buffer {
  const compact = text.replace(/[\r\n]/g, '');
  if (compact.length % 4 !== 0 || /[^A-Za-z0-9+/]/.test(compact.replace(/==?$/, ''))) throw new ValueError('the text is not valid base64');
  return Buffer.from(compact, 'base64');
}

export function utf8Text(bytes: Buffer): string {
  if (!isUtf8(bytes)) throw new ValueError('the decoded bytes are not valid UTF-8');
  return bytes.toString();
}

function gzip(text: string): string {
  const bytes = process.getBuiltinModule('node:zlib').gzipSync(text);
  // The header's "unknown system", so that the result is the same on every platform.
  bytes[9] = 0xff;
  return bytes.toString('base64');
}

function gunzip(bytes: Buffer): Buffer {
  try {
    return process.getBuiltinModule('node:zlib').gunzipSync(bytes, { maxOutputLength: limits.stringLength });
  } catch (error) {
    if (errorCode(error) === 'ERR_BUFFER_TOO_LARGE') checkStringLength(Infinity);
    throw new ValueError('the decoded bytes are not valid gzip data');
  }
}

function decodeQuery(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    throw new ValueError(`${JSON.stringify(text)} is not valid URL-encoded UTF-8`);
  }
}

function decodeCsv(text: string): Value {
  const [header, ...rows] = parseCsv(text);
  if (!header) throw new ValueError('the header line is missing');
  const seen = new Set<string>();
  const repeated = header.find((name) => seen.size === seen.add(name).size);
  if (repeated !== undefined) throw new ValueError(`the column ${JSON.stringify(repeated)} is named twice`);
  checkCollectionSize(rows.length);
  const records = rows.map((row) => objectValue(header.map((name, index) => [name, stringValue(row[index]!)])));
  return listValue(records, objectType(header.map((name) => [name, STRING])));
}

interface Charset {
  encode(text: string): Buffer;
  decode(bytes: Buffer): string;
}

function findCharset(name: string): Charset {
  const iconv = createRequire(import.meta.url)('iconv-lite') as typeof import('iconv-lite');
  if (!iconv.encodingExists(name) || /^(base64|hex|binary)$/i.test(name)) {
    throw new ValueError(`${JSON.stringify(name)} is not a supported IANA encoding name`);
  }
  // Without a byte order in its name, UTF-16 is big-endian and starts with a mark.
  const hasMark = name.toUpperCase() === 'UTF-16';
  return {
    encode: (text) => (hasMark ? iconv.encode(text, 'utf-16be', { addBOM: true }) : iconv.encode(text, name)),
    decode(bytes) {
      if (/^utf-?16/i.test(name) && bytes.length % 2 === 1) return '\ufffd';
      return iconv.decode(bytes, hasMark ? (bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-16be') : name, { stripBOM: hasMark });
    },
  };
}
