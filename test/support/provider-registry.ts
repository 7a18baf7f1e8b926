// A provider registry with signed releases. Its providers are good for `init`, which never starts them.
import { createHash } from 'node:crypto';
import * as openpgp from 'openpgp';
import { tfPlatform } from '../../src/engine/install.js';
import { zipOf } from './archives.js';
import { serve } from './web-server.js';

export const providerHost = 'registry.example.test';

let keys: Promise<{ privateKey: openpgp.PrivateKey; publicKey: openpgp.PublicKey }> | undefined;

export function requireProviders(types: string[], version = '>= 1.0.0') {
  const lines = types.map((type) => `    ${type} = { source = "${providerHost}/acme/${type}", version = "${version}" }\n`);
  return `terraform {\n  required_providers {\n${lines.join('')}  }\n}\n`;
}

export function providerZip(type: string, version: string, platform = tfPlatform) {
  return zipOf({ [`terraform-provider-${type}_v${version}`]: `#!/bin/sh\n# ${type} ${version} ${platform}\n`, LICENSE: 'MIT' });
}

/** `cliConfig` is the text of a CLI configuration that sends TF there. */
export async function serveProviders(releases: Record<string, string[]>) {
  const server = await serve({});
  const { privateKey, publicKey } = await (keys ??= openpgp.generateKey({ type: 'rsa', rsaBits: 2048, userIDs: [{ name: 'test' }], format: 'object' }));
  const [os, arch] = tfPlatform.split('_');

  async function publish(type: string, versions: string[]) {
    const base = `/providers/acme/${type}`;
    server.routes[`${base}/versions`] = JSON.stringify({ versions: versions.map((version) => ({ version, protocols: ['5.0'], platforms: [{ os, arch }] })) });
    for (const version of versions) {
      const fileFor = (platform: string) => `terraform-provider-${type}_${version}_${platform}.zip`;
      const sumFor = (platform: string) => createHash('sha256').update(providerZip(type, version, platform)).digest('hex');
      const sums = Buffer.from([tfPlatform, 'plan9_arm'].map((platform) => `${sumFor(platform)}  ${fileFor(platform)}\n`).join(''));
      const message = await openpgp.createMessage({ binary: sums });
      const files = `/files/${type}/${version}`;
      server.routes[`${files}/package.zip`] = providerZip(type, version);
      server.routes[`${files}/sums`] = sums;
      server.routes[`${files}/signature`] = Buffer.from(await openpgp.sign({ message, signingKeys: privateKey, detached: true, format: 'binary' }));
      server.routes[`${base}/${version}/download/${os}/${arch}`] = JSON.stringify({
        protocols: ['5.0'], os, arch,
        filename: fileFor(tfPlatform),
        shasum: sumFor(tfPlatform),
        download_url: `${server.url}${files}/package.zip`,
        shasums_url: `${server.url}${files}/sums`,
        shasums_signature_url: `${server.url}${files}/signature`,
        signing_keys: { gpg_public_keys: [{ key_id: publicKey.getKeyID().toHex(), ascii_armor: publicKey.armor() }] },
      });
    }
  }

  for (const [type, versions] of Object.entries(releases)) await publish(type, versions);
  const cliConfig = `host "${providerHost}" {\n  services = { "providers.v1" = "${server.url}/providers/" }\n}\n`;
  return { ...server, cliConfig, publish, downloads: () => server.count('package.zip') };
}
