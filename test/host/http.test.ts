import { expect, test } from 'vitest';
import { httpRequest, NetworkError } from '../../src/host/http.js';
import { proxyFor } from '../../src/host/proxy.js';
import { serve } from '../support/web-server.js';

const redirect = (location: string, status = 302) => ({ status, headers: { location } });

test('headers follow a redirect only within the origin, and content never leaves it', async () => {
  const other = await serve({ '/end': 'done' });
  const first = await serve({ '/a': redirect('/b'), '/b': redirect(`${other.url}/end`), '/post': redirect(`${other.url}/end`, 307), '/loop': redirect('/loop') });
  const reply = await httpRequest(`${first.url}/a`, { env: {}, headers: { authorization: 'Bearer token' } });
  expect(reply.body.toString()).toBe('done');
  expect([...first.requests, ...other.requests].map(({ headers }) => headers.authorization)).toEqual(['Bearer token', 'Bearer token', undefined]);
  await expect(httpRequest(`${first.url}/post`, { env: {}, method: 'POST', body: 'secret' })).rejects.toThrow(/another host/);
  await expect(httpRequest(`${first.url}/loop`, { env: {} })).rejects.toThrow(/more than 10 times/);
});

test('TLS is verified and never dropped', async () => {
  const plain = await serve({ '/': 'x' });
  const secure = await serve({ '/': redirect(plain.url) }, { tls: true });
  await expect(httpRequest(secure.url, { env: {} })).rejects.toThrow(/self.signed/);
  await expect(httpRequest(secure.url, { env: secure.env })).rejects.toThrow(/without TLS/);
});

test('throttling, server faults and cut replies are retried; a refusal is not', async () => {
  let calls = 0;
  const server = await serve({
    '/': (_request, response) => {
      if (++calls === 3) return void response.writeHead(200, { 'content-length': 100 }).write('part', () => response.destroy());
      return calls === 4 ? 'whole' : { status: calls === 1 ? 429 : 503, headers: { 'retry-after': '0' } };
    },
  });
  expect((await httpRequest(server.url, { env: {} })).body.toString()).toBe('whole');
  expect([(await httpRequest(`${server.url}/absent`, { env: {} })).status, server.count('absent')]).toEqual([404, 1]);
});

test('a silent server is an error that shows no credentials', async () => {
  const server = await serve({ '/': () => {} });
  const request = httpRequest(`http://user:password@${server.host}/?token=abc`, { env: {}, retries: 0, timeoutMs: 30 });
  await expect(request).rejects.toEqual(new NetworkError(`No reply from ${server.url}/: the server stayed silent`, { cause: expect.anything() }));
});

test('a request goes through the proxy', async () => {
  const proxy = await serve({ 'http://modules.invalid/x': 'through' });
  expect((await httpRequest('http://modules.invalid/x', { env: { http_proxy: proxy.host } })).body.toString()).toBe('through');
});

test.each([
  ['https://a.corp.test', 'corp.test', false],
  ['https://corp.test', '.corp.test', true],
  ['https://xcorp.test', 'corp.test', true],
  ['https://corp.test', 'x, corp.test:443', false],
  ['https://corp.test:8443', 'corp.test:443', true],
  ['https://10.1.2.3', '10.0.0.0/8', false],
  ['https://11.1.2.3', '10.0.0.0/8,1/x', true],
  ['https://any.test', '*', false],
  ['https://localhost', '', false],
])('%s with NO_PROXY=%s is proxied: %s', (url, NO_PROXY, proxied) => {
  expect(proxyFor(new URL(url), { HTTPS_PROXY: 'proxy.test:3128', NO_PROXY })).toBe(proxied ? 'http://proxy.test:3128' : undefined);
});
