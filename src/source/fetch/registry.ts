// tfr://HOST/NAMESPACE/NAME/SYSTEM?version=X, by the module registry protocol.
import { readCliConfig } from '../../engine/cli-config.js';
import { compareVersions, isVersion, satisfies } from '../../engine/version-constraint.js';
import { TfoError } from '../../host/errors.js';
import type { HttpReply } from '../../host/http.js';
import { registerSecret } from '../../host/secrets.js';
import type { SourceAddress } from '../address.js';
import type { FetchContext, Fetched } from './context.js';
import { withOfflineFallback } from './entries.js';
import { followPointer } from './pointer.js';
import { getOk, jsonOf } from './request.js';

interface Registry {
  /** `path` starts from the registry's modules service. */
  get(path: string): Promise<HttpReply>;
}

export function fetchFromRegistry(address: SourceAddress, given: FetchContext): Promise<Fetched> {
  const [, named, module] = /^\w+:\/\/([^/]*)\/([^/]+\/[^/]+\/[^/]+)\/?$/.exec(address.location) ?? [];
  if (!module) throw new TfoError('a registry source looks like tfr://HOST/NAMESPACE/NAME/SYSTEM?version=1.2.3, where HOST may be empty.');
  const host = named || given.env['TG_TF_DEFAULT_REGISTRY_HOST'] || given.defaultRegistry || 'registry.terraform.io';
  const context = { ...given, defaultRegistry: host };
  const inline = new URLSearchParams(address.query.replace(/(\d)\+/g, '$1%2B')).get('version');
  if (inline && context.version) throw new TfoError('it has both ?version= and the version attribute. Keep one.');
  const wanted = inline || context.version;

  return withOfflineFallback(address, context, async (last) => {
    // A published version does not change.
    if (last && inline && isVersion(inline)) return last;
    const registry = connect(host, context);
    const version = inline && isVersion(inline) ? inline : await newestVersion(registry, module, wanted);
    if (last?.revision === version) return last;
    const reply = await registry.get(`${module}/${version}/download`);
    const pointer = reply.headers['x-terraform-get'] ?? (reply.body.length > 0 ? jsonOf(reply)['location'] : undefined);
    if (typeof pointer !== 'string' || !pointer) throw new TfoError(`the registry does not say where version ${version} is.`);
    return { root: await followPointer(pointer, reply.url, context), revision: version };
  });
}

function connect(host: string, context: FetchContext): Registry {
  const config = readCliConfig(context.env);
  const token = config.token(host) ?? context.env['TG_TF_REGISTRY_TOKEN'];
  if (token) registerSecret(token);
  const variable = `TF_TOKEN_${host.replaceAll('-', '__').replaceAll('.', '_')}`;
  const advice = token ? 'The token may have expired or lack access.' : `Give a token in ${variable} or TG_TF_REGISTRY_TOKEN, or log in with TF.`;
  const get = (url: string): Promise<HttpReply> => getOk(url, context, { headers: token ? { authorization: `Bearer ${token}` } : {}, advice });

  async function discover(): Promise<string> {
    const reply = await get(`https://${host}/.well-known/terraform.json`);
    const service = jsonOf(reply)['modules.v1'];
    if (typeof service !== 'string') throw new TfoError(`${host} is not a module registry.`);
    const url = new URL(service, reply.url);
    if (token && url.protocol !== 'https:') throw new TfoError(`${host} asks for its token to be sent without TLS.`);
    return url.href;
  }

  return {
    async get(path) {
      const service = config.service(host, 'modules.v1') ?? (await context.once(`discover ${host}`, discover));
      return get(`${service.replace(/\/$/, '')}/${path}`);
    },
  };
}

async function newestVersion(registry: Registry, module: string, constraint: string | undefined): Promise<string> {
  const { modules } = jsonOf<{ modules?: { versions?: { version?: unknown }[] }[] }>(await registry.get(`${module}/versions`));
  const listed = modules?.[0]?.versions;
  const versions = (Array.isArray(listed) ? listed : []).map((entry) => String(entry?.version)).filter(isVersion).sort(compareVersions);
  const newest = versions.findLast((version) => satisfies(version, constraint ?? '>= 0'));
  if (newest) return newest;
  const known = versions.length > 0 ? ` The newest are ${versions.slice(-5).join(', ')}.` : '';
  throw new TfoError(`the registry has no ${constraint ? `version that matches "${constraint}"` : 'stable version'}.${known}`);
}
