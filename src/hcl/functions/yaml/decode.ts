import { ValueError, type Value } from '../../value/index.js';
import { decodeFullYaml } from './decode-full.js';
import { decodeSimpleYaml } from './decode-simple.js';

// Many units decode the same few files, and values are immutable.
const decoded = new Map<string, Value>();
const mostRememberedCharacters = 8 * 1024 * 1024;
let rememberedCharacters = 0;

/** One YAML document, as `yamldecode` reads it. Bad YAML is a ValueError that names the line. */
export function decodeYaml(source: string): Value {
  let value = decoded.get(source);
  if (value) return value;
  const text = source.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const control = text.search(/[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]/);
  if (control >= 0) {
    throw new ValueError(`invalid YAML at line ${text.slice(0, control).split('\n').length}: a control character; is the file saved as UTF-8?`);
  }
  value = decodeSimpleYaml(text) ?? decodeFullYaml(text);
  rememberedCharacters += source.length;
  if (rememberedCharacters > mostRememberedCharacters) {
    decoded.clear();
    rememberedCharacters = source.length;
  }
  decoded.set(source, value);
  return value;
}
