// The proxy variables, read as TF and other Go programs read them.
import type { Agent } from 'node:http';
import { BlockList, isIP } from 'node:net';
import type { Environment } from './environment.js';
import { TfoError } from './errors.js';

/** Undefined when the request goes straight to the server. */
export async function proxyAgentFor(url: URL, env: Environment): Promise<Agent | undefined> {
  const proxy = proxyFor(url, env);
  if (!proxy) return undefined;
  if (url.protocol === 'https:') return new (await import('https-proxy-agent')).HttpsProxyAgent(proxy);
  return new (await import('http-proxy-agent')).HttpProxyAgent(proxy);
}

export function proxyFor(url: URL, env: Environment): string | undefined {
  const read = (name: string): string => env[name] || env[name.toLowerCase()] || '';
  const variable = url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const host = url.hostname.replace(/^\[|\]$/g, '');
  if (!read(variable) || host === 'localhost' || host === '::1' || (isIP(host) && host.startsWith('127.'))) return undefined;
  const port = url.port || (url.protocol === 'https:' ? '443' : '80');
  if (read('NO_PROXY').toLowerCase().split(/[\s,]+/).some((rule) => rule !== '' && exempts(rule, host, port))) return undefined;
  const proxy = read(variable).includes('://') ? read(variable) : `http://${read(variable)}`;
  if (!/^https?:/i.test(proxy) || !URL.canParse(proxy)) throw new TfoError(`${variable} must be the address of an HTTP or HTTPS proxy.`);
  return proxy;
}

function exempts(rule: string, host: string, port: string): boolean {
  if (rule === '*' || rule === host) return true;
  const [network = '', bits] = rule.split('/');
  if (bits !== undefined) return inSubnet(host, network, Number(bits));
  const [, name = rule, rulePort] = /^\[?(.*?)\]?:(\d+)$/.exec(rule) ?? [];
  if (rulePort && rulePort !== port) return false;
  const domain = name.replace(/^\*\./, '.');
  return domain.startsWith('.') ? host.endsWith(domain) : host === domain || host.endsWith(`.${domain}`);
}

function inSubnet(host: string, network: string, bits: number): boolean {
  const version = isIP(network);
  if (!version || isIP(host) !== version || !Number.isInteger(bits) || bits < 0 || bits > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const subnet = new BlockList();
  subnet.addSubnet(network, bits, family);
  return subnet.check(host, family);
}
