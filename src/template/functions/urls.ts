// URLs as Go's net/url splits and joins them. The URL class would normalise them and refuse relative ones.
import { posix } from 'node:path';
import { formatValue } from '../format.js';
import { fn, type TemplateFunctions } from '../function.js';
import { percentEncode } from './builtin.js';

export const urlFunctions: TemplateFunctions = {
  urlParse: fn(['string'], (text) => {
    const { scheme, authority, path, query, fragment } = splitUrl(text);
    const host = authority.slice(authority.lastIndexOf('@') + 1);
    const opaque = scheme !== '' && !path.startsWith('/');
    return new Map(
      Object.entries({
        scheme,
        userinfo: authority.slice(0, Math.max(authority.lastIndexOf('@'), 0)),
        host,
        hostname: host.replace(/:\d*$/, '').replace(/^\[(.*)\]$/, '$1'),
        path: opaque ? '' : decodeURIComponent(path),
        opaque: opaque ? path : '',
        query,
        fragment: decodeURIComponent(fragment),
      }),
    );
  }),
  urlJoin: fn(['map'], (parts) => {
    const part = (name: string): string => formatValue(parts.get(name) ?? '');
    const authority = part('opaque') ? undefined : (part('userinfo') && `${part('userinfo')}@`) + part('host');
    const path = part('opaque') || percentEncode(part('path'), /[^\w.~$&+,/:;=@-]+/g);
    return joinUrl({ scheme: part('scheme'), authority, path, query: part('query'), fragment: percentEncode(part('fragment'), /[^\w.~$&+,/:;=@?!()*-]+/g) });
  }),
};

/** Adds to a URL's path, which is cleaned but keeps a final slash. */
export function joinUrlPath(base: string, ...elements: string[]): string {
  const url = splitUrl(base);
  const joined = posix.join('/', url.path, ...elements).replace(/\/$/, '') + ((elements.at(-1) ?? url.path).endsWith('/') ? '/' : '');
  const path = url.path.startsWith('/') ? joined || '/' : joined.slice(1);
  return joinUrl({ ...url, path: percentEncode(path, /[^\w.~$&+,/:;=@%-]+/g) });
}

type UrlParts = Readonly<Record<'scheme' | 'authority' | 'path' | 'query' | 'fragment', string>>;

function splitUrl(text: string): UrlParts {
  const match = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#([^]*))?$/i.exec(text)!;
  const [, scheme = '', authority = '', path = '', query = '', fragment = ''] = match;
  if (/[\0-\x1f]|^:/.test(text) || authority.includes(' ')) throw new Error(`unable to parse url ${JSON.stringify(text)}`);
  return { scheme: scheme.toLowerCase(), authority, path, query, fragment };
}

function joinUrl({ scheme, authority, path, query, fragment }: Omit<UrlParts, 'authority'> & { authority: string | undefined }): string {
  const server = authority !== undefined && (authority || (scheme && path)) ? `//${authority}` : '';
  const slash = authority && path && !path.startsWith('/') ? '/' : '';
  return (scheme && `${scheme}:`) + server + slash + path + (query && `?${query}`) + (fragment && `#${fragment}`);
}
