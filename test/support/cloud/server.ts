// A loopback HTTP server that records its requests and can be told to fail.
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';

export type Call = { method: string; url: URL; headers: IncomingHttpHeaders; body: Buffer };
export type Reply = { status?: number; headers?: IncomingHttpHeaders; body?: string | Buffer };

export async function startServer(handle: (call: Call) => Reply | Promise<Reply>) {
  const calls: Call[] = [];
  const faults: { matches: (call: Call) => boolean; reply: Reply; times: number }[] = [];
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    const call = { method: request.method!, url: new URL(request.url!, `http://${request.headers.host}`), headers: request.headers, body };
    calls.push(call);
    const fault = faults.find((candidate) => candidate.times > 0 && candidate.matches(call));
    if (fault) fault.times--;
    const reply = fault?.reply ?? (await handle(call));
    response.writeHead(reply.status ?? 200, reply.headers).end(reply.body);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    calls,
    /** Gives this reply to the next matching requests. */
    fail: (times: number, reply: Reply, matches: (call: Call) => boolean = () => true) => void faults.push({ matches, reply, times }),
  };
}
