import fs from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { makeTempDir } from './repo.js';

export type Reply = string | Buffer | { status?: number; headers?: http.OutgoingHttpHeaders; body?: string | Buffer };
/** By path, without the query. A function that returns nothing has answered by itself. */
export type Routes = Record<string, Reply | ((request: http.IncomingMessage, response: http.ServerResponse) => Reply | void)>;

let certificate: { private: string; cert: string } | undefined;

/** A server on loopback until the test ends. `routes` may be changed while it runs. With `tls`, `env` makes clients trust it. */
export async function serve(routes: Routes, { tls = false } = {}) {
  const requests: http.IncomingMessage[] = [];
  const answer: http.RequestListener = (request, response) => {
    requests.push(request);
    const route = routes[request.url!.split('?')[0]] ?? { status: 404 };
    const reply = typeof route === 'function' ? route(request, response) : route;
    if (reply === undefined) return;
    const { status = 200, headers = {}, body = '' } = typeof reply === 'string' || Buffer.isBuffer(reply) ? { body: reply } : reply;
    response.writeHead(status, headers).end(body);
  };
  const env: Record<string, string> = {};
  if (tls) {
    const extensions = [{ name: 'basicConstraints', cA: true }, { name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }];
    certificate ??= (await import('selfsigned')).generate([{ name: 'commonName', value: 'test' }], { keySize: 2048, algorithm: 'sha256', extensions });
    fs.writeFileSync((env.SSL_CERT_FILE = join(makeTempDir(), 'ca.pem')), certificate.cert);
  }
  const server = tls ? https.createServer({ key: certificate!.private, cert: certificate!.cert }, answer) : http.createServer(answer);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const stop = () => void server.close().closeAllConnections();
  onTestFinished(stop);
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const count = (text: string) => requests.filter(({ method, url }) => method === 'GET' && url!.includes(text)).length;
  return { host, url: `${tls ? 'https' : 'http'}://${host}`, env, routes, requests, count, stop };
}
