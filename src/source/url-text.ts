// URLs as text. Cache folders are named after Go's spelling of a URL, which differs from that of the URL class.
import { redactedText } from '../host/secrets.js';

const secretParameter = /([?&][\w-]*(?:key|key_id|secret|token|signature|credential|password|sig)=)[^&\s]+/gi;

/** Hides what may be a credential: the user part of a web address, any password, and parameters such as `sshkey`. */
export function maskSource(source: string): string {
  return source
    .replace(/(https?:\/\/)[^/?\s]+@/gi, `$1${redactedText}@`)
    .replace(/(:\/\/[^/?:@\s]*:)[^/?\s]+@/g, `$1${redactedText}@`)
    .replace(secretParameter, `$1${redactedText}`);
}

/** What must be hidden wherever it shows up. A user name alone counts only if it is as long as a token. */
export function credentialsIn(source: string): string[] {
  const [, user = '', password] = /:\/\/([^/?:@]*)(?::([^/?]*))?@/.exec(source) ?? [];
  const parameters = [...source.matchAll(secretParameter)].map(([whole, name]) => whole.slice(name!.length));
  return [password ?? '', user.length >= 20 ? user : '', ...parameters].flatMap((text) => [text, decodePercent(text)]);
}

/** A path keeps its own escapes if they are valid, unless a subfolder was cut from it. */
export function spellPath(path: string, hadSubdir: boolean): string {
  if (!hadSubdir && /^[\w\-.~!$&'()*+,;=:@/[\]%]*$/.test(path)) return path;
  return decodePercent(path).replace(/[^\w\-.~$&+,/:;=@]/gu, escapeBytes);
}

/** Parameters sorted by name and escaped in one way, so that equal queries give equal text. */
export function spellQuery(query: string): string {
  const parameters = new URLSearchParams(query);
  parameters.sort();
  const escape = (text: string): string => text.replace(/[^\w\-.~ ]/gu, escapeBytes).replaceAll(' ', '+');
  return [...parameters].map(([name, value]) => `${escape(name)}=${escape(value)}`).join('&');
}

/** Text with a stray "%" stays as it is. */
export function decodePercent(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function escapeBytes(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}
