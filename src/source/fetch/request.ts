import { join } from 'node:path';
import { homeDir, type Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { isFile } from '../../host/files.js';
import { describeUrl, httpRequest, isTransientStatus, NetworkError, type HttpOptions, type HttpReply } from '../../host/http.js';
import { readTextFile } from '../../host/text.js';
import type { FetchContext } from './context.js';
import { UnreachableError } from './entries.js';

/** A GET with the user's netrc login, which must succeed. */
export async function getOk(
  url: string,
  { env }: FetchContext,
  options: Pick<HttpOptions, 'headers' | 'saveTo'> & { readonly advice?: string } = {},
): Promise<HttpReply> {
  const headers = { ...netrcLogin(url, env), ...options.headers };
  return successOf(url, httpRequest(url, { env, headers, saveTo: options.saveTo }), options.advice);
}

/** Any status but 2xx and 304 is an error; `advice` follows a refusal. */
export async function successOf(url: string, request: Promise<HttpReply>, advice?: string): Promise<HttpReply> {
  const reply = await request.catch((error: unknown) => {
    throw error instanceof NetworkError ? new UnreachableError(error.message, { cause: error }) : error;
  });
  if (reply.ok || reply.status === 304) return reply;
  const message = `${describeUrl(url)} answered with status ${reply.status}.`;
  if (isTransientStatus(reply.status)) throw new UnreachableError(message);
  throw new TfoError(advice && [401, 403].includes(reply.status) ? `${message} ${advice}` : message);
}

export function jsonOf<Shape = Record<string, unknown>>(reply: HttpReply): Shape {
  try {
    return { ...(JSON.parse(reply.body.toString()) as Shape) };
  } catch {
    throw new TfoError(`${describeUrl(reply.url)} did not answer in JSON.`);
  }
}

function netrcLogin(url: string, env: Environment): Record<string, string> {
  const file = env['NETRC'] || join(homeDir(env), process.platform === 'win32' ? '_netrc' : '.netrc');
  if (!URL.canParse(url) || new URL(url).username || !isFile(file)) return {};
  const { host, hostname } = new URL(url);
  const machines = readTextFile(file).replace(/^\s*#.*/gm, '').split(/(?:^|\s)(?:machine\s+|default\b)/);
  const words = machines.map((text) => text.trim().split(/\s+/)).find(([name]) => name === host || name === hostname);
  const value = (name: string): string => (words?.includes(name) ? (words[words.indexOf(name) + 1] ?? '') : '');
  return words ? { authorization: `Basic ${Buffer.from(`${value('login')}:${value('password')}`).toString('base64')}` } : {};
}
