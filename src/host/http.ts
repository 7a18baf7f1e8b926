import { createWriteStream, readFileSync } from 'node:fs';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { Environment } from './environment.js';
import { errorCode, errorMessage, TfoError } from './errors.js';
import { proxyAgentFor } from './proxy.js';

export interface HttpOptions {
  /** For HTTPS_PROXY, HTTP_PROXY, NO_PROXY and SSL_CERT_FILE. */
  readonly env: Environment;
  readonly method?: string;
  /** They follow a redirect only within the same origin. */
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Uint8Array;
  /** Further tries after a network fault, 408, 429 or 5xx; 3 unless given. Give 0 for a request that must not be repeated. */
  readonly retries?: number;
  /** How long the server may stay silent; 60 s unless given. */
  readonly timeoutMs?: number;
  /** A successful reply is streamed to this file, and `body` stays empty. */
  readonly saveTo?: string;
  readonly tls?: { readonly ca?: string; readonly cert?: string; readonly key?: string; readonly rejectUnauthorized?: boolean };
}

export interface HttpReply {
  readonly status: number;
  /** Whether the status is 2xx. */
  readonly ok: boolean;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
  /** After redirects. */
  readonly url: string;
}

/** No complete reply arrived. */
export class NetworkError extends TfoError {}

const mostRedirects = 10;
const longestPauseMs = 30_000;
const transientCodes = new Set(['ECONNRESET', 'ECONNREFUSED', 'EPIPE', 'ETIMEDOUT', 'ERR_STREAM_PREMATURE_CLOSE']);

/** Any status is a reply, also once the retries are used up. Errors name the URL without its credentials and query. */
export async function httpRequest(url: string, options: HttpOptions): Promise<HttpReply> {
  for (let attempt = 0; ; attempt++) {
    const last = attempt >= (options.retries ?? 3);
    let pauseMs = 200 * 2 ** attempt;
    try {
      const reply = await followRedirects(parseUrl(url), options);
      if (last || !isTransientStatus(reply.status)) return reply;
      if (/^\d+$/.test(reply.headers['retry-after'] ?? '')) pauseMs = Number(reply.headers['retry-after']) * 1000;
    } catch (error) {
      // A fault of the local disk is not the server's.
      if (error instanceof TfoError || /^(open|write)$/.test((error as NodeJS.ErrnoException).syscall ?? '') && !transientCodes.has(errorCode(error)!)) throw error;
      if (last || !transientCodes.has(errorCode(error) ?? '')) {
        throw new NetworkError(`No reply from ${describeUrl(url)}: ${errorMessage(error) || errorCode(error)}`, { cause: error });
      }
    }
    await new Promise((resolve) => setTimeout(resolve, Math.min(pauseMs, longestPauseMs)));
  }
}

export function isTransientStatus(status: number): boolean {
  return status === 408 || status === 429 || (status >= 500 && status !== 501);
}

/** A URL without the parts that may hold credentials. */
export function describeUrl(url: string): string {
  return url.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//');
}

async function followRedirects(start: URL, given: HttpOptions): Promise<HttpReply> {
  let [url, options] = [start, given];
  for (let hop = 0; hop <= mostRedirects; hop++) {
    const message = await send(url, options);
    const { statusCode: status = 0, headers } = message;
    if (![301, 302, 303, 307, 308].includes(status) || !headers.location) {
      const ok = status >= 200 && status < 300;
      const chunks: Buffer[] = [];
      if (ok && options.saveTo) await pipeline(message, createWriteStream(options.saveTo));
      else for await (const chunk of message) chunks.push(chunk as Buffer);
      return { status, ok, headers, body: Buffer.concat(chunks), url: url.href };
    }
    message.destroy();
    const next = parseUrl(headers.location, url);
    if (url.protocol === 'https:' && next.protocol !== 'https:') throw new TfoError(`${describeUrl(url.href)} redirects to an address without TLS.`);
    if (status <= 303 && options.method !== 'HEAD') options = { ...options, method: 'GET', body: undefined };
    if (next.origin !== url.origin) {
      if (options.body !== undefined) throw new TfoError(`${describeUrl(url.href)} asks to send the request's content to another host, ${next.host}.`);
      options = { ...options, headers: {}, tls: { ...options.tls, cert: undefined, key: undefined } };
    }
    url = next;
  }
  throw new TfoError(`${describeUrl(start.href)} redirects more than ${mostRedirects} times.`);
}

async function send(url: URL, options: HttpOptions): Promise<IncomingMessage> {
  const { request } = url.protocol === 'https:' ? await import('node:https') : await import('node:http');
  const agent = await proxyAgentFor(url, options.env);
  const trusted = url.protocol === 'https:' ? options.env['SSL_CERT_FILE'] : undefined;
  const ca = options.tls?.ca ?? (trusted ? [readFileSync(trusted, 'utf8'), ...(await import('node:tls')).rootCertificates] : undefined);
  const headers = { 'user-agent': 'tfo', ...options.headers };
  return new Promise((resolve, reject) => {
    const outgoing = request(url, { ...options.tls, ca, agent, method: options.method, headers, timeout: options.timeoutMs ?? 60_000 }, resolve);
    outgoing.on('timeout', () => outgoing.destroy(Object.assign(new Error('the server stayed silent'), { code: 'ETIMEDOUT' })));
    outgoing.on('error', reject).end(options.body);
  });
}

function parseUrl(text: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') throw new TfoError(`"${describeUrl(text)}" is not an HTTP address.`);
  return url;
}
