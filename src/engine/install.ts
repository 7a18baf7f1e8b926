// Installs OpenTofu into the user's cache, for machines that have no TF binary.
import { chmodSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { userCacheDir, type Environment } from '../host/environment.js';
import { errorMessage, TfoError } from '../host/errors.js';
import { isFile } from '../host/files.js';
import { acquireLock } from '../host/lock.js';
import type { Logger } from '../host/logger.js';
import { readTextFile } from '../host/text.js';

export interface InstallOptions {
  readonly env: Environment;
  /** `.opentofu-version` is looked for here and above. */
  readonly dir: string;
  readonly logger: Logger;
}

export const defaultOpenTofuVersion = '1.12.6';

const officialReleases = 'https://github.com/opentofu/opentofu/releases/download';
const binaryName = process.platform === 'win32' ? 'tofu.exe' : 'tofu';
const systems: Readonly<Record<string, string>> = { win32: 'windows', sunos: 'solaris' };
const processors: Readonly<Record<string, string>> = { x64: 'amd64', ia32: '386' };

/** The system as TF's releases and providers name it, such as "linux_amd64". */
export const tfPlatform = `${systems[process.platform] ?? process.platform}_${processors[process.arch] ?? process.arch}`;

export function installedBinariesDir(env: Environment): string {
  return join(userCacheDir(env), 'opentofu');
}

/** Returns the binary's path. A version that is already installed takes no network. */
export async function installOpenTofu({ env, dir, logger }: InstallOptions): Promise<string> {
  const version = wantedVersion(resolve(dir));
  const folder = join(installedBinariesDir(env), `${version}_${tfPlatform}`);
  const binary = join(folder, binaryName);
  if (isFile(binary)) return binary;
  const lock = await acquireLock(`${folder}.lock`, { onWait: () => logger.info(`Waiting for another tfo process to install OpenTofu ${version}`) });
  const draft = `${folder}.draft`;
  try {
    if (isFile(binary)) return binary;
    rmSync(draft, { recursive: true, force: true });
    mkdirSync(join(draft, 'files'), { recursive: true });
    await download(version, draft, env, logger);
    rmSync(folder, { recursive: true, force: true });
    renameSync(join(draft, 'files'), folder);
    logger.info(`Installed OpenTofu ${version} as ${binary}; its checksum is verified`);
    return binary;
  } catch (error) {
    const advice = 'Install tofu or terraform yourself, name one with --tf-path, or set TFO_TOFU_MIRROR to a mirror of the releases.';
    throw new TfoError(`Cannot install OpenTofu ${version}: ${errorMessage(error)}\n${advice}`, { cause: error });
  } finally {
    rmSync(draft, { recursive: true, force: true });
    lock.release();
  }
}

function wantedVersion(dir: string): string {
  const file = join(dir, '.opentofu-version');
  if (!isFile(file)) return dirname(dir) === dir ? defaultOpenTofuVersion : wantedVersion(dirname(dir));
  const text = readTextFile(file).replace(/#.*/g, '').trim();
  if (text === 'latest') return defaultOpenTofuVersion;
  const version = /^v?(\d+\.\d+\.\d+(?:-[\w.]+)?)$/.exec(text)?.[1];
  if (!version) throw new TfoError(`${file}:1: tfo needs one exact version here, such as ${defaultOpenTofuVersion}, not "${text}".`);
  return version;
}

async function download(version: string, draft: string, env: Environment, logger: Logger): Promise<void> {
  const [{ describeUrl, httpRequest }, { fileDigest, unpack }] = await Promise.all([import('../host/http.js'), import('../host/archive/unpack.js')]);
  const release = `${(env['TFO_TOFU_MIRROR'] || officialReleases).replace(/\/+$/, '')}/v${version}`;
  const get = async (name: string, saveTo?: string): Promise<string> => {
    const reply = await httpRequest(`${release}/${name}`, { env, saveTo });
    if (!reply.ok) throw new TfoError(`${describeUrl(release)}/${name} answered with status ${reply.status}.`);
    return reply.body.toString();
  };
  logger.info(`Neither tofu nor terraform is on the PATH, so downloading OpenTofu ${version} from ${describeUrl(release)}`);
  const name = `tofu_${version}_${tfPlatform}.zip`;
  const sums = await get(`tofu_${version}_SHA256SUMS`);
  const expected = [...sums.matchAll(/^([0-9a-f]{64}) [ *](.+?)\r?$/gm)].find((line) => line[2] === name)?.[1];
  if (!expected) throw new TfoError(`the release has no checksum for ${name}.`);
  await get(name, join(draft, name));
  const actual = await fileDigest(join(draft, name), 'sha256');
  if (actual !== expected) throw new TfoError(`the checksum of ${name} is ${actual}, but the release lists ${expected}.`);
  await unpack(join(draft, name), 'zip', join(draft, 'files'), draft);
  if (!isFile(join(draft, 'files', binaryName))) throw new TfoError(`${name} holds no ${binaryName}.`);
  chmodSync(join(draft, 'files', binaryName), 0o755);
}
